// The option `keyCase: 'ignore'`.

import { quote } from '../core/issues/describe.js';
import { Run } from '../core/issues/run.js';
import { isPlain, type Properties } from '../core/json/values.js';
import { type AnyCase } from '../core/json/wire-key.js';
import { type KeyTable } from '../core/model/model.js';
import { type AnyCaseExtension } from '../core/resolve/extensions.js';
import { allPlaced } from '../core/resolve/key-table.js';
import { type RootLayout } from '../core/resolve/records.js';

/** A set that has each of its keys in any letter case. */
class AnyCaseSet extends Set<string> {
  private readonly foldedKeys = new Set<string>();
  private longest = 0;

  override add(key: string): this {
    this.longest = Math.max(this.longest, key.length);
    this.foldedKeys.add(folded(key));
    return super.add(key);
  }

  override has(key: string): boolean {
    return key.length <= this.longest && this.foldedKeys.has(folded(key));
  }
}

/** Where keys match in any letter case, only one spelling of each is read. */
function checkSpellings(keys: KeyTable, data: Properties, path: string[], run: Run): void {
  const exact = new Set(keys.known);
  const seen = new Map<string, string>();
  for (const key of Object.keys(data)) {
    if (run.stopped || !keys.known.has(key)) continue;
    const earlier = seen.get(folded(key));
    if (earlier !== undefined && !(exact.has(key) && exact.has(earlier)))
      run.fail('duplicate_key', `the key ${quote(key)} means the same as ${quote(earlier)}`, {
        path: [...path, key],
      });
    seen.set(folded(key), key);
    const group = keys.groupFor(key);
    if (group && isPlain(data[key])) checkSpellings(group, data[key], [...path, key], run);
  }
}

/** The keys of `layout` belong to a field as they are spelled, and so match no other. */
function matcher(layout?: RootLayout): AnyCase {
  const exactKeys =
    layout && new Set([...layout.keys.reserved, ...allPlaced(layout).flatMap(({ paths }) => paths.flat())]);
  return {
    fold: folded,
    spelling(key, data) {
      const wanted = folded(key);
      const matches = (each: string): boolean =>
        each.length === key.length && folded(each) === wanted && !exactKeys?.has(each);
      // As in Go, the last of several spellings wins.
      return Object.keys(data).findLast(matches) ?? key;
    },
  };
}

function groupIn(groups: ReadonlyMap<string, KeyTable>, key: string): KeyTable | undefined {
  return [...groups].find(([name]) => name.length === key.length && folded(name) === folded(key))?.[1];
}

export const anyCase: AnyCaseExtension = {
  matcher,
  groupIn,
  keySet: () => new AnyCaseSet(),
  refuseDuplicates: checkSpellings,
};

function foldLetter(letter: string): string {
  const upper = letter.toUpperCase();
  return 'ıİ'.includes(letter) ? letter : (upper.length > letter.length ? letter : upper).toLowerCase();
}

/** What all spellings of a key have in common. As in Go, that is Unicode's simple folding, where `ſ` is an `s`. */
function folded(key: string): string {
  return /^[ -~]*$/.test(key) ? key.toLowerCase() : key.replace(/./gsu, foldLetter);
}
