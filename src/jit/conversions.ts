// A call of its own for each field's `@Convert`, so that the engine can inline the user's function.

import { FAILED, type Run } from '../core/issues/run.js';
import { type FieldModel } from '../core/model/model.js';
import { readAbsent, readField } from '../core/run/read-field.js';
import { writeField, writeTransformed } from '../core/run/write-field.js';
import { ownerInfo, stepInfo } from '../types/step-info.js';
import { type Code, js, type Unit } from './code.js';
import { GUARDS } from './common.js';

/** What a conversion's result means if it is no value: a promise is refused, and `undefined` counts as absent. */
function afterConversion(field: FieldModel, result: unknown, run: Run): unknown {
  return result === undefined && !field.defersAbsent ? readAbsent(field, run) : run.attemptNow(() => result);
}

/** The name of a function that stands in for `readField`, if the field converts a scalar. */
export function conversionOnReading(field: FieldModel, unit: Unit): Code | undefined {
  const { prepare, convert, transform, profiles } = field.steps;
  const { guard } = field.kind;
  if (!convert || !guard || prepare || transform || field.absentData || field.secret || field.unchecked)
    return undefined;
  const own = unit.use(field, js`field`);
  return unit.declare(js`(value, data, run) {
  if (!(${GUARDS[guard](js`value`)})) return ${unit.use(readField, js`readField`)}(${own}, value, data, run);
  try {
    value = ${unit.use(convert, js`convert`)}.decode(value, ${unit.use(stepInfo, js`info`)}(${unit.use(profiles, js`profiles`)}, run.context));
  } catch (cause) {
    return run.threw(cause);
  }
  return value === undefined || value instanceof Promise ? ${unit.use(afterConversion, js`after`)}(${own}, value, run) : value;
}`);
}

/** The name of a function that stands in for `writeField`, if the field has a function and omits nothing. */
export function conversionOnWriting(field: FieldModel, unit: Unit): Code | undefined {
  const { transform, profiles } = field.steps;
  if (!transform || field.secret || field.omits !== 'none') return undefined;
  const own = unit.use(field, js`field`);
  const failed = unit.use(FAILED, js`failed`);
  const guard = field.emptyData === undefined && field.kind.guard;
  return unit.declare(js`(value, owner, run) {
  if (value == null || value === ${failed} || typeof value.then === 'function') return ${unit.use(writeField, js`writeField`)}(${own}, value, owner, run);
  try {
    value = ${unit.use(transform, js`transform`)}(value, ${unit.use(ownerInfo, js`info`)}(${unit.use(profiles, js`profiles`)}, run.context, owner));
  } catch (cause) {
    return run.threw(cause);
  }
  if (${guard && js`${GUARDS[guard](js`value`)} || `}value === ${failed}) return value;
  return ${unit.use(writeTransformed, js`writeTransformed`)}(${own}, value, owner, run);
}`);
}
