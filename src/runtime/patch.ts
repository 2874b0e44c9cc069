// Applying a JSON Merge Patch to an instance. Each change notes how to take it back.
import { FAILED, type Run } from '../errors/run.js';
import { getData, hasProperties, type Properties } from '../json/values.js';
import { mergeWith, type Undo } from '../kinds/kind.js';
import { type Field, propertyOf } from '../resolve/field.js';
import { hiddenByOwnClass } from '../resolve/own-class.js';
import type { Plan } from '../resolve/plan.js';
import { assign, build, conclude, create } from './build.js';
import { checkKeys, presenceOf, readKeyless, restOf } from './read.js';
import { keyIn, readField, readNull } from './read-field.js';

const UNTOUCHED = Symbol();

function patchEmbedded(
  field: Field,
  embedded: Plan,
  current: unknown,
  data: Properties,
  run: Run,
  undo: Undo,
): unknown {
  const presence = presenceOf(embedded, data);
  if (presence === 'absent' || (presence === 'null' && !current && !field.required)) return UNTOUCHED;
  return patchFields(embedded, hasProperties(current) ? current : undefined, data, run, undo);
}

function patchField(
  field: Field,
  plan: Plan,
  current: unknown,
  data: Properties,
  run: Run,
  undo: Undo,
): unknown {
  if (field.embedded) return patchEmbedded(field, field.embedded, current, data, run, undo);
  const raw = field.rest ? restOf(plan, data) : getData(data, keyIn(field, data) as string);
  if (raw === undefined || (field.rest && !Object.keys(raw as object).length)) return UNTOUCHED;
  if (field.transform) return readField(field, raw, data, run);
  if (raw === null && field.nullable) return readNull(field, run);
  if (raw === null && field.optional) return undefined;
  // The keys of @Rest stand at their parent's level.
  run.depth -= Number(field.rest);
  const merged = mergeWith(field.kind, current, raw, run, undo);
  run.depth += Number(field.rest);
  return merged;
}

/** Notes how to give an instance its properties back, even those that a setter changes on the side. */
function remember(instance: Properties, undo: Undo): void {
  const before = Object.getOwnPropertyDescriptors(instance);
  undo.push(() => {
    for (const key of Object.keys(instance)) if (!Object.hasOwn(before, key)) delete instance[key];
    Object.defineProperties(instance, before);
  });
}

function apply(
  plan: Plan,
  instance: Properties,
  values: unknown[],
  data: Properties,
  run: Run,
  undo: Undo,
): boolean {
  remember(instance, undo);
  for (const [index, field] of plan.fields.entries()) {
    const value = values[index];
    const before = propertyOf(instance, field);
    if (value === UNTOUCHED || value === FAILED || (value === before && typeof value === 'object')) continue;
    // Only its setter reaches a #private field.
    if (field.slot.member.accessor)
      undo.push(() => run.attempt(() => Reflect.set(instance, field.property, before)));
    if (!assign(instance, field, value, data, run)) values[index] = FAILED;
  }
  return !values.includes(FAILED);
}

function patchFields(
  plan: Plan,
  instance: Properties | undefined,
  data: Properties,
  run: Run,
  undo: Undo,
): unknown {
  const hidden = instance && hiddenByOwnClass(plan, instance);
  let values: unknown[] = [];
  for (const field of plan.fields) {
    const mark = run.count;
    let value = hidden?.has(field.property)
      ? UNTOUCHED
      : patchField(field, plan, instance && propertyOf(instance, field), data, run, undo);
    // Where there is nothing to merge into, a whole object is needed.
    if (value === UNTOUCHED && !instance) {
      value = field.keys.length
        ? readField(field, undefined, data, run)
        : readKeyless(field, plan, undefined, data, run);
    }
    values.push(value);
    run.nest(mark, keyIn(field, data));
    if (run.stopped) return FAILED;
  }
  const ok = (!plan.rejectsUnknown || checkKeys(plan, data, run)) && !values.includes(FAILED);
  if (!instance) return build(plan, values, ok, data, run);

  if (plan.layout.members.options.create) {
    // The constructor guards the class's rules, so it must see the merged fields.
    const merged = plan.fields.map(({ property }, index) =>
      values[index] === UNTOUCHED ? instance[property] : values[index],
    );
    const unread = Object.entries(instance).filter(
      ([key]) => !plan.fields.some(({ property }) => property === key),
    );
    const created = ok ? create(plan, merged, run, Object.fromEntries(unread)) : FAILED;
    if (created === FAILED) return FAILED;
    if (Object.isFrozen(instance) && run.depth > 1) return conclude(plan, created, merged, true, data, run);
    values = plan.fields.map(({ property }) =>
      created[property] === instance[property] ? UNTOUCHED : created[property],
    );
  }
  return conclude(plan, instance, values, apply(plan, instance, values, data, run, undo) && ok, data, run);
}

export function patchObject(plan: Plan, current: unknown, data: unknown, run: Run, undo: Undo): unknown {
  if (!hasProperties(data)) return run.expected('an object', data);
  if (!run.enter(data)) return FAILED;
  const instance = patchFields(plan, hasProperties(current) ? current : undefined, data, run, undo);
  run.depth--;
  return instance;
}
