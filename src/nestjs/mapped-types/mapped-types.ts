// Classes made from other classes, with the decorators of tagwire, class-validator, class-transformer and swagger.
import type { TransformMetadata } from 'class-transformer';
import { type Class, copyFields } from '../../index.js';
import { decoratedProperties, designType, makeOptional } from '../../internal.js';
import { copyApiProperties } from '../api-properties.js';
import {
  isKnown,
  rulesOf,
  TRANSFORMER_TABLES,
  transformedProperties,
  transformerEntries,
  transformerTable,
} from '../classes.js';
import { validator } from '../peers.cjs';
import { initialValues, undecoratedOf, undecoratedOfPartial } from './plugins.js';

/** A class, even one whose constructor is private. */
type Source<T = object> = Class<T> | (NewableFunction & { readonly prototype: T });

/** A class to extend, or to use as it is. */
export type MappedClass<T> = new () => T;

/** The properties of `T` that are not methods, which a mapped class does not have. */
export type FieldsOf<T> = {
  [Key in keyof T as T[Key] extends (...parameters: never[]) => unknown
    ? 0 extends 1 & T[Key]
      ? Key
      : never
    : Key]: T[Key];
};

/** The fields of all of these classes. */
export type FieldsOfAll<Classes> = Classes extends readonly [Source<infer First>, ...infer Others]
  ? FieldsOf<First> & FieldsOfAll<Others>
  : unknown;

/** The options of `PartialType`. */
export interface PartialTypeOptions {
  /** `true` also accepts `null` for every field that has a class-validator rule, as Nest's own `PartialType` does. */
  skipNullProperties?: boolean;
}

interface Mapping {
  readonly target: Class;
  readonly source: Class;
  keep(property: string): boolean;
  /** Set if every field becomes optional. */
  readonly partial: PartialTypeOptions | undefined;
}

/** `@Transform` also runs for an absent key, and so could invent a value for it. */
function onlyIfPresent(entry: TransformMetadata): TransformMetadata {
  return {
    ...entry,
    transformFn: (given) => (given.value === undefined ? undefined : entry.transformFn(given)),
  };
}

function copyTransformerDecorators({ target, source, keep, partial }: Mapping): void {
  for (const name of TRANSFORMER_TABLES) {
    const copies = transformerTable(name).get(target) ?? new Map();
    for (const [property, entry] of transformerEntries<object>(name, source)) {
      if (property !== undefined && !keep(property)) continue;
      const steps =
        Array.isArray(entry) && entry.map((step) => ({ ...(partial ? onlyIfPresent(step) : step), target }));
      copies.set(property, steps ? [...(copies.get(property) ?? []), ...steps] : { ...entry, target });
    }
    if (copies.size) transformerTable(name).set(target, copies);
  }
}

/** The type that the source's field has from the compiler or, which a partial class lacks, from its initial value. */
function copyDesignType({ target, source, partial }: Mapping, property: string, initial: unknown): void {
  const designed = designType(source, property);
  const shown = initial === undefined || initial === null ? undefined : Object(initial).constructor;
  const isTelling =
    typeof initial !== 'object' ||
    shown === Date ||
    shown === Array ||
    (shown && ('isDateTime' in shown || decoratedProperties(shown).length > 0));
  const type = partial && !isKnown(designed) && isTelling ? (shown ?? designed) : designed;
  if (type) Reflect.defineMetadata('design:type', type, target.prototype, property);
}

function copyAll(mapping: Mapping): void {
  const { target, source, keep, partial } = mapping;
  const rules = rulesOf(source).filter(({ propertyName }) => keep(propertyName));
  copyFields(target, source, keep);
  copyTransformerDecorators(mapping);
  for (const rule of rules)
    validator?.getMetadataStorage().addValidationMetadata({ ...rule, target } as never);
  const decorated = decoratedProperties(source).filter(keep);
  const ruled = new Set(rules.map(({ propertyName }) => propertyName));
  const transformed = transformedProperties(source)
    .flatMap((each) => each ?? [])
    .filter(keep);
  const declared = new Set([...decorated, ...ruled, ...transformed]);
  const initial = new Map(initialValues(source, keep));
  const inherited = undecoratedOf(source).filter(keep);
  const known = [...declared, ...initial.keys(), ...inherited];
  for (const property of new Set([...known, ...copyApiProperties(target, source, keep, !!partial, known)]))
    copyDesignType(mapping, property, initial.get(property));
  const undecorated = partial ? [...initial.keys()].filter((property) => !declared.has(property)) : [];
  undecoratedOfPartial.set(target, [...undecoratedOf(target), ...inherited, ...undecorated]);
  if (!partial) return;

  for (const property of decorated) makeOptional(target, property);
  const condition = partial.skipNullProperties
    ? validator?.IsOptional({ always: true })
    : validator?.ValidateIf((_owner, value) => value !== undefined, {
        always: true,
        context: { skipsAbsent: true },
      });
  for (const property of ruled) condition?.(target.prototype, property);
}

function mappedClass<T>(
  name: string,
  given: readonly Source[],
  keep: Mapping['keep'],
  partial?: PartialTypeOptions,
): MappedClass<T> {
  const sources = given as readonly Class[];
  const target = class {
    constructor() {
      for (const source of partial ? [] : sources) {
        for (const [property, value] of initialValues(source, keep)) {
          if (Reflect.get(this, property) === undefined) Reflect.set(this, property, value);
        }
      }
    }
  };
  Object.defineProperty(target, 'name', { value: name });
  for (const source of sources) copyAll({ target, source, keep, partial });
  return target as MappedClass<T>;
}

/** A class with every field optional. An absent key stays absent: it gets no initial value and no `null`. */
export function PartialType<T extends object>(
  source: Source<T>,
  options: PartialTypeOptions = {},
): MappedClass<Partial<FieldsOf<T>>> {
  return mappedClass(`Partial${source.name}`, [source], () => true, options);
}

/** A class with only these fields. */
export function PickType<T extends object, Key extends keyof T>(
  source: Source<T>,
  keys: readonly Key[],
): MappedClass<FieldsOf<Pick<T, Key>>> {
  return mappedClass(`Pick${source.name}`, [source], (property) => keys.map(String).includes(property));
}

/** A class with all but these fields. */
export function OmitType<T extends object, Key extends keyof T>(
  source: Source<T>,
  keys: readonly Key[],
): MappedClass<FieldsOf<Omit<T, Key>>> {
  return mappedClass(`Omit${source.name}`, [source], (property) => !keys.map(String).includes(property));
}

/** A class with the fields of all of these. */
export function IntersectionType<Classes extends Source[]>(
  ...sources: Classes
): MappedClass<FieldsOfAll<Classes>> {
  return mappedClass(sources.map(({ name }) => name).join('And'), sources, () => true);
}
