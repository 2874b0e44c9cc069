import { type Class, copyFields, type FieldFacts, type Plugin } from '../../index.js';
import {
  accessorOf,
  ancestry,
  classOf,
  decoratedProperties,
  designType,
  lineage,
  makeOptional,
} from '../../internal.js';
import { apiProperties } from '../api-properties.js';

/** The undecorated properties of each `PartialType`. With no initial value, an instance does not show them. */
export const undecoratedOfPartial: WeakMap<Class, readonly string[]> = new WeakMap();

export function undecoratedOf(type: Class): string[] {
  return ancestry(type).flatMap((owner) => undecoratedOfPartial.get(owner) ?? []);
}

/** The properties of a new instance. A class whose constructor needs arguments shows none. */
export function initialValues(
  source: Class,
  keep = (_property: string): boolean => true,
): [string, unknown][] {
  if (lineage(source).some(({ own }) => own.some(({ facts }) => facts.construct))) return [];
  try {
    const entries = Object.entries(new (source as new () => object)());
    return entries.filter(([property, value]) => keep(property) && typeof value !== 'function');
  } catch {
    return [];
  }
}

/**
 * Where the whitelist is off, makes fields of the properties that an instance may not show: those of a `PartialType`,
 * and, as below ES2022, those that only swagger knows of.
 */
export const undecoratedPartialFields: Plugin = {
  name: 'PartialType',
  declare(type, { reading }) {
    if (!reading) return undefined;
    const documented = [...apiProperties(type).keys()].filter((property) => !accessorOf(type, property));
    const fields = new Map<string, FieldFacts>(
      [...undecoratedOf(type), ...documented].map((property) => [property, {}]),
    );
    return fields.size ? { fields, rulesOnly: true } : undefined;
  },
};

/** Stands for the value of a property, on its way from a class to one that is mapped from it. */
class Tracer {
  constructor(readonly source: Class) {}
}

/**
 * The class that each property of one of Nest's mapped types comes from. Its constructor makes an instance of each
 * source, lists that instance's properties, and copies those that it keeps. So for the length of one `new`, listing
 * the properties of a decorated instance fills them with tracers.
 */
function sourcesOf(mapped: Class): [string, Class][] {
  const { getOwnPropertyNames } = Object;
  Object.getOwnPropertyNames = (instance) => {
    const source = classOf(Object(instance));
    if (source !== mapped && Object.getPrototypeOf(instance) === source.prototype) {
      adoptMappedType(source);
      const value = new Tracer(source);
      for (const property of decoratedProperties(source))
        Reflect.defineProperty(instance, property, { value, configurable: true });
    }
    return getOwnPropertyNames(instance);
  };
  try {
    return initialValues(mapped).flatMap(([property, value]): [string, Class][] =>
      value instanceof Tracer ? [[property, value.source]] : [],
    );
  } finally {
    Object.getOwnPropertyNames = getOwnPropertyNames;
  }
}

const examined = new WeakSet<Class>();

/** Gives one of Nest's mapped types, or the one that a class extends, the decorators of its sources. */
export function adoptMappedType(type: Class): void {
  const [base] = ancestry(type);
  if (!base || examined.has(base)) return;
  examined.add(base);
  // Such a class has no method, and its constructor takes nothing.
  if (base.length || Reflect.ownKeys(base.prototype).length > 1 || lineage(base).length) return;
  for (const [property, source] of sourcesOf(base)) {
    copyFields(base, source, (each) => each === property);
    Reflect.defineMetadata('design:type', designType(source, property), base.prototype, property);
    // Nothing else tells a `PartialType` from the others. Under another name its keys stay required.
    if (base.name.startsWith('Partial')) makeOptional(base, property);
  }
}

/** Nest's mapped types carry tagwire's decorators by way of class-validator. This does so where it is not installed. */
export const mappedTypesPlugin: Plugin = {
  name: 'mapped-types',
  declare: (type) => void adoptMappedType(type),
};
