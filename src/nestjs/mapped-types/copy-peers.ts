// Carrying other libraries' decorators from a class to one that is mapped from it.
import type { Class } from '../../index.js';
import { ancestry } from '../../internal.js';
import {
  API_FACTORY,
  API_HIDDEN,
  API_PROPERTIES,
  API_PROPERTY,
  type ApiOptions,
  inferredProperties,
  isHiddenFromApi,
  recordedProperties,
} from '../api-properties.js';
import { rulesOf } from '../classes.js';
import { transformerEntry, validator } from '../peers.cjs';

export interface Mapping {
  readonly target: Class;
  readonly source: Class;
  keep(property: string): boolean;
  /** Whether every field becomes optional. */
  readonly partial: boolean;
}

/** One of class-transformer's private tables of decorators, by class and property. */
type Table = Map<object, Map<string | undefined, unknown>>;
type Transform = { transformFn(parameters: { value: unknown }): unknown };

/** Copies class-validator's rules, and gives the properties that have any. */
export function copyRules({ target, source, keep }: Mapping): string[] {
  const rules = rulesOf(source).filter((rule) => keep(rule.propertyName));
  for (const rule of rules)
    validator?.getMetadataStorage().addValidationMetadata({ ...rule, target } as never);
  return rules.map(({ propertyName }) => propertyName);
}

/** `@Transform` also runs for an absent key, and so could invent a value for it. */
function onlyIfPresent(entry: Transform): Transform {
  return {
    ...entry,
    transformFn: (given) => (given.value === undefined ? undefined : entry.transformFn(given)),
  };
}

/** Copies class-transformer's decorators, and gives the properties that have any. */
export function copyTransforms({ target, source, keep, partial }: Mapping): string[] {
  const properties: string[] = [];
  for (const name of ['_typeMetadatas', '_transformMetadatas', '_exposeMetadatas', '_excludeMetadatas']) {
    const table: Table | undefined = transformerEntry && Reflect.get(transformerEntry.liveStorage(), name);
    const copies = table?.get(target) ?? new Map();
    for (const owner of ancestry(source)) {
      for (const [property, entry] of table?.get(owner) ?? []) {
        // With no property it is the class's own decorator.
        if (property !== undefined && !keep(property)) continue;
        if (property !== undefined) properties.push(property);
        if (Array.isArray(entry)) {
          const steps = entry.map((step) => ({ ...(partial ? onlyIfPresent(step) : step), target }));
          copies.set(property, [...(copies.get(property) ?? []), ...steps]);
        } else copies.set(property, { ...(entry as object), target });
      }
    }
    if (copies.size) table?.set(target, copies);
  }
  return properties;
}

function mapNotes({ keep, partial }: Mapping, notes: [string, ApiOptions][]): [string, ApiOptions][] {
  const changes = partial && { required: false, default: undefined };
  return notes.filter(([property]) => keep(property)).map(([key, note]) => [key, { ...note, ...changes }]);
}

/** Hands on what the Nest CLI's plugin says. It is asked late, since under SWC it is loaded after the classes. */
export function copyInferredProperties(mapping: Mapping): void {
  const { target, source } = mapping;
  const earlier: (() => object) | undefined = Reflect.get(target, API_FACTORY);
  Reflect.set(target, API_FACTORY, () => ({
    ...earlier?.(),
    ...Object.fromEntries(mapNotes(mapping, inferredProperties(source))),
  }));
}

/** Copies `@ApiProperty`, and gives the properties that have it. */
export function copyApiProperties(mapping: Mapping): string[] {
  const { prototype } = mapping.target;
  const kept = mapNotes(mapping, recordedProperties(mapping.source));
  for (const [property, options] of kept) Reflect.defineMetadata(API_PROPERTY, options, prototype, property);
  const listed = [
    ...(Reflect.getMetadata(API_PROPERTIES, prototype) ?? []),
    ...kept.map(([key]) => `:${key}`),
  ];
  if (listed.length) Reflect.defineMetadata(API_PROPERTIES, [...new Set(listed)], prototype);
  return kept.map(([property]) => property);
}

export function copyApiHiding({ target, source }: Mapping, property: string): void {
  if (isHiddenFromApi(source, property)) Reflect.defineMetadata(API_HIDDEN, true, target.prototype, property);
}
