// Collecting the keys of `@Rest`, where they hold any JSON and need no copy.

import { isPlainData } from '../core/json/values.js';
import { type ClassModel, type FieldModel } from '../core/model/model.js';
import { type Code, js, type Unit } from './code.js';

const { hasOwnProperty: isOwnKey } = Object.prototype;

/**
 * The name of a function of `(data, levels)` that gives the field's value, or `undefined` to leave that to its rules.
 * A value is taken as it is if it nests at most `levels` deep. With `Infinity`, the caller knows that all are plain.
 */
export function restReader(
  { place, type }: FieldModel,
  { keyTable, partial, blank }: ClassModel,
  unit: Unit,
): Code | undefined {
  const isFreeForm = place === 'rest' && type.form === 'record' && type.inner.form === 'json';
  const matchesExactly = keyTable.reserved.constructor === Set && !keyTable.groups.size;
  if (!isFreeForm || !matchesExactly || partial || blank !== undefined) return undefined;
  const reserved = [...keyTable.reserved].map((key) => js`key === ${key} || `);
  // A key that starts with a digit may be an index, which takes care over memory.
  return unit.declare(js`(data, levels) {
  const rest = {};
  for (const key in data) {
    if (${reserved}!${unit.use(isOwnKey, js`isOwnKey`)}.call(data, key)) continue;
    const item = data[key];
    if (key === '__proto__' || (key.charCodeAt(0) ^ 48) < 10) return undefined;
    if (typeof item !== 'string' && levels !== Infinity && !${unit.use(isPlainData, js`isPlain`)}(item, levels)) return undefined;
    rest[key] = item;
  }
  return rest;
}`);
}
