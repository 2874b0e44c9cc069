// The rules of `@Check`, as tests in generated code.

import { type Bound, type Keyword } from '../types/type-node.js';
import { type Code, joined, js, type Unit } from './code.js';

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
