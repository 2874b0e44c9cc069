// Writing the entities of ORMs, and refusing where one that has no adapter might give a hidden field away.
import { hasDecorators } from '../../core/declare/registry.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { type Class, classOf, type Properties } from '../../core/json/values.js';
import { type FieldModel } from '../../core/model/model.js';
import {
  type FieldRole,
  type FieldRoles,
  type Hides,
  heldBy,
  inheritsToJson,
  isDelegating,
  type OrmSchema,
  ormOf,
  ormOfValue,
  runToJson,
} from '../../core/orms/hook.js';
import { type EntitiesExtension } from '../../core/resolve/extensions.js';
import { isDecorated } from '../../core/resolve/properties.js';
import { type Resolving } from '../../core/resolve/records.js';
import { type Kind } from '../../types/kind.js';
import { type ClassKind, type Site } from '../../types/type.js';
import { deriveKind, formOf, isCustom } from '../../types/type-node.js';

function rolesOf(type: Class, fields: readonly FieldModel[], resolver: Resolving): FieldRoles {
  const { list, backing } = resolver.properties(type);
  const declarations = resolver.declarations(type).filter(({ rulesOnly }) => !rulesOnly);
  const roles = new Map<string, FieldRole>(backing.map((property) => [property, 'hidden']));
  for (const { property, origin } of list) {
    const field = fields.find((each) => each.property === property);
    const isDeclared = origin === 'decorator' || declarations.some((each) => each.fields.has(property));
    if (!field) roles.set(property, 'hidden');
    else if (field.steps.transform || isCustom(field.kind)) roles.set(property, 'converted');
    else roles.set(property, isDeclared ? 'declared' : 'inferred');
  }
  return roles;
}

/** A document's relation holds an id or a document, whichever is declared, and a subdocument has more than its class declares. */
function relationKind(declared: Kind, schema: OrmSchema, classes: readonly ClassKind[], site: Site): Kind {
  if (isCustom(declared.item ?? declared) || formOf(declared) === 'json-string') return declared;
  const types = classes.map(({ type }) => type);
  return deriveKind(declared, {
    encode: (value, run) =>
      (schema.isRelation(value, types) ? site.runtimeKind : declared).encode(value, run),
  });
}

const REMEDY =
  "declare its fields and give it @Serializable({ fields: 'decorated' }), or write it under a type";

function hidesIn(resolver: Resolving): Hides {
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

const viewOf: EntitiesExtension['viewOf'] = (type, fields, resolver) => {
  const { reading, medium } = resolver.options;
  // Storage takes an object as it is.
  if (reading || (medium === 'storage' && !ormOf(type)?.schema)) return undefined;
  const { list, backing, takesOthers, isStrict } = resolver.properties(type);
  const isOpen =
    takesOthers && !isStrict && inheritsToJson(type) && !ormOf(type) && isDecorated(type, resolver);
  const declared = list.flatMap(({ property, origin }) => (origin === 'instance' ? [] : property));
  const passed = isOpen && new Set([...declared, ...backing]);
  let roles: FieldRoles | undefined;
  function view(value: Properties): Properties {
    if (passed && classOf(value) === type) refuseUnshown(value, passed);
    // Most classes never meet an entity, so this waits for the first one.
    roles ??= rolesOf(type, fields, resolver);
    return ormOfValue(value)?.view?.(value, roles, hidesIn(resolver)) ?? value;
  }
  return { view, checksInstances: isOpen };
};

/** An ORM's `toJSON()` makes plain objects of the models that a model holds, and those have no decorators. */
function refuseFlattened(value: object, data: unknown, resolver: Resolving): void {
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

export const entities: EntitiesExtension = { viewOf, hidesIn, refuseFlattened, relationKind };
