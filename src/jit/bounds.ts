// The rules of `@Check` and of plugins, as tests in generated code.

import { type QuickCheck } from '../core/declare/plugin.js';
import { type ClassModel } from '../core/model/model.js';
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

/** A test that holds only if the checks of plugins would find no fault, where they all offer one. */
export function passesChecks(
  { checks }: ClassModel,
  held: (property: string) => Code,
  unit: Unit,
): Code | undefined {
  if (!checks.every((check: QuickCheck) => check.quick)) return undefined;
  const properties = checks.flatMap((check: QuickCheck) => check.quick ?? []);
  const parts = properties.map(({ property, skipsUndefined, skipsNull, tests }) => {
    const value = held(property);
    const calls = tests.map((test) => js`${unit.use(test, js`rule`)}(${value})`);
    return js`(${joined(js` || `, [
      skipsUndefined && js`${value} === undefined`,
      skipsNull && js`${value} === null`,
      joined(js` && `, calls.length ? calls : [js`true`]),
    ])})`;
  });
  return joined(js` && `, parts.length ? parts : [js`true`]);
}
