import { deriveKind, type Kind, mergeWith, printWith } from './kind.js';

/** A kind that also carries `null`. */
export function nullableKind(kind: Kind): Kind {
  return deriveKind(kind, {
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
}
