// Making an instance from its decoded fields.

import { DefinitionError } from '../issues/errors.js';
import { FAILED, type Failed, Run } from '../issues/run.js';
import { type Properties, setOwn } from '../json/values.js';
import { type ClassModel, type Decoded, type FieldModel, isTakenByFactory } from '../model/model.js';
import { extensions } from '../resolve/extensions.js';

/** What a setter throws becomes an issue at the field's key. */
function failAssignment(field: FieldModel, cause: unknown, { data }: Decoded, run: Run): void {
  const mark = run.count;
  run.secretly(() => run.threw(cause), field.secret);
  run.nestAt(mark, field.key, data);
}

/** Sets a property to the value at `index`, which becomes `FAILED` if that does. */
export function assign(instance: Properties, index: number, decoded: Decoded, run: Run): boolean {
  const field = decoded.model.fields[index] as FieldModel;
  try {
    setOwn(instance, field.property, decoded.values[index]);
    return true;
  } catch (cause) {
    failAssignment(field, cause, decoded, run);
    decoded.values[index] = FAILED;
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

function blankInstance({ type }: ClassModel, run: Run): Properties | Failed {
  try {
    return new (type as new () => Properties)();
  } catch (cause) {
    return run.threw(cause);
  }
}

export function runAfterRead({ afterRead }: ClassModel, instance: object, run: Run): boolean {
  return afterRead.every((hook) => run.attemptNow(() => hook(instance)) !== FAILED);
}

/** Whether an instance passes the checks of plugins, as far as is known now. */
export function runChecks(instance: Properties, decoded: Decoded, run: Run): boolean {
  return decoded.model.checks.length ? !!extensions.plugins?.check(instance, decoded, run) : !run.stopped;
}

/** The checks of plugins, and then, if all is well, the class's own rules. */
export function conclude(instance: Properties, decoded: Decoded, ok: boolean, run: Run): unknown {
  if (run.stopped || !runChecks(instance, decoded, run) || !ok) return FAILED;
  return !decoded.model.afterRead.length || runAfterRead(decoded.model, instance, run) ? instance : FAILED;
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
  decoded: Decoded,
  ok: boolean,
  run: Run,
): unknown {
  const { model, values } = decoded;
  const { fields, factory } = model;
  let isWhole = ok;
  for (let index = first; index < values.length; index++) {
    const value = values[index];
    const field = fields[index] as FieldModel;
    if (value === undefined || value === FAILED) continue;
    if (factory && isTakenByFactory(model, field.property)) continue;
    try {
      if (field.isBuiltInName) setOwn(instance, field.property, value);
      else instance[field.property] = value;
    } catch (cause) {
      refuseFrozen(instance, field, model);
      failAssignment(field, cause, decoded, run);
      values[index] = FAILED;
      isWhole = false;
    }
  }
  return conclude(instance, decoded, isWhole, run);
}

/** Goes on after the constructor, or the setter of the field at `index`, has thrown in generated code. */
export function recover(
  instance: Properties | undefined,
  index: number,
  cause: unknown,
  decoded: Decoded,
  run: Run,
): unknown {
  if (!instance) return run.threw(cause);
  const field = decoded.model.fields[index] as FieldModel;
  refuseFrozen(instance, field, decoded.model);
  failAssignment(field, cause, decoded, run);
  decoded.values[index] = FAILED;
  return complete(instance, index + 1, decoded, false, run);
}

export function takeAwayUnsent(instance: Properties, { model, values }: Decoded): void {
  for (const { property, isAccessor } of model.unset) {
    if (values[model.fields.findIndex((field) => field.property === property)] !== undefined) continue;
    if (isAccessor) cover(instance, property, undefined);
    const key = isAccessor ? `_${property}` : property;
    // MobX lets no property be deleted.
    if (!Reflect.deleteProperty(instance, key)) Reflect.set(instance, key, undefined);
  }
}

/**
 * The instance for one value per field. Unless `isRead`, the result is `FAILED`, but setters and checks still run on
 * the fields that could be read, so that their faults are listed too.
 */
export function build(decoded: Decoded, isRead: boolean, run: Run): unknown {
  const ok = decoded.model.runRules?.(decoded, run) !== false && isRead;
  const { factory, checks, fields, unset } = decoded.model;
  if (factory) return ok ? extensions.classOptions?.build(decoded, run) : FAILED;
  if (!ok && !checks.length && !fields.at(-1)?.isAccessor) return FAILED;

  const instance = blankInstance(decoded.model, run);
  if (instance === FAILED) return FAILED;
  if (unset.length) takeAwayUnsent(instance, decoded);
  return complete(instance, 0, decoded, ok, run);
}
