import { hasDecorators } from '../../core/declare/registry.js';
import type { Class, Properties } from '../../core/json/values.js';
import { probe } from '../../core/resolve/probe.js';
import { isDecorated } from '../../core/resolve/properties.js';
import type { Resolver } from '../../core/resolve/resolver.js';
import { Cloner } from './cloner.js';
import type { Recipe } from './rules.js';

/** Only a class that is declared to be data has its constructor run. */
function recipeFor(type: Class, resolver: Resolver): Recipe | undefined {
  if (!hasDecorators(type) && !isDecorated(type, resolver)) return undefined;
  const { creation } = resolver.classOptions(type);
  const { list } = resolver.properties(type);
  const accessors = list.flatMap(({ property, isAccessor }) => (isAccessor ? property : []));
  const secrets = list.flatMap(({ property, secret, facts }) => (secret && !facts.optional ? property : []));
  if (creation.by === 'create')
    return {
      make: creation.create,
      takes: (value) => [...Object.keys(value), ...accessors],
      accessors,
      secrets,
    };

  const parameters = creation.by === 'constructor' ? creation.parameters : [];
  const construct = (fields: Properties): object =>
    Reflect.construct(
      type,
      parameters.map((name) => fields[name]),
    );
  const canBeMade = creation.by === 'constructor' || Object.isExtensible(probe(type).instance);
  return {
    make: canBeMade ? construct : undefined,
    takes: () => parameters,
    accessors,
    secrets: secrets.filter((name) => parameters.includes(name)),
  };
}

export function clonerFor(resolver: Resolver): Cloner {
  const recipes = new Map<Class, Recipe | undefined>();
  return new Cloner((type) =>
    (recipes.has(type) ? recipes : recipes.set(type, recipeFor(type, resolver))).get(type),
  );
}

export function cloneOf<T>(value: T, resolver: Resolver): T {
  return clonerFor(resolver).clone(value) as T;
}
