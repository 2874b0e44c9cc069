// Generated code is the loops of core/run/ unrolled for one model, so that each property access and each call sees
// one shape. No rule lives in it: whatever is not the plain case goes to the functions that the loops call.

import { type ClassModel } from '../core/model/model.js';
import { type Guard } from '../types/kind.js';
import { type Code, js } from './code.js';

/** The same tests as `passes`. */
export const GUARDS: Record<Guard, (value: Code) => Code> = {
  string: (value) => js`typeof ${value} === 'string'`,
  boolean: (value) => js`typeof ${value} === 'boolean'`,
  number: (value) => js`typeof ${value} === 'number' && Math.abs(${value}) <= ${Number.MAX_SAFE_INTEGER}`,
  integer: (value) => js`Number.isSafeInteger(${value})`,
  scalar: (value) => js`typeof ${value} === 'string' || typeof ${value} === 'boolean'`,
};

/** What follows the failure of `value`. `nest` gives its issues their place, and the next mark. */
export function onFailure(value: Code, nest: Code): Code {
  return js`
    if (${value} === FAILED) {
      ok = false;
      mark = ${nest};
      if (run.stopped) return FAILED;
    }`;
}

/** Names that every object inherits need the care that the loops take. */
export function canUnroll(model: ClassModel): boolean {
  const names = model.fields.flatMap(({ property, key }) => [property, ...key.paths.flat()]);
  if ([...names, model.tag?.key ?? ''].some((name) => name in Object.prototype)) return false;
  return model.fields.every((field) => field.place !== 'embedded' || canUnroll(field.embedded));
}
