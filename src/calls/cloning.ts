import { hasDecorators } from '../declare/registry.js';
import { DefinitionError } from '../errors/errors.js';
import type { Class } from '../json/values.js';
import { probe } from '../resolve/probe.js';
import { isDecorated } from '../resolve/properties.js';
import type { Resolver } from '../resolve/resolver.js';
import { Cloner } from '../runtime/clone.js';
import { hasPrivateState, type Recipe } from '../runtime/clone-rules.js';

/** Only a class that is declared to be data has its constructor run. */
function recipeFor(type: Class, resolver: Resolver): Recipe | undefined {
  if (!hasDecorators(type) && !isDecorated(type, resolver)) return undefined;
  const { creation } = resolver.classOptions(type);
  const accessors = resolver
    .properties(type)
    .list.flatMap(({ property, isAccessor }) => (isAccessor ? property : []));
  const canBeMade = creation.by !== 'assignment' || Object.isExtensible(probe(type).instance);
  if (!canBeMade && hasPrivateState(type)) {
    throw new DefinitionError(
      `${type.name} has #private state, which only its constructor can copy; give it @Serializable({ construct })`,
    );
  }
  return { creation: canBeMade ? creation : undefined, accessors };
}

export function cloneOf<T>(value: T, resolver: Resolver): T {
  const recipes = new Map<Class, Recipe | undefined>();
  const cloner = new Cloner((type) =>
    (recipes.has(type) ? recipes : recipes.set(type, recipeFor(type, resolver))).get(type),
  );
  return cloner.clone(value) as T;
}
