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

interface KeySet {
  readonly keys: readonly string[];
  uses: number;
  pick?: (data: Properties) => Properties;
}

function hasExactly(data: Properties, keys: readonly string[]): boolean {
  let at = 0;
  for (const key in data)
    if (at >= keys.length || key !== keys[at++] || data[key] === undefined) return false;
  return at === keys.length;
}

function picker(keys: readonly string[]): (data: Properties) => Properties {
  return new Unit().compile(js`function pick(data) {
  return {${keys.map((key) => js`\n    ${key}: data[${key}],`)}
  };
}`);
}

export function restReader(field: FieldModel, model: ClassModel): FieldsReader {
  const { decode, guard } = field.type.kind.item as Kind;
  const known: KeySet[] = [];

  function remember(data: Properties): void {
    const keys = Object.keys(data);
    if (
      keys.length > MOST_KEYS ||
      keys.some((key) => key.length > LONGEST_KEY || key === '__proto__' || isSmallIndex(key))
    )
      return;
    const place = known.length < MOST_SHAPES ? known.length : known.findLastIndex(({ pick }) => !pick);
    if (place >= 0) known[place] = { keys, uses: 0 };
  }

  return (data, run) => {
    let set: KeySet | undefined;
    for (let index = 0; !set && index < known.length; index++) {
      if (hasExactly(data, (known[index] as KeySet).keys)) set = known[index];
    }
    if (!set) remember(data);
    if (!set || (!set.pick && ++set.uses < USES_BEFORE_GENERATING)) return readRest(field, model, data, run);
    set.pick ??= picker(set.keys.filter((key) => !model.keys.reserved.has(key)));
    const rest = set.pick(data);
    // The caller's own arrays and objects must be copied.
    if (guard === 'scalar' && isPlainData(rest, run.medium === 'data' ? 1 : run.lookAhead + 1)) return rest;
    return transfer(rest, rest, decode, guard, run);
  };
}
