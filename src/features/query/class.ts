// What a class does in a query that it does not do in JSON.

import { FAILED, Run } from '../../core/issues/run.js';
import { getData, isPlain, type Properties, setOwn } from '../../core/json/values.js';
import { type ClassModel, type FieldModel, type Step } from '../../core/model/model.js';
import { Bracketed, isEmpty } from './kind.js';
import { dottedStepsOf, nested, stepsOf } from './parse.js';

/** A copy of `data` without what lies at `steps`, and that value. */
function take(data: unknown, [step = '', ...rest]: readonly string[]): [Properties, unknown] | undefined {
  const held = isPlain(data) ? getData(data, step) : undefined;
  if (held === undefined) return undefined;
  const inner: [Properties, unknown] | undefined = rest.length ? take(held, rest) : [{}, held];
  if (!inner) return undefined;
  const { [step]: _, ...others } = data as Properties;
  if (Object.keys(inner[0]).length) setOwn(others, step, inner[0]);
  return [others, inner[1]];
}

/** A framework's parser has nested `page[size]`, and so has ours below the top. This puts such keys together again. */
function withDeclaredKeys(model: ClassModel, given: unknown, keys: readonly string[]): unknown {
  let data = given;
  for (const key of keys) {
    const steps = key.includes('[') ? stepsOf(key) : dottedStepsOf(key);
    if (steps.at(-1) === '') steps.pop();
    const isAnotherField = (steps.length === 1 || !key.includes('[')) && model.keys.has(steps[0] as string);
    const taken = isAnotherField ? undefined : take(data, steps);
    if (taken) data = { [key]: taken[1], ...taken[0] };
  }
  return data;
}

/** A test for keys such as `main.typeId` and `rows[0].typeId`, which lead into a field that holds keys. */
function dottedKeyTest({ leaves, keys }: ClassModel): ((key: string) => boolean) | undefined {
  const fold = leaves[0]?.key.anyCase?.fold ?? String;
  const holders = leaves.flatMap(({ key, kind }) =>
    key.paths.filter((path) => path.length > 1 || ['object', 'array', 'any'].includes(kind.wire)),
  );
  const heads = new Set(holders.map((path) => fold(path[0] as string)));
  if (!heads.size) return undefined;
  return (key) => key.includes('.') && !keys.has(key) && heads.has(fold(key.slice(0, key.search(/[.[]/))));
}

function withDottedKeys(data: unknown, isDotted: (key: string) => boolean, run: Run): unknown {
  if (!isPlain(data) || !Object.keys(data).some(isDotted)) return data;
  // The other keys go first, so that the dotted ones join what those hold.
  const entries = Object.entries(data).sort(([a], [b]) => Number(isDotted(a)) - Number(isDotted(b)));
  return nested(entries, (key) => (isDotted(key) ? dottedStepsOf(key) : [key]), run);
}

/** Why a field's empty data cannot just be left out, if that is so. */
function obstacle(model: ClassModel, field: FieldModel, data: unknown, run: Run): string | undefined {
  const { initial, whenAbsent, facts, type } = field;
  if (model.partial) return 'a partial read would take it for unchanged';
  if (whenAbsent === 'refuse' || facts.required) return 'the field is required';
  if (initial === undefined || initial === null) return undefined;
  const mark = run.count;
  const isSame =
    (data !== null || field.emptyData !== undefined) &&
    (initial === '' || isEmpty(type.kind.encode(initial, run)));
  run.rewind(mark);
  return isSame ? undefined : 'the initial value would be read in its place';
}

const isUnset = (data: unknown): boolean =>
  data === undefined || (isPlain(data) && !isEmpty(data) && Object.values(data).every(isUnset));

/** What stands in the query for a field's data. `undefined` leaves it out. */
function inField(model: ClassModel, field: FieldModel, data: unknown, run: Run): unknown {
  const path = [...field.key.path];
  const name = path.at(-1) as string;
  if (isEmpty(data)) {
    const why = obstacle(model, field, data, run);
    const what = data === null ? 'null' : 'an empty value';
    return why && run.fail('type', `a query cannot hold ${what}, and ${why}`, { path });
  }
  if (name.endsWith('[]') && field.kind.wire === 'any')
    return run.fail('type', 'under this key one value is read as a list; declare an array', { path });
  return stepsOf(name).length > 1 ? new Bracketed(data) : data;
}

function inFields(model: ClassModel, output: Properties, run: Run): unknown {
  const start = run.count;
  for (const field of model.leaves) {
    const data = field.key.path.reduce<unknown>((group, step) => getData(Object(group), step), output);
    // Most values are text or numbers under a plain key, and stay as they are.
    if (typeof data === 'object' || (data !== undefined && field.key.path.at(-1)?.includes('[')))
      field.key.setIn(output, inField(model, field, data, run));
  }
  if (run.count > start) return FAILED;
  return isUnset(output) ? {} : output;
}

/** A class's step of reading or writing, with the rules of a query if that is where it stands. */
export function inQuery<Result>(model: ClassModel, name: string, step: Step<Result>): Step<Result> {
  if (model.blank === undefined) return step;
  const isDotted = dottedKeyTest(model);
  if (name === 'decode') {
    // Above this object, a dotted key was split at each of its dots.
    const keys = [...model.keys].filter((key) => stepsOf(key).length > 1 || key.includes('.'));
    if (!keys.length && !isDotted) return step;
    return (given, run) => {
      const data = isDotted ? withDottedKeys(given, isDotted, run) : given;
      return data === FAILED ? (FAILED as Result) : step(withDeclaredKeys(model, data, keys), run);
    };
  }
  return (value, run) => {
    const output = step(value, run);
    if (!isPlain(output)) return output;
    const stray = isDotted && Object.keys(output).find(isDotted);
    if (stray)
      return run.fail('format', 'a query would read this key as a path into a field', {
        path: [stray],
      }) as Result;
    return inFields(model, output, run) as Result;
  };
}
