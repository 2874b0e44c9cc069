import { hasDecorators } from '../../core/declare/registry.js';
import { type Class } from '../../core/json/values.js';
import { probe } from '../../core/resolve/probe.js';
import { isDecorated } from '../../core/resolve/properties.js';
import { Resolver } from '../../core/resolve/resolver.js';
import { Cloner } from './cloner.js';
import { type Recipe } from './rules.js';

/** Only a class that is declared to be data has its constructor run. */
function recipeFor(type: Class, resolver: Resolver): Recipe | undefined {
  if (!hasDecorators(type) && !isDecorated(type, resolver)) return undefined;
  const { factory } = resolver.classOptions(type);
  const { list } = resolver.properties(type);
  const accessors = list.flatMap(({ property, isAccessor }) => (isAccessor ? property : []));
  const secrets = list.flatMap(({ property, secret, facts }) => (secret && !facts.optional ? property : []));
  if (factory) {
    const { make, parameters } = factory;
    return {
      make: make as Recipe['make'],
      takes: (value) => parameters ?? [...Object.keys(value), ...accessors],
      accessors,
      secrets: secrets.filter((name) => parameters?.includes(name) ?? true),
    };
  }
  const make = Object.isExtensible(probe(type).instance) ? () => Reflect.construct(type, []) : undefined;
  return { make, takes: () => [], accessors, secrets: [] };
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
