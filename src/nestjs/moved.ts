// Which classes have moved to tagwire.
import type { TypeMetadata } from 'class-transformer';
import type { Class } from '../index.js';
import { ancestry, designType, lineage, registry } from '../internal.js';
import { apiProperties } from './api-properties.js';
import { isKnown } from './classes.js';
import { transformerEntry, validator } from './peers.cjs';

type Table<Entry = unknown> = Map<Class, Map<string | undefined, Entry>>;

let revision = registry.revision;
let known = new WeakMap<Class, boolean>();

/** The properties that have a decorator of class-transformer's. `undefined` stands for the class itself. */
function transformedProperties(type: Class): (string | undefined)[] {
  const storage = transformerEntry?.liveStorage() ?? {};
  const tables = Object.entries<Table>(storage).filter(([name]) => name.endsWith('Metadatas'));
  return ancestry(type).flatMap((owner) =>
    tables.flatMap(([, table]) => [...(table.get(owner)?.keys() ?? [])]),
  );
}

/** What `@Type` says that a property holds. */
function typesOf(type: Class, property: string): unknown[] {
  // The storage's own look-up would keep the class alive.
  const table: Table<TypeMetadata> | undefined =
    transformerEntry && Reflect.get(transformerEntry.liveStorage(), '_typeMetadatas');
  const metadata = ancestry(type)
    .map((owner) => table?.get(owner)?.get(property))
    .findLast(Boolean);
  const subtypes = metadata?.options?.discriminator?.subTypes.map(({ value }) => value) ?? [];
  try {
    return [metadata?.typeFunction?.({ newObject: {}, object: {}, property }), ...subtypes];
  } catch {
    // The function chooses by the data.
    return subtypes;
  }
}

function heldClasses(type: Class): Class[] {
  const rules = validator?.getMetadataStorage().getTargetValidationMetadatas(type, '', true, false) ?? [];
  const properties = new Set([
    ...transformedProperties(type),
    ...rules.map(({ propertyName }) => propertyName),
    ...apiProperties(type).keys(),
  ]);
  return [...properties]
    .flatMap((property) => (property ? [designType(type, property), ...typesOf(type, property)] : []))
    .filter(isKnown);
}

/** Whether a class, a parent, or a class that it is declared to hold has a decorator of tagwire's. */
export function isMoved(type: unknown): type is Class {
  if (!isKnown(type)) return false;
  if (revision !== registry.revision) {
    revision = registry.revision;
    known = new WeakMap();
  }
  let moved = known.get(type);
  if (moved === undefined) {
    const reached = new Set([type]);
    for (const each of reached) for (const held of heldClasses(each)) reached.add(held);
    moved = [...reached].some((each) => lineage(each).length > 0);
    known.set(type, moved);
  }
  return moved;
}

/** Whether a class may hide something, by tagwire's decorators or class-transformer's. */
export function mayHide(type: Class): boolean {
  return isMoved(type) || (isKnown(type) && transformedProperties(type).length > 0);
}
