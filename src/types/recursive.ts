import type { Kind } from './kind.js';
import { mergeWith } from './merge.js';
import { defineKind, nodeOf } from './type-node.js';

/** Stands for a type inside itself, as in `const Tree = t.oneOf(String, [() => Tree])`. `whole` is known later. */
export function recursiveKind(whole: () => Kind): Kind {
  return defineKind({
    is: { form: 'recursive', whole: () => nodeOf(whole()) },
    label: '…',
    decode: (data, run) => whole().decode(data, run),
    encode: (value, run) => whole().encode(value, run),
    merge: (current, data, run, undo) => mergeWith(whole(), current, data, run, undo),
    schema: (context) => context.define(whole(), 'Recursive', () => whole().schema(context)),
  });
}
