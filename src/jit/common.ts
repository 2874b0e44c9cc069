// Generated code is the loops of runtime/ unrolled for one model, so that each property access and each call sees
// one shape. No rule lives in it: whatever is not the plain case goes to the functions that the loops call.

import { type ClassModel } from '../core/model/model.js';
import { type Guard } from '../types/kind.js';
import { type Bound, type Keyword } from '../types/type-node.js';
import { Code, joined, js, Unit } from './code.js';

/** The same tests as `passes`. */
export const GUARDS: Record<Guard, (value: Code) => Code> = {
  string: (value) => js`typeof ${value} === 'string'`,
  boolean: (value) => js`typeof ${value} === 'boolean'`,
  number: (value) => js`typeof ${value} === 'number' && Math.abs(${value}) <= ${Number.MAX_SAFE_INTEGER}`,
  integer: (value) => js`Number.isSafeInteger(${value})`,
  scalar: (value) => js`typeof ${value} === 'string' || typeof ${value} === 'boolean'`,
};

/** A test that only a value which keeps the bounds passes. A string has at most as many code points as units. */
export function withinBounds(value: Code, bounds: readonly Bound[], unit: Unit): Code {
  const tests: Record<Keyword, (bound: number) => Code> = {
    minimum: (bound) => js`${value} >= ${bound}`,
    maximum: (bound) => js`${value} <= ${bound}`,
    exclusiveMinimum: (bound) => js`${value} > ${bound}`,
    exclusiveMaximum: (bound) => js`${value} < ${bound}`,
    minLength: (bound) => js`${value}.length >= ${bound * 2 - 1}`,
    maxLength: (bound) => js`${value}.length <= ${bound}`,
    minItems: (bound) => js`${value}.length >= ${bound}`,
    maxItems: (bound) => js`${value}.length <= ${bound}`,
    // A long text may overflow the stack, which the kind reports.
    pattern: (bound) => js`${value}.length < 1e4 && ${unit.use(bound, js`pattern`)}.test(${value})`,
  };
  return joined(
    js` && `,
    bounds.map(({ keyword, bound }) => tests[keyword](bound as number)),
  );
}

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
