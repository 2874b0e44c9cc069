// Reading an object by a plain loop over its plan.
import { quote } from '../errors/describe.js';
import { FAILED, type Run } from '../errors/run.js';
import { suggest } from '../errors/suggest.js';
import { getData, hasProperties, type Properties, setOwn } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import { transfer } from '../kinds/record.js';
import type { Field } from '../resolve/field.js';
import type { Plan } from '../resolve/plan.js';
import { build } from './build.js';
import { keyIn, readAbsent, readField } from './read-field.js';

/** Reads the fields of a plan from an object that is known to be one. */
export type FieldsReader = (data: Properties, run: Run) => unknown;

/** The keys of the data that belong to `@Rest`. */
export function restOf({ reserved }: Plan, data: Properties): Properties {
  const rest: Properties = {};
  for (const key of Object.keys(data)) if (!reserved.has(key)) setOwn(rest, key, data[key]);
  return rest;
}

export function readRest(field: Field, plan: Plan, data: Properties, run: Run): unknown {
  const { decode, guard } = field.kind.item as Kind;
  const rest: Properties = {};
  const read = (): boolean => transfer(data, rest, decode, guard, run, plan.reserved);
  return (field.slot.secret ? run.secretly(read) : read()) ? rest : FAILED;
}

/** Whether the data holds no unknown key. */
export function checkKeys(plan: Plan, data: Properties, run: Run): boolean {
  let ok = true;
  for (const key of Object.keys(data)) {
    if (plan.keys.has(key) || data[key] === undefined) continue;
    ok = false;
    const nearest = suggest(
      key,
      plan.leaves.map(({ keys }) => keys[0] as string),
    );
    run.fail('unknown_key', `unknown key ${quote(key)}${nearest}`, { path: [key] });
    if (run.stopped) break;
  }
  return ok;
}

/** What the data says of an embedded object: nothing, only `null`s, or something. */
export function presenceOf(embedded: Plan, data: Properties): 'absent' | 'null' | 'present' {
  const blank = embedded.scope.key.medium === 'query' ? '' : undefined;
  let presence: 'absent' | 'null' = 'absent';
  for (const { keys } of embedded.leaves) {
    for (const key of keys) {
      const raw = getData(data, key);
      if (raw === null) presence = 'null';
      else if (raw !== undefined && raw !== blank) return 'present';
    }
  }
  return embedded.restField && Object.keys(restOf(embedded, data)).length ? 'present' : presence;
}

/** The value of an embedded object or of `@Rest`, whose keys stand among their parent's. */
export function readKeyless(
  field: Field,
  plan: Plan,
  readInner: FieldsReader | undefined,
  data: Properties,
  run: Run,
): unknown {
  if (!field.embedded) return readRest(field, plan, data, run);
  const presence = field.required ? 'present' : presenceOf(field.embedded, data);
  if (presence === 'absent') return readAbsent(field, run);
  if (presence === 'null' && !plan.scope.key.partial) {
    if (field.nullable) return null;
    if (field.optional || field.omitEmpty || field.omitZero) return undefined;
  }
  return readInner ? readInner(data, run) : readFields(field.embedded, data, run);
}

function readFields(plan: Plan, data: Properties, run: Run): unknown {
  const values: unknown[] = [];
  let mark = run.count;
  let ok = true;
  for (const field of plan.fields) {
    const key = keyIn(field, data);
    const value =
      key === undefined
        ? readKeyless(field, plan, undefined, data, run)
        : readField(field, getData(data, key), data, run);
    values.push(value);
    if (value !== FAILED) continue;
    ok = false;
    mark = run.nest(mark, key);
    if (run.stopped) return FAILED;
  }
  if (plan.rejectsUnknown && !checkKeys(plan, data, run)) ok = false;
  return build(plan, values, ok, data, run);
}

export function readObject(plan: Plan, data: unknown, run: Run): unknown {
  if (!hasProperties(data)) return run.expected('an object', data);
  if (!run.enter(data)) return FAILED;
  const instance = readFields(plan, data, run);
  run.depth--;
  return instance;
}
