// Making an instance from its decoded fields.

import { breaksRule } from '../../types/checked.js';
import { DefinitionError } from '../issues/errors.js';
import { FAILED, type Failed, type Run } from '../issues/run.js';
import { type Properties, setOwn } from '../json/values.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import { type Reading, runChecks } from './checks.js';
import { readAbsent } from './read-field.js';

/** What a setter throws becomes an issue at the field's key. */
function failAssignment(field: FieldModel, cause: unknown, { data }: Reading, run: Run): void {
  const mark = run.count;
  run.secretly(() => run.threw(cause), field.secret);
  run.nestAt(mark, field.key, data);
}

/** Sets a property to the value at `index`, which becomes `FAILED` if that does. */
export function assign(instance: Properties, index: number, reading: Reading, run: Run): boolean {
  const field = reading.model.fields[index] as FieldModel;
  try {
    setOwn(instance, field.property, reading.values[index]);
    return true;
  } catch (cause) {
    failAssignment(field, cause, reading, run);
    reading.values[index] = FAILED;
    return false;
  }
}

/** Makes an accessor read as `value` without running its setter, until that is next used. */
export function cover(instance: Properties, property: string, value: unknown): void {
  Reflect.defineProperty(instance, property, {
    configurable: true,
    get: () => value,
    set(given) {
      delete instance[property];
      instance[property] = given;
    },
  });
}

export function isParameter({ creation }: ClassModel, property: string): boolean {
  return creation.by === 'constructor' && creation.parameters.includes(property);
}

function blankInstance({ type }: ClassModel, run: Run): Properties | Failed {
  try {
    return new (type as new () => Properties)();
  } catch (cause) {
    return run.threw(cause);
  }
}

/** Calls the class's `create` or its constructor with the values that are there, on top of `fields`. */
export function create({ model, values }: Reading, run: Run, fields: Properties = {}): Properties | Failed {
  const { type, creation } = model;
  for (const [index, { property }] of model.fields.entries()) {
    if (values[index] !== undefined) setOwn(fields, property, values[index]);
  }
  return run.attemptNow(() => {
    if (creation.by !== 'create') {
      const parameters = creation.by === 'constructor' ? creation.parameters : [];
      return Reflect.construct(
        type,
        parameters.map((property) => fields[property]),
      ) as Properties;
    }
    const instance = creation.create(fields);
    if (typeof instance === 'object' && instance) return instance as Properties;
    throw new TypeError(`the create function of ${type.name} returned no instance`);
  });
}

export function runAfterRead({ afterRead }: ClassModel, instance: object, run: Run): boolean {
  return afterRead.every((hook) => run.attemptNow(() => hook(instance)) !== FAILED);
}

/** The checks of plugins, and then, if all is well, the class's own rules. */
export function conclude(instance: Properties, reading: Reading, ok: boolean, run: Run): unknown {
  if (run.stopped || !runChecks(instance, reading, run) || !ok) return FAILED;
  return !reading.model.afterRead.length || runAfterRead(reading.model, instance, run) ? instance : FAILED;
}

/** That a new instance takes no value is no fault of the input. */
function refuseFrozen(instance: object, { isAccessor, property }: FieldModel, { type }: ClassModel): void {
  if (isAccessor || !Object.isFrozen(instance)) return;
  throw new DefinitionError(
    `${type.name}.${property}: the instance is frozen, so this cannot be set; have the constructor take it, and list it in @Serializable({ construct })`,
  );
}

/** Assigns the fields from `first` on, but for those that the constructor took, and concludes. */
export function complete(
  instance: Properties,
  first: number,
  reading: Reading,
  ok: boolean,
  run: Run,
): unknown {
  const { model, values } = reading;
  let isWhole = ok;
  for (let index = first; index < values.length; index++) {
    const value = values[index];
    const field = model.fields[index] as FieldModel;
    if (
      value === undefined ||
      value === FAILED ||
      isParameter(model, field.property) ||
      assign(instance, index, reading, run)
    )
      continue;
    refuseFrozen(instance, field, model);
    isWhole = false;
  }
  return conclude(instance, reading, isWhole, run);
}

/** Goes on after the constructor, or the setter of the field at `index`, has thrown in generated code. */
export function recover(
  instance: Properties | undefined,
  index: number,
  cause: unknown,
  reading: Reading,
  run: Run,
): unknown {
  if (!instance) return run.threw(cause);
  const field = reading.model.fields[index] as FieldModel;
  refuseFrozen(instance, field, reading.model);
  failAssignment(field, cause, reading, run);
  reading.values[index] = FAILED;
  return complete(instance, index + 1, reading, false, run);
}

/** Applies the rule for an absent key to the fields that turn out to have no initial value. */
function settleAbsent(instance: Properties, { model, values, data }: Reading, run: Run): boolean {
  for (const [index, field] of model.fields.entries()) {
    if (!field.defersAbsent || values[index] !== undefined) continue;
    const initial = instance[field.property];
    if (initial !== undefined && !(field.whenAbsent === 'refuse' && breaksRule(field.type, initial)))
      continue;
    const mark = run.count;
    values[index] = readAbsent(field, run);
    run.nestAt(mark, field.key, data);
  }
  return !values.includes(FAILED);
}

function takeAwayUnsent(instance: Properties, { model, values }: Reading): void {
  for (const { property, isAccessor } of model.unset) {
    if (values[model.fields.findIndex((field) => field.property === property)] !== undefined) continue;
    if (isAccessor) cover(instance, property, undefined);
    Reflect.deleteProperty(instance, isAccessor ? `_${property}` : property);
  }
}

/**
 * The instance for one value per field. Unless `ok`, the result is `FAILED`, but setters and checks still run on
 * the fields that could be read, so that their faults are listed too.
 */
export function build(reading: Reading, ok: boolean, run: Run): unknown {
  const { creation, checks, fields, unset } = reading.model;
  const hasMoreToSay = creation.by === 'assignment' && (checks.length > 0 || !!fields.at(-1)?.isAccessor);
  if (!ok && !hasMoreToSay) return FAILED;
  const instance = creation.by === 'assignment' ? blankInstance(reading.model, run) : create(reading, run);
  if (instance === FAILED) return FAILED;
  if (unset.length) takeAwayUnsent(instance, reading);
  if (creation.by === 'create') return conclude(instance, reading, true, run);
  const isWhole = creation.by !== 'constructor' || settleAbsent(instance, reading, run);
  return complete(instance, 0, reading, ok && isWhole, run);
}
