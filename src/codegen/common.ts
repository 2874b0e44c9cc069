// Generated code is the loops of read.ts and write.ts unrolled for one plan, so that each property access and each
// call sees one shape. No rule lives in it: whatever is not the plain case goes to the functions that the loops call.
import { FAILED, type Run } from '../errors/run.js';
import type { Guard } from '../kinds/kind.js';
import type { Field } from '../resolve/field.js';
import type { Plan } from '../resolve/plan.js';
import { type Code, js, type Unit } from './code.js';

export type Step<Result = unknown> = (value: unknown, run: Run) => Result;

const GUARDS: Record<Guard, (value: Code) => Code> = {
  string: (value) => js`typeof ${value}==='string'`,
  boolean: (value) => js`typeof ${value}==='boolean'`,
  number: (value) => js`typeof ${value}==='number'&&Math.abs(${value})<=${Number.MAX_SAFE_INTEGER}`,
  integer: (value) => js`Number.isSafeInteger(${value})`,
  scalar: (value) => js`typeof ${value}==='string'||typeof ${value}==='boolean'`,
};

/** The test for a value that a field passes through unchanged. */
export function guardOf({ direct, kind }: Field, value: Code): Code {
  return direct && kind.guard ? GUARDS[kind.guard](value) : js`false`;
}

/** What follows a failure under `key`. */
export function onFailure(key: Code | string | undefined, unit: Unit): Code {
  return js`{ok=false;mark=run.nest(mark,${key ?? js`undefined`});if(run.stopped)return ${unit.use(FAILED)}}`;
}

/** Names that every object inherits need the care that the loops take. */
export function canUnroll(plan: Plan): boolean {
  return plan.fields.every(
    ({ property, keys, embedded }) =>
      ![property, ...keys].some((name) => name in Object.prototype) && (!embedded || canUnroll(embedded)),
  );
}
