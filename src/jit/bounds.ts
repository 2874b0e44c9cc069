// The rules of `@Check` and of plugins, as tests in generated code.

import { type QuickCheck } from '../core/declare/plugin.js';
import { type ClassModel } from '../core/model/model.js';
import { allPass } from '../types/array.js';
import { type Bound, baseOf, type Keyword } from '../types/type-node.js';
import { type Code, joined, js, type Unit } from './code.js';

const OPERATORS: Partial<Record<Keyword, Code>> = {
  minimum: js`>=`,
  maximum: js`<=`,
  exclusiveMinimum: js`>`,
  exclusiveMaximum: js`<`,
};

function withinBound(value: Code, { keyword, bound, type, holds }: Bound, unit: Unit): Code {
  const operator = OPERATORS[keyword];
  const limit = bound as number;
  if (operator && typeof bound === 'number' && baseOf(type).form !== 'decimal')
    return js`${value} ${operator} ${limit}`;
  if (keyword === 'minItems') return js`${value}.length >= ${limit}`;
  if (keyword === 'maxItems') return js`${value}.length <= ${limit}`;
  // A long text may overflow the stack, which the kind reports.
  if (keyword === 'pattern')
    return js`${value}.length < 1e4 && ${unit.use(bound, js`pattern`)}.test(${value})`;
  const call = js`${unit.use(holds, js`holds`)}(${value})`;
  // A string has at most as many code points as units, and at least half as many.
  if (keyword === 'minLength') return js`(${value}.length >= ${limit * 2 - 1} || ${call})`;
  if (keyword === 'maxLength') return js`(${value}.length <= ${limit} || ${call})`;
  if (keyword !== 'uniqueItems') return call;
  // A list is tested before its items are read, which tells only of those that stay as they are.
  const item = 'inner' in type ? type.inner : type;
  const { guard } = (item.form === 'checked' ? item.inner : item).kind;
  return guard ? js`${unit.use(allPass, js`allPass`)}(${value}, ${guard}) && ${call}` : js`false`;
}

/** A test that only a value which keeps the bounds passes. */
export function withinBounds(value: Code, bounds: readonly Bound[], unit: Unit): Code {
  const tests = bounds.map((bound) => withinBound(value, bound, unit));
  return joined(js` && `, tests);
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
