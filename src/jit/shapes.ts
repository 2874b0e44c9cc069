// Generated copiers for the lists of keys that plain objects have again and again. An object that is built key by key
// costs more than printing it does, and a literal costs next to nothing.

import { FAILED, type Run } from '../core/issues/run.js';
import { type Properties } from '../core/json/values.js';
import { type Step } from '../core/model/model.js';
import { type Resolver } from '../core/resolve/resolver.js';
import { ifAllowed, joined, js, Unit } from './code.js';
import { GUARDS, onFailure } from './common.js';

/** Copies an object that is open in the run. `writeMember` gets each value that is not its own data. */
type Copier = (source: Properties, writeMember: Step, run: Run) => unknown;

/** One object in so many is looked at. It is a prime, so that objects which come in turn all get theirs. */
const SAMPLING = 61;
const SAMPLES_BEFORE_CODE = 8;
// The data decides how many shapes there are, and how large.
const MOST_KEYS = 32;
const LONGEST_KEY = 64;
const MOST_COUNTED = 500;
const MOST_COPIERS = 256;
const MOST_WITH_ONE_FIRST_KEY = 24;

const byFirstKey = new Map<string, { readonly keys: readonly string[]; readonly copy: Copier }[]>();
const samples = new Map<string, number>();
let copiers = 0;
let unsampled = 0;

const mayGenerate = (run: Run): boolean => !!(run.resolver as Resolver | undefined)?.configuration.compile;

function generateCopier(keys: readonly string[]): Copier {
  const members = keys.map((key, index) => ({ key, value: js`v${index}` }));
  const gets = members.map(
    ({ key, value }) => js`
  let ${value};
  try {
    ${value} = source[${key}];
  } catch (cause) {
    ${value} = run.threw(cause);
  }
  if (!(${GUARDS.scalar(value)} || ${GUARDS.number(value)} || ${value} === null)) {
    if ((${value} = writeMember(${value}, run)) === undefined) hasGaps = true;${onFailure(value, js`run.nest(mark, ${key})`)}
  }`,
  );
  const pairs = members.map(({ key, value }) => js`${key}: ${value}`);
  const stores = members.map(
    ({ key, value }) => js`\n  if (${value} !== undefined) copy[${key}] = ${value};`,
  );
  return new Unit({ FAILED }).compile(js`function copyShape(source, writeMember, run) {
  let mark = run.count, ok = true, hasGaps = false;${gets}
  if (!ok) return FAILED;
  if (!hasGaps) return { ${joined(js`, `, pairs)} };
  const copy = {};${stores}
  return copy;
}`);
}

/** Unlike `isSame`, it sees nothing but keys, which the engine then compares by their addresses. */
function areSameKeys(known: readonly string[], keys: readonly string[]): boolean {
  if (known.length !== keys.length) return false;
  for (let index = 0; index < keys.length; index++) if (known[index] !== keys[index]) return false;
  return true;
}

/** The copier for just the keys that an object has, if there is one. */
export function copierFor(source: Properties, firstKey: string, run: Run): Copier | undefined {
  const shapes = byFirstKey.get(firstKey);
  if (!shapes || !mayGenerate(run)) return undefined;
  const keys = Object.keys(source);
  for (const shape of shapes) if (areSameKeys(shape.keys, keys)) return shape.copy;
  return undefined;
}

/** Notes the copy of an object that had no copier, and in time generates one for its keys. */
export function noteShape(copy: Properties, size: number, run: Run): void {
  if (size > MOST_KEYS || copiers >= MOST_COPIERS || ++unsampled < SAMPLING || !mayGenerate(run)) return;
  unsampled = 0;
  const keys = Object.keys(copy);
  const [firstKey] = keys;
  if (firstKey === undefined || keys.some((key) => key.length > LONGEST_KEY || key in Object.prototype))
    return;
  const name = JSON.stringify(keys);
  const count = (samples.get(name) ?? 0) + 1;
  if (samples.size >= MOST_COUNTED) samples.clear();
  samples.set(name, count);
  const shapes = byFirstKey.get(firstKey) ?? [];
  if (count !== SAMPLES_BEFORE_CODE || shapes.length >= MOST_WITH_ONE_FIRST_KEY) return;
  const generated = ifAllowed(() => generateCopier(keys));
  if (!generated) return;
  copiers++;
  byFirstKey.set(firstKey, [...shapes, { keys, copy: generated }]);
}
