// What a class says of each property, for writing an ORM's entity under it.
import type { Class } from '../json/values.js';
import type { FieldModel } from '../model/model.js';
import type { FieldRole, FieldRoles } from '../orms/view.js';
import type { Resolving } from './records.js';

function rolesOf(type: Class, fields: readonly FieldModel[], resolver: Resolving): FieldRoles {
  const { list, backing } = resolver.properties(type);
  const declarations = resolver.declarations(type).filter(({ rulesOnly }) => !rulesOnly);
  const roles = new Map<string, FieldRole>(backing.map((property) => [property, 'hidden']));
  for (const { property, origin } of list) {
    const field = fields.find((each) => each.property === property);
    const isDeclared = origin === 'decorator' || declarations.some((each) => each.fields.has(property));
    if (!field) roles.set(property, 'hidden');
    else if (field.steps.transform || field.type.kind.name === 'custom') roles.set(property, 'converted');
    else roles.set(property, isDeclared ? 'declared' : 'inferred');
  }
  return roles;
}

/** Most classes never meet an entity, so this waits for the first one. */
export function rolesFinder(
  type: Class,
  fields: readonly FieldModel[],
  resolver: Resolving,
): () => FieldRoles {
  let roles: FieldRoles | undefined;
  return () => {
    roles ??= rolesOf(type, fields, resolver);
    return roles;
  };
}
