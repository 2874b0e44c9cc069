// Finding some instances in a result, and putting something else in their place.
import type { Class } from '../../index.js';
import { classOf, heldBy, isPlain, ormOfValue, unwrapRelation } from '../../internal.js';
import { copyWith, entriesOf, isContainer } from './copies.js';

export interface Replacement {
  isWanted(type: Class): boolean;
  /** What stands in place of such an instance. `isHeld` says that it lies inside an instance of another class. */
  replace(instance: object, isHeld: boolean): unknown;
  /** What is done with the instances of other classes: nothing, a look at their properties, or at what JSON gets. */
  readonly others: 'skip' | 'properties' | 'json';
  /** Calls an object's `toJSON`, and tells whether instances were replaced in the course of that. */
  call?(toJSON: () => unknown): { data: unknown; isChanged: boolean };
  /** Is shown each container. */
  meet?(container: object): void;
}

/** JSON calls no second `toJSON` on what one gives, which may be an object like the first. */
function withoutToJson(data: unknown, isWanted: Replacement['isWanted']): unknown {
  if (!isContainer(data) || !('toJSON' in data) || isWanted(classOf(data))) return data;
  const { toJSON, ...properties } = data;
  return Array.isArray(data) ? [...data] : properties;
}

/** A value with the wanted instances replaced. Only the containers on the way to one are copied. */
export function replaceIn(root: unknown, replacement: Replacement): unknown {
  const { isWanted, others, meet, call = (toJSON) => ({ data: toJSON(), isChanged: false }) } = replacement;
  const seen = new Map<object, unknown>();

  function inEntries(container: object, isHeld: boolean): unknown {
    const entries = entriesOf(container);
    let isChanged = false;
    for (const entry of entries) {
      const item = entry[1];
      if (typeof item !== 'object') continue;
      entry[1] = visit(item, isHeld);
      isChanged ||= entry[1] !== item;
    }
    return isChanged ? copyWith(container, entries) : container;
  }

  function inContainer(value: object & { toJSON?: unknown }, isHeld: boolean): unknown {
    const isData = value.constructor === Array || isPlain(value);
    if (!isData && isWanted(classOf(value))) return replacement.replace(value, isHeld);
    // An entity's `toJSON` makes plain objects of its relations, and its own properties are its ORM's.
    const held = isData ? value : unwrapRelation(value);
    if (held !== value && others !== 'skip')
      return visit(held, isHeld) === held ? value : visit(held, isHeld);
    if (!isData && others !== 'skip' && ormOfValue(value)?.toData) {
      return heldBy(value).some((each) => !isPlain(each) && isWanted(classOf(each)))
        ? replacement.replace(value, isHeld)
        : value;
    }
    const { toJSON } = value;
    if (others === 'json' && typeof toJSON === 'function') {
      const { data, isChanged } = call(() => toJSON.call(value));
      const own = withoutToJson(data, isWanted);
      const replaced = visit(own, isHeld);
      return replaced === own && !isChanged ? value : replaced;
    }
    if (isData || Array.isArray(value)) return inEntries(value, isHeld);
    return others === 'skip' ? value : inEntries(value, true);
  }

  function visit(value: unknown, isHeld: boolean): unknown {
    if (!isContainer(value)) return value;
    meet?.(value);
    // What leads back to an object further up stays as it is.
    if (!seen.has(value)) seen.set(value, value).set(value, inContainer(value, isHeld));
    return seen.get(value);
  }

  return visit(root, false);
}
