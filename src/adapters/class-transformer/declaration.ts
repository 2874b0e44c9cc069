// What class-transformer's decorators say of a class's fields.
import type { TransformMetadata } from 'class-transformer';
import type { Class, ClassDeclaration, FieldFacts, KnownFields, View } from '../../index.js';
import { accessorOf, ancestry, designType, lineage, ormOf } from '../../internal.js';
import { directionOf, type Exposure, exposureOf, holdsIn } from './exposure.js';
import { namesInstances, plainTypeFor, storedTypeFor, typeFor, withPlainEmptied } from './field-type.js';
import { EXCLUDE_ALL, KEEPS_DEFAULTS, optionsFinder } from './options.js';
import { decorators, refuseOtherCopies, tables } from './storage.js';
import { takesScalars } from './validator-rules.js';

type Step = NonNullable<FieldFacts['transform']>;

/** The storage cannot list the properties that have `@Type` or `@Transform`, so its tables are asked. */
function decoratedProperties(type: Class): Set<string> {
  const properties = ancestry(type).flatMap((owner) =>
    tables().flatMap((table) => [...(table.get(owner)?.keys() ?? [])]),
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
  return typeof descriptorOf(type, property)?.value === 'function' || designType(type, property) === Function;
}

function isEmbedded(type: Class, property: string): boolean {
  return lineage(type).some(({ fields }) => fields.get(property)?.some(({ facts }) => facts.embedded));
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
  const transforms = decorators()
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
  const storage = decorators();
  const metadata = storage.findTypeMetadata(type, property);
  const method = isMethod(type, property);
  const typed = metadata && {
    metadata,
    initial: known.initial(property),
    transformed: false,
    takesScalars: takesScalars(type, property) && namesInstances(metadata),
  };
  if (view.medium === 'storage')
    return method ? undefined : typed ? { type: storedTypeFor(typed, isEmbedded(type, property)) } : {};

  const exposed = exposure.exposed.has(property);
  const { name } = storage.findExposeMetadata(type, property)?.options ?? {};
  const facts: FieldFacts = name ? { name } : {};
  // Where `@Expose` is for writing only, class-transformer reads both the name and the property's own.
  if (name && name !== property && view.reading && !exposed) facts.aliases = [property];
  const written = view.reading ? exposureOf(type, { ...view, reading: false }) : exposure;
  if (view.reading && (method || exposure.hides(property)))
    return { ...facts, ...(written.shows(property) ? { readOnly: true } : { omit: true }) };
  if (exposure.hides(property)) return { ...facts, omit: true };
  const transform = stepFor(type, property, view, exposed);
  // What instances inherit is written only on request, but an ORM's column is written anyway.
  const isColumn = transform && ormOf(type)?.toData && ormOf(type)?.fills?.(property);
  if (!view.reading && !exposed && !isColumn && !known.isDecorated(property) && descriptorOf(type, property))
    return undefined;

  if (exposed) facts.omit = false;
  if (view.reading && written.hides(property)) facts.writeOnly = true;
  if (transform)
    Object.assign(facts, { transform, transformsAbsent: exposed && !view.flags?.includes(KEEPS_DEFAULTS) });
  const isOfClass = metadata && namesInstances(metadata);
  if (!view.reading && view.flags?.includes(EXCLUDE_ALL) && !isOfClass && !known.isDecorated(property)) {
    const declared = typed && typeFor({ ...typed, transformed: !!transform }, view);
    return { ...facts, type: withPlainEmptied(declared), ownsType: true };
  }
  if (!typed) return facts;
  // A field of tagwire's is as strict as its others, and may be embedded.
  const plain = known.isDecorated(property) && !transform && plainTypeFor(typed);
  if (plain) return { ...facts, type: plain };
  return { ...facts, type: typeFor({ ...typed, transformed: !!transform }, view), ownsType: true };
}

/** Where `@Expose` gives several properties one name, each reads that key, and the last one is written. */
function shareKeys(
  type: Class,
  fields: ReadonlyMap<string, FieldFacts>,
  view: View,
  known: KnownFields,
): void {
  const byKey = new Map<string, [string, FieldFacts][]>();
  for (const [property, facts] of fields) {
    const travels = facts.omit === false && (view.reading || facts.name !== undefined);
    if (!travels || known.isDecorated(property)) continue;
    const key = facts.name ?? property;
    byKey.set(key, [...(byKey.get(key) ?? []), [property, facts]]);
  }
  for (const rivals of [...byKey.values()].filter(({ length }) => length > 1)) {
    const written = rivals.findLast(([property]) => accessorOf(type, property)) ?? rivals.at(-1);
    for (const rival of rivals) {
      if (view.reading) rival[1].sharesKey = true;
      else if (rival !== written) rival[1].omit = true;
    }
  }
}

export function declarationFor(type: Class, view: View, known: KnownFields): ClassDeclaration | undefined {
  if (view.medium !== 'storage') refuseOtherCopies(type);
  const exposure = exposureOf(type, view);
  const fields = new Map<string, FieldFacts>();
  for (const property of decoratedProperties(type)) {
    const facts = factsFor(type, property, view, exposure, known);
    if (facts) fields.set(property, facts);
  }
  shareKeys(type, fields, view, known);
  // class-transformer forgets a class's `@Exclude()` in its subclasses, and sends what the parent hid.
  const excluded = ancestry(type).findLast((owner) => decorators().getStrategy(owner) === 'excludeAll');
  // An option of the call reaches every class, and must not turn a Map or an ObjectId into a decorated one.
  const rulesOnly = !fields.size && !excluded;
  const hidesOthers = exposure.exclusive || !!excluded;
  if (!fields.size && !hidesOthers) return undefined;
  return { fields, hidesOthers, rulesOnly, hidingAncestor: exposure.exclusive ? undefined : excluded };
}
