import { type Kind, printWith } from './kind.js';
import { mergeWith } from './merge.js';
import { deriveKind, described, nodeOf } from './type-node.js';

/** A kind that also carries `null`. */
export function nullableKind(kind: Kind): Kind {
  const nullable = deriveKind(kind, {
    label: `${kind.label} | null`,
    guard: kind.guard,
    nullable: true,
    takesNull: true,
    decode: (data, run) => (data === null ? null : kind.decode(data, run)),
    encode: (value, run) => (value === null || value === undefined ? null : kind.encode(value, run)),
    print: (value, run) => (value === null || value === undefined ? 'null' : printWith(kind, value, run)),
    merge: (current, data, run, undo) => (data === null ? null : mergeWith(kind, current, data, run, undo)),
    schema: (context) => context.orNull(kind.schema(context)),
  });
  return described(nullable, { form: 'nullable', inner: nodeOf(kind) });
}
