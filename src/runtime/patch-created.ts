// Patching a class that makes its own instances. It guards its rules there, so it is given the merged fields.
import { accessorOf } from '../declare/registry.js';
import { DefinitionError } from '../errors/errors.js';
import { FAILED, type Run } from '../errors/run.js';
import { classOf, getData, type Properties } from '../json/values.js';
import type { ClassModel } from '../model/model.js';
import { complete, conclude, create, isParameter } from './build.js';
import { noteChange, type Patch, UNTOUCHED } from './changes.js';
import type { Reading } from './checks.js';

const isField = ({ fields }: ClassModel, name: string): boolean =>
  fields.some(({ property }) => property === name);

const isGetter = (instance: object, property: string): boolean => {
  const accessor = accessorOf(classOf(instance), property);
  return !!accessor && !accessor.set;
};

/** Gives a new instance what the old one holds and the patch leaves alone, but not what the constructor works out. */
function carryOver(created: Properties, old: Properties, { model, values }: Reading): void {
  for (const property of new Set([...Object.keys(old), ...model.properties])) {
    if (isParameter(model, property) || isParameter(model, property.replace(/^_/, ''))) continue;
    if (model.properties.has(property) ? isGetter(old, property) : created[property] !== undefined) continue;
    const index = model.fields.findIndex((field) => field.property === property);
    const isKept = index < 0 || values[index] === UNTOUCHED;
    if (!isKept && values[index] !== undefined) continue;
    const value = isKept ? old[property] : undefined;
    // A setter, such as one that hashes, is not run for a value that is there already.
    if (created[property] !== value) Reflect.set(created, property, value);
  }
}

/** Sets on `target` what the class has made of the new values. */
function changeInPlace(
  target: Properties,
  created: Properties,
  reading: Reading,
  patch: Patch,
  run: Run,
): unknown {
  const { model, values, data } = reading;
  const changed = model.fields.map(({ property, secret, isAccessor }, index) => {
    const isMadeByClass =
      model.creation.by === 'create' ? !(secret && isAccessor) : isParameter(model, property);
    if (!isMadeByClass) return values[index];
    return getData(created, property) === getData(target, property) ? UNTOUCHED : created[property];
  });
  // A getter may give a new object each time, so only a key that was sent counts against the patch.
  const isFixed = (property: string): boolean => Object.isFrozen(target) || isGetter(target, property);
  const refused = model.fields.find(
    ({ property }, index) => isFixed(property) && values[index] !== UNTOUCHED && changed[index] !== UNTOUCHED,
  );
  if (refused) {
    const message = `cannot be changed, since this ${model.type.name} is immutable`;
    return run.fail('type', message, { path: [...refused.key.pathIn(data)] });
  }
  const settable = model.fields.map(({ property }, index) =>
    isFixed(property) ? UNTOUCHED : changed[index],
  );
  return noteChange(target, { ...reading, values: settable }, patch, run) ? target : FAILED;
}

export function patchCreated(instance: Properties, reading: Reading, patch: Patch, run: Run): unknown {
  const { model, values } = reading;
  const { creation, fields, type } = model;
  const isRoot = instance === patch.root;
  if (isRoot && creation.by === 'constructor' && Object.isFrozen(instance)) {
    throw new DefinitionError(
      `this ${type.name} is frozen, and patch changes what it is given; patch the object that holds it, or read a new one`,
    );
  }
  const parameters = creation.by === 'constructor' ? creation.parameters : [];
  const unread = [...Object.keys(instance), ...parameters].filter((property) => !isField(model, property));
  const kept = Object.fromEntries(unread.map((property) => [property, instance[property]]));
  const merged = fields.map(({ property }, index) =>
    values[index] === UNTOUCHED ? instance[property] : values[index],
  );
  const whole = { ...reading, values: merged };
  const created = create(whole, run, { ...kept });
  if (created === FAILED) return FAILED;
  if (isRoot || classOf(created) !== classOf(instance)) {
    const target = isRoot ? instance : (patch.copy?.(instance) ?? instance);
    return changeInPlace(target as Properties, created, reading, patch, run);
  }

  // Others may hold the same instance, as a value, so the field gets a new one. It keeps what no patch can set.
  if (creation.by === 'create') {
    for (const property of unread)
      if (!(property[0] === '_' && isField(model, property.slice(1))))
        Reflect.set(created, property, kept[property]);
    return conclude(created, whole, true, run);
  }
  if (run.attempt(() => carryOver(created, instance, reading)) === FAILED) return FAILED;
  const sent = values.map((value) => (value === UNTOUCHED ? undefined : value));
  return complete(created, 0, { ...reading, values: sent }, true, run);
}
