// Adding keys to an object one by one is ten times slower than making it as a literal. The unknown keys that one API
// sends hardly ever change, so a set of them that keeps coming gets a literal of its own.
import { isPlainData, isSmallIndex, type Properties } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import { transfer } from '../kinds/record.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import type { FieldsReader } from '../runtime/read.js';
import { readRest } from '../runtime/unknown-keys.js';
import { js, Unit } from './code.js';

// Input decides what is generated here, so all of it is bounded.
const MOST_SHAPES = 8;
const MOST_KEYS = 120;
const LONGEST_KEY = 64;
const USES_BEFORE_GENERATING = 16;

/** Copies some keys of `data`. Those whose values are not JSON's scalars are also put in `others`. */
type Picker = (data: Properties, others: Properties) => Properties;

interface KeySet {
  readonly keys: readonly string[];
  uses: number;
  pick?: Picker;
}

function isSameList(kept: readonly string[], keys: readonly string[]): boolean {
  if (kept.length !== keys.length) return false;
  for (let at = 0; at < keys.length; at++) if (kept[at] !== keys[at]) return false;
  return true;
}

function picker(keys: readonly string[]): Picker {
  const entries = keys.map(
    (key) => js`
    ${key}: typeof (value = data[${key}]) === 'string' || isPlainData(value, 0) ? value : (others[${key}] = value),`,
  );
  return new Unit({ isPlainData }).compile(js`function pick(data, others) {
  let value;
  return {${entries}
  };
}`);
}

export function restReader(field: FieldModel, model: ClassModel): FieldsReader {
  const { decode, guard } = field.type.kind.item as Kind;
  const known: KeySet[] = [];

  function remember(keys: readonly string[]): void {
    if (
      keys.length > MOST_KEYS ||
      keys.some((key) => key.length > LONGEST_KEY || key === '__proto__' || isSmallIndex(key))
    )
      return;
    const place = known.length < MOST_SHAPES ? known.length : known.findLastIndex(({ pick }) => !pick);
    if (place >= 0) known[place] = { keys, uses: 0 };
  }

  return (data, run) => {
    // A `for in` needs no list, but stays several times slower once it has met one unusual object.
    const keys = Object.keys(data);
    let set: KeySet | undefined;
    for (let index = 0; !set && index < known.length; index++) {
      if (isSameList((known[index] as KeySet).keys, keys)) set = known[index];
    }
    if (!set) remember(keys);
    if (!set || (!set.pick && ++set.uses < USES_BEFORE_GENERATING)) return readRest(field, model, data, run);
    set.pick ??= picker(set.keys.filter((key) => !model.keys.reserved.has(key)));
    const others: Properties = {};
    const rest = set.pick(data, others);
    // A literal cannot leave a key out.
    if (Object.values(others).includes(undefined)) return readRest(field, model, data, run);
    return transfer(guard === 'scalar' ? others : rest, rest, decode, guard, run);
  };
}
