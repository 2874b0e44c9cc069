// What the model of a known ORM's entity needs.
import { type Class } from '../../core/json/values.js';
import { type FieldModel } from '../../core/model/model.js';
import { type FieldRole, type FieldRoles, type OrmSchema } from '../../core/orms/hook.js';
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

export const entities: EntitiesExtension = { rolesOf, relationKind };
