// What class-transformer's decorators say of a class's fields.
import type { TransformMetadata } from 'class-transformer';
import type { Class, ClassDeclaration, FieldFacts, KnownFields, View } from '../../index.js';

import { directionOf, type Exposure, exposureOf, holdsIn } from './exposure.js';
import { plainTypeFor, storedTypeFor, typeFor } from './field-type.js';
import { optionsFinder } from './options.js';
import { liveStorage } from './storage.js';

type Step = NonNullable<FieldFacts['transform']>;

/** The storage cannot list the properties that have `@Type` or `@Transform`, so its tables are asked. */
function decoratedProperties(type: Class): Set<string> {
  const tables = Object.entries(liveStorage()).filter(([name]) => name.endsWith('Metadatas'));
  const lineage: Class[] = [];
  for (let owner = type; owner?.prototype; owner = Object.getPrototypeOf(owner)) lineage.unshift(owner);
  const properties = lineage.flatMap((owner) =>
    tables.flatMap(([, table]) => [...(table.get(owner)?.keys() ?? [])]),
  );
  return new Set(properties.filter((property) => typeof property === 'string'));
}

function descriptorOf(type: Class, property: string): PropertyDescriptor | undefined {
  for (let prototype = type.prototype; prototype && prototype !== Object.prototype; ) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, property);
    if (descriptor) return descriptor;
    prototype = Object.getPrototypeOf(prototype);
  }
  return undefined;
}

function isMethod(type: Class, property: string): boolean {
  return (
    typeof descriptorOf(type, property)?.value === 'function' ||
    Reflect.getMetadata('design:type', type.prototype, property) === Function
  );
}

function chain(transforms: readonly TransformMetadata[], key: string, view: View): Step {
  const type = directionOf(view);
  const optionsOf = optionsFinder(view);
  return (given, { owner: obj, context }) => {
    const options = optionsOf(context);
    let value = given;
    for (const { transformFn } of transforms) value = transformFn({ value, key, obj, type, options });
    return value;
  };
}

function stepFor(type: Class, property: string, view: View, exposed: boolean): Step | undefined {
  const transforms = liveStorage()
    .findTransformMetadatas(type, property, directionOf(view))
    .filter(({ options }) => holdsIn(options, view));
  const step = chain(transforms, property, view);
  if (!view.reading && isMethod(type, property)) {
    return (_, info) => {
      const method = info.owner[property];
      const value = step(method, info);
      return value === method && typeof method === 'function' ? method.call(info.owner) : value;
    };
  }
  if (!transforms.length) return undefined;
  if (view.reading || exposed) return step;
  return (value, info) =>
    value === undefined && !Object.hasOwn(info.owner, property) ? value : step(value, info);
}

function factsFor(
  type: Class,
  property: string,
  view: View,
  exposure: Exposure,
  known: KnownFields,
): FieldFacts | undefined {
  const storage = liveStorage();
  const metadata = storage.findTypeMetadata(type, property);
  const method = isMethod(type, property);
  const typed = metadata && { metadata, initial: known.initial(property), transformed: false };
  if (view.medium === 'storage') return method ? undefined : typed ? { type: storedTypeFor(typed) } : {};

  const exposed = exposure.exposed.has(property);
  const { name } = storage.findExposeMetadata(type, property)?.options ?? {};
  const facts: FieldFacts = name ? { name } : {};
  // Where `@Expose` is for writing only, class-transformer reads both the name and the property's own.
  if (name && name !== property && view.reading && !exposed) facts.aliases = [property];
  const written = view.reading ? exposureOf(type, { ...view, reading: false }) : exposure;
  if (view.reading && (method || exposure.hides(property)))
    return { ...facts, ...(written.shows(property) ? { readOnly: true } : { omit: true }) };
  if (exposure.hides(property)) return { ...facts, omit: true };
  // What instances inherit is written only on request.
  if (!view.reading && !exposed && !known.isDecorated(property) && descriptorOf(type, property))
    return undefined;

  if (exposed) facts.omit = false;
  if (view.reading && written.hides(property)) facts.writeOnly = true;
  const transform = stepFor(type, property, view, exposed);
  if (transform) Object.assign(facts, { transform, transformsAbsent: exposed });
  if (!typed) return facts;
  // A field of tagwire's is as strict as its others, and may be embedded.
  const plain = known.isDecorated(property) && !transform && plainTypeFor(typed);
  if (plain) return { ...facts, type: plain };
  return { ...facts, type: typeFor({ ...typed, transformed: !!transform }, view), ownsType: true };
}

export function declarationFor(type: Class, view: View, known: KnownFields): ClassDeclaration | undefined {
  const exposure = exposureOf(type, view);
  const fields = new Map<string, FieldFacts>();
  for (const property of decoratedProperties(type)) {
    const facts = factsFor(type, property, view, exposure, known);
    if (facts) fields.set(property, facts);
  }
  if (!fields.size && !exposure.exclusive) return undefined;
  // An option of the call reaches every class, and must not turn a Map or an ObjectId into a decorated one.
  const rulesOnly = !fields.size && liveStorage().getStrategy(type) !== 'excludeAll';
  return { fields, hidesOthers: exposure.exclusive, rulesOnly };
}
