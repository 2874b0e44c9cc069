import type { Kind } from './kind.js';
import { mergeWith } from './merge.js';
import { described, nodeOf } from './type-node.js';

/** Stands for a type inside itself, as in `const Tree = t.oneOf(String, [() => Tree])`. `whole` is known later. */
export function recursiveKind(whole: () => Kind): Kind {
  const kind: Kind = {
    name: 'recursive',
    label: '…',
    wire: 'any',
    decode: (data, run) => whole().decode(data, run),
    encode: (value, run) => whole().encode(value, run),
    merge: (current, data, run, undo) => mergeWith(whole(), current, data, run, undo),
    schema: (context) => context.define(whole(), 'Recursive', () => whole().schema(context)),
  };
  return described(kind, { form: 'recursive', whole: () => nodeOf(whole()) });
}
