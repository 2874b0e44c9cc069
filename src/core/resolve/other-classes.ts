// What a class's model says of instances that it was not made for.
import type { Class, Properties } from '../json/values.js';
import type { ClassModel } from '../model/model.js';
import { isOrmInternal } from '../orms/hook.js';
import { refuseForeign } from './foreign.js';
import type { Resolving } from './records.js';

export interface Differences {
  /** The model's fields that the other class hides, if any. */
  readonly hidden: ReadonlySet<string> | undefined;
  /** What an instance has and the model lacks. */
  addedBy(instance: Properties): readonly string[];
}

function hiddenBy(other: Class, { fields, reading }: ClassModel, resolver: Resolving): string[] {
  const { list, hidesOthers, backing } = resolver.with({ flags: undefined }).properties(other);
  const hides = (property: string): boolean => {
    const own = list.find((each) => each.property === property);
    if (!own || own.origin === 'instance') return hidesOthers || backing.includes(property);
    return !!(own.hidden || (reading ? own.unread : own.unwritten));
  };
  return fields.map(({ property }) => property).filter(hides);
}

export function differencesOf(other: Class, model: ClassModel, resolver: Resolving): Differences {
  if (!model.reading) refuseForeign(other, resolver);
  const unprobed = resolver.with({ probes: undefined });
  const hidden = hiddenBy(other, model, unprobed);
  const { list, names, takesOthers } = unprobed.properties(other);
  const known = new Set([...model.properties, ...names]);
  const declared = list.flatMap(({ property, facts, hidden, unwritten }) => {
    if (hidden || unwritten) return [];
    if (!model.properties.has(property)) return property;
    // A subclass's conversion counts too, since it may mask a value.
    const inherited = resolver.properties(model.type).list.find((each) => each.property === property);
    const isConverted = inherited && inherited.facts.convert?.encode !== facts.convert?.encode;
    return isConverted ? `the @Convert of ${property}` : [];
  });
  function addedBy(instance: Properties): readonly string[] {
    const isOther = (key: string): boolean =>
      !known.has(key) && typeof instance[key] !== 'function' && !isOrmInternal(key, instance);
    return takesOthers ? [...declared, ...Object.keys(instance).filter(isOther)] : declared;
  }
  return { hidden: hidden.length ? new Set(hidden) : undefined, addedBy };
}
