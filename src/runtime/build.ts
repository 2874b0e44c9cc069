// Making an instance from its decoded fields.
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { type Properties, setOwn } from '../json/values.js';
import type { Field } from '../resolve/field.js';
import type { Slot } from '../resolve/layout.js';
import type { Plan } from '../resolve/plan.js';
import { runChecks } from './checks.js';
import { keyIn } from './read-field.js';

/** Sets a property. What a setter throws becomes an issue at the field's key. */
export function assign(
  instance: Properties,
  field: Field,
  value: unknown,
  data: Properties,
  run: Run,
): boolean {
  try {
    setOwn(instance, field.property, value);
    return true;
  } catch (cause) {
    const mark = run.count;
    if (field.slot.secret) run.secretly(() => run.threw(cause));
    else run.threw(cause);
    run.nest(mark, keyIn(field, data));
    return false;
  }
}

/** Makes a property read as `undefined`. A setter is not given `undefined`, but covered until it is next used. */
function unset(instance: Properties, { member: { property, accessor } }: Slot): void {
  if (!accessor) Reflect.set(instance, property, undefined);
  else {
    Reflect.defineProperty(instance, property, {
      configurable: true,
      get: () => undefined,
      set(value) {
        delete instance[property];
        instance[property] = value;
      },
    });
  }
}

/** Calls the class's `create` with the values that are there, on top of `fields`. */
export function create(
  plan: Plan,
  values: readonly unknown[],
  run: Run,
  fields: Properties = {},
): Properties | Failed {
  for (const [index, { property }] of plan.fields.entries()) {
    if (values[index] !== undefined) setOwn(fields, property, values[index]);
  }
  return run.attemptNow(() => {
    const instance = plan.layout.members.options.create?.(fields);
    if (typeof instance === 'object' && instance) return instance as Properties;
    throw new TypeError(`the create function of ${plan.type.name} returned no instance`);
  });
}

/** The checks of plugins, and then, if all is well, the class's own rules. `values` tells which fields failed. */
export function conclude(
  plan: Plan,
  instance: Properties,
  values: readonly unknown[],
  ok: boolean,
  data: Properties,
  run: Run,
): unknown {
  // The text is about to be read again, and some fields are still missing.
  if (run.needsExact || run.stopped) return FAILED;
  if (!runChecks(plan, instance, values, data, run) || !ok) return FAILED;
  for (const afterRead of plan.layout.members.afterRead) {
    if (run.attemptNow(() => afterRead(instance)) === FAILED) return FAILED;
  }
  return instance;
}

/**
 * The instance for one value per field. Unless `ok`, the result is `FAILED`, but setters and checks still run on
 * the fields that could be read, so that their faults are listed too.
 */
export function build(plan: Plan, values: unknown[], ok: boolean, data: Properties, run: Run): unknown {
  const { fields } = plan;
  if (plan.layout.members.options.create) {
    const created = ok ? create(plan, values, run) : FAILED;
    return created === FAILED ? FAILED : conclude(plan, created, values, true, data, run);
  }
  if (!ok && (run.needsExact || !(plan.checks.length || fields.at(-1)?.slot.member.accessor))) return FAILED;

  let instance: Properties;
  try {
    instance = new (plan.type as new () => Properties)();
  } catch (cause) {
    return run.threw(cause);
  }
  for (const slot of plan.unset) unset(instance, slot);
  let complete = ok;
  for (let index = 0; index < fields.length; index++) {
    const value = values[index];
    if (value === undefined || value === FAILED || assign(instance, fields[index] as Field, value, data, run))
      continue;
    values[index] = FAILED;
    complete = false;
  }
  return conclude(plan, instance, values, complete, data, run);
}
