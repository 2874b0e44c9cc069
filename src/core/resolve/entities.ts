// Refusing where a model of an ORM might give a hidden field away. That holds where its adapter is missing, as in browsers.

import { hasDecorators } from '../declare/registry.js';
import { DefinitionError } from '../issues/errors.js';
import { type Class, classOf, type Properties } from '../json/values.js';
import { type ClassModel, type FieldModel } from '../model/model.js';
import { type Hides, heldBy, inheritsToJson, isDelegating, ormOf, runToJson } from '../orms/hook.js';
import { extensions } from './extensions.js';
import { isDecorated } from './properties.js';
import { type Resolving } from './records.js';

const REMEDY =
  "declare its fields and give it @Serializable({ fields: 'decorated' }), or write it under a type";

export function hidesIn(resolver: Resolving): Hides {
  return (type, property) => {
    const { list, hidesOthers } = resolver.with({ probes: undefined }).properties(type);
    const asked = list.filter((each) => each.property === (property ?? each.property));
    return (
      (hidesOthers && !(property && asked.length)) ||
      asked.some(({ hidden, unwritten }) => hidden || unwritten)
    );
  };
}

/** An undeclared property that an inherited `toJSON()` drops or masks may be an ORM's bookkeeping, or its secret. */
function refuseUnshown(instance: Properties, passed: Set<string>): void {
  const isNew = (key: string): boolean =>
    !passed.has(key) && !/undefined|function/.test(typeof instance[key]);
  const keys = isDelegating(instance) ? [] : Object.keys(instance).filter(isNew);
  const shown = Object(keys.length && runToJson(instance));
  const isShown = (key: string): boolean =>
    typeof instance[key] === 'object' ? shown[key] !== undefined : Object.is(shown[key], instance[key]);
  const unshown = keys.filter((key) => !isShown(key));
  if (unshown.length && !isDelegating(instance)) {
    throw new DefinitionError(
      `${classOf(instance).name} is written by its fields, which would reveal ${unshown.join(', ')}, unlike the toJSON() that it inherits; ${REMEDY}`,
    );
  }
  for (const key of keys) passed.add(key);
}

/** What an adapter shows of an entity. Without one, undeclared properties that would be written are checked first. */
export function entityWriting(
  type: Class,
  fields: readonly FieldModel[],
  resolver: Resolving,
): Pick<ClassModel, 'view' | 'checksInstances'> | undefined {
  const byAdapter = extensions.entities?.viewOf(type, fields, resolver);
  const { list, backing, takesOthers, isStrict } = resolver.properties(type);
  const isOpen = !resolver.options.reading && !resolver.profile.storage && takesOthers && !isStrict;
  if (!isOpen || !inheritsToJson(type) || ormOf(type) || !isDecorated(type, resolver)) return byAdapter;
  const declared = list.flatMap(({ property, origin }) => (origin === 'instance' ? [] : property));
  const passed = new Set([...declared, ...backing]);
  function view(value: Properties): Properties {
    if (classOf(value) === type) refuseUnshown(value, passed);
    return byAdapter?.view?.(value) ?? value;
  }
  return { view, checksInstances: true };
}

/** An ORM's `toJSON()` makes plain objects of the models that a model holds, and those have no decorators. */
export function refuseFlattened(value: object, data: unknown, resolver: Resolving): void {
  const type = classOf(value);
  if (typeof data !== 'object' || !data || !inheritsToJson(type) || ormOf(type)?.toData) return;
  const hides = hidesIn(resolver);
  const models = heldBy(value).filter((each) => inheritsToJson(classOf(each)));
  const hiders = [...new Set(models.map(classOf))].filter((own) => isDecorated(own, resolver) && hides(own));
  const kept = new Set(hiders.length ? [data, ...heldBy(data)] : []);
  // What another library hides, a `toJSON()` that calls that library hides too.
  const mayLeak = (model: object, own = classOf(model)): boolean =>
    hiders.includes(own) &&
    (hasDecorators(own) || Object.keys(Object(runToJson(model))).some((key) => hides(own, key)));
  const lost = models.find((each) => !kept.has(each) && mayLeak(each));
  if (!lost) return;
  throw new DefinitionError(
    `the toJSON() of ${type.name} knows nothing of what ${classOf(lost).name} hides; ${REMEDY}`,
  );
}
