// The trees of the last few lists of picked keys, which a type is known to have.

import { type Picked } from '../../core/issues/run.js';
import { isSame } from '../../core/json/values.js';
import { type Kind } from '../../types/kind.js';

/** Clients send these lists, so only a few short ones are kept. */
const MOST_KEPT = 16;
const LONGEST_KEPT = 2000;

let recent: { readonly keys: readonly string[]; readonly kind: Kind; readonly tree: Picked }[] = [];

export function recallPick(kind: Kind, keys: readonly string[]): Picked | undefined {
  return recent.find((each) => each.kind === kind && isSame(each.keys, keys))?.tree;
}

export function keepPick(kind: Kind, keys: readonly string[], tree: Picked): void {
  if (keys.join().length <= LONGEST_KEPT)
    recent = [{ keys: [...keys], kind, tree }, ...recent.slice(0, MOST_KEPT - 1)];
}
