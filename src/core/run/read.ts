// Reading an object by a plain loop over its model.

import { passes } from '../../types/kind.js';
import { FAILED, Run } from '../issues/run.js';
import { getData, hasProperties, type Properties } from '../json/values.js';
import { type ClassModel, type FieldModel } from '../model/model.js';
import { extensions } from '../resolve/extensions.js';
import { build } from './build.js';
import { readField } from './read-field.js';
import { checkKeys, checksKeys } from './unknown-keys.js';

/** Gives the issues since `mark` the place of a field. Those of an embedded class and of `@Rest` have theirs. */
export function nestField(field: FieldModel, mark: number, data: Properties | undefined, run: Run): number {
  return run.nestAt(mark, field.place === 'key' || field.place === 'union' ? field.key : undefined, data);
}

export function readFields(model: ClassModel, data: Properties, run: Run): unknown {
  const { fields } = model;
  const values: unknown[] = new Array(fields.length);
  const start = run.count;
  let mark = start;
  let ok = true;
  /** How many values have been got, and how many of those are known to need no rule. */
  let got = 0;
  let index = 0;
  // Data mostly has its keys in the order of the fields, and a `for in` gets their values with no lookup.
  for (const key in data) {
    if (got === fields.length) break;
    const field = fields[got] as FieldModel;
    // biome-ignore lint/suspicious/noPrototypeBuiltins: in a `for in`, engines drop this spelling of the test
    if (key !== field.key.only || !Object.prototype.hasOwnProperty.call(data, key)) break;
    const value = data[key];
    if (index === got && passes(field.guard, value)) index++;
    values[got++] = value;
  }
  for (; index < fields.length; index++) {
    const field = fields[index] as FieldModel;
    const { only } = field.key;
    let value = index < got || only === undefined ? values[index] : getData(data, only);
    if (field.place !== 'key') value = extensions.keyless?.read(field, model, undefined, data, run);
    else if (!passes(field.guard, value)) value = readField(field, value, data, run);
    values[index] = value;
    if (value !== FAILED) continue;
    ok = false;
    mark = nestField(field, mark, data, run);
    if (run.stopped) return FAILED;
  }
  if (checksKeys(model) && !checkKeys(model, data, run)) ok = false;
  return build({ model, data, values, start }, ok, run);
}

export function readObject(model: ClassModel, data: unknown, run: Run): unknown {
  if (!hasProperties(data)) return run.expected('an object', data);
  if (!run.open(data, model.type)) return FAILED;
  const instance = readFields(model, data, run);
  run.depth--;
  return instance;
}
