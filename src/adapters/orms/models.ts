import { type Class, type Properties } from '../../core/json/values.js';
import { type FieldModel } from '../../core/model/model.js';
import { type FieldRole, type FieldRoles, type OrmSchema, ormOf, ormOfValue } from '../../core/orms/hook.js';
import { hidesIn } from '../../core/resolve/entities.js';
import { type EntitiesExtension } from '../../core/resolve/extensions.js';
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

const viewOf: EntitiesExtension['viewOf'] = (type, fields, resolver) => {
  const { reading, medium } = resolver.options;
  // Storage takes an object as it is.
  if (reading || (medium === 'storage' && !ormOf(type)?.schema)) return undefined;
  let roles: FieldRoles | undefined;
  function view(value: Properties): Properties {
    // Most classes never meet an entity, so this waits for the first one.
    roles ??= rolesOf(type, fields, resolver);
    return ormOfValue(value)?.view?.(value, roles, hidesIn(resolver)) ?? value;
  }
  return { view, checksInstances: false };
};

export const entities: EntitiesExtension = { viewOf, relationKind };
