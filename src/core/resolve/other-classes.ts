// What a class's model says of instances that it was not made for, and of properties that it does not know.
import { type Class, classOf } from '../json/values.js';
import type { ClassModel, FieldModel } from '../model/model.js';
import { isOrmInternal } from '../orms/hook.js';
import { refuseForeign } from './foreign.js';
import type { Resolving } from './records.js';

function perClass<T>(find: (type: Class) => T): (type: Class) => T {
  let known: WeakMap<Class, T> | undefined;
  return (type) => {
    known ??= new WeakMap();
    return known.get(type) ?? (known.set(type, find(type)).get(type) as T);
  };
}

/** Which of `fields` an instance of another class hides. */
export function hiderOf(fields: readonly FieldModel[], resolver: Resolving): ClassModel['hiddenBy'] {
  const hiddenBy = perClass((type) => {
    if (!resolver.options.reading) refuseForeign(type, resolver);
    const { list, hidesOthers, backing } = resolver
      .with({ flags: undefined, probes: undefined })
      .properties(type);
    const hides = (property: string): boolean => {
      const own = list.find((each) => each.property === property);
      if (!own || own.origin === 'instance') return hidesOthers || backing.includes(property);
      return !!(own.hidden || (resolver.options.reading ? own.unread : own.unwritten));
    };
    return new Set(fields.map(({ property }) => property).filter(hides));
  });
  return (type) => {
    const hidden = hiddenBy(type);
    return hidden.size ? hidden : undefined;
  };
}

/** `inherited` are the properties of `base`. A subclass's conversion counts too, since it may mask a value. */
export function additionsFinder(
  base: Class,
  inherited: ReadonlySet<string>,
  resolver: Resolving,
): ClassModel['fieldsAddedBy'] {
  const describe = perClass((type) => {
    const { list, backing, takesOthers } = resolver.with({ probes: undefined }).properties(type);
    const added = list.filter(
      ({ property, hidden, unwritten }) => !hidden && !unwritten && !inherited.has(property),
    );
    const known = new Set([...inherited, ...backing, ...list.map(({ property }) => property)]);
    const converted = resolver.properties(base).list.filter(({ property, facts }) => {
      const own = list.find((each) => each.property === property);
      return own && !own.hidden && !own.unwritten && own.facts.convert?.encode !== facts.convert?.encode;
    });
    const declared = [
      ...added.map(({ property }) => property),
      ...converted.map(({ property }) => `the @Convert of ${property}`),
    ];
    return { declared, known, takesOthers };
  });
  return (instance) => {
    const { declared, known, takesOthers } = describe(classOf(instance));
    const isOther = (key: string): boolean =>
      !known.has(key) && typeof instance[key] !== 'function' && !isOrmInternal(key, instance);
    return takesOthers ? [...declared, ...Object.keys(instance).filter(isOther)] : declared;
  };
}
