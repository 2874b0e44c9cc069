import { type Kind, mergeWith } from './kind.js';

/** Stands for a type inside itself, as in `const Tree = t.oneOf(String, [() => Tree])`. `whole` is known later. */
export function recursiveKind(whole: () => Kind): Kind {
  return {
    name: 'recursive',
    label: '…',
    wire: 'any',
    decode: (data, run) => whole().decode(data, run),
    encode: (value, run) => whole().encode(value, run),
    merge: (current, data, run, undo) => mergeWith(whole(), current, data, run, undo),
    schema: (context) => context.define(whole(), 'Recursive', () => whole().schema(context)),
  };
}
