// Adding keys to an object one by one is ten times slower than making it as a literal. The unknown keys that one API
// sends hardly ever change, so a set of them that keeps coming gets a literal of its own.
import { isPlainData, type Properties } from '../json/values.js';
import type { Guard } from '../kinds/kind.js';
import { js, Unit } from './code.js';
import { GUARDS } from './common.js';

// Input decides what is generated here, so all of it is bounded.
const MOST_SETS = 12;
const MOST_KEYS = 120;
const LONGEST_KEY = 64;
const USES_BEFORE_GENERATING = 16;

/** Makes one object of two. The values of `rest` that do not pass the guard are also put in `others`. */
export type Joiner = (start: Properties, rest: Properties, others: Properties) => Properties;

interface KeySet {
  readonly startKeys: readonly string[];
  readonly restKeys: readonly string[];
  uses: number;
  join?: Joiner;
}

export const NO_KEYS: readonly string[] = [];

function isSameList(kept: readonly string[], keys: readonly string[]): boolean {
  if (kept.length !== keys.length) return false;
  for (let at = 0; at < keys.length; at++) if (kept[at] !== keys[at]) return false;
  return true;
}

/** Integer keys come first in any object, and small ones take much room in a literal. */
const isUnfit = (key: string): boolean =>
  key.length > LONGEST_KEY || key === '__proto__' || /^\d+$/.test(key);

function generateJoiner(
  startKeys: readonly string[],
  restKeys: readonly string[],
  guard: Guard | undefined,
): Joiner {
  const passes =
    guard === 'scalar'
      ? js`typeof value === 'string' || isPlainData(value, 0)`
      : guard
        ? GUARDS[guard](js`value`)
        : js`false`;
  const first = startKeys.map((key) => js`\n    ${key}: start[${key}],`);
  const second = restKeys.map(
    (key) => js`\n    ${key}: (value = rest[${key}], ${passes} ? value : (others[${key}] = value)),`,
  );
  return new Unit({ isPlainData }).compile(js`function join(start, rest, others) {
  let value;
  return {${first}${second}
  };
}`);
}

/** Finds the joiner for objects with these keys, once they have come often. It leaves out the `reserved` of the rest. */
export function joinerFinder(
  reserved: ReadonlySet<string>,
  guard: Guard | undefined,
): (startKeys: readonly string[], restKeys: readonly string[]) => Joiner | undefined {
  const sets: KeySet[] = [];

  function remember(startKeys: readonly string[], restKeys: readonly string[]): undefined {
    if (startKeys.length + restKeys.length > MOST_KEYS || startKeys.some(isUnfit) || restKeys.some(isUnfit))
      return;
    const place = sets.length < MOST_SETS ? sets.length : sets.findLastIndex(({ join }) => !join);
    if (place >= 0) sets[place] = { startKeys, restKeys, uses: 0 };
  }

  function use(set: KeySet): Joiner | undefined {
    if (++set.uses < USES_BEFORE_GENERATING) return undefined;
    const free = set.restKeys.filter((key) => !reserved.has(key) && !set.startKeys.includes(key));
    set.join = generateJoiner(set.startKeys, free, guard);
    return set.join;
  }

  return (startKeys, restKeys) => {
    for (const set of sets)
      if (isSameList(set.restKeys, restKeys) && isSameList(set.startKeys, startKeys))
        return set.join ?? use(set);
    return remember(startKeys, restKeys);
  };
}
