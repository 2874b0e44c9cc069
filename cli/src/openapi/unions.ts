// How the objects of a union are told apart: by a tag, by their keys, or not at all.
import type { Scalar } from '../description.js';
import type { Rules } from '../support/rules.js';
import { defaultOf } from './defaults.js';
import { isObject, type Node } from './document.js';
import type { ObjectShape, Property } from './objects.js';
import type { Variant } from './shapes.js';
import type { Translator } from './translator.js';

export interface ByTag {
  readonly key: string;
  /** The tags of each member. */
  readonly tags: readonly (readonly Scalar[])[];
  readonly defaultTag?: Scalar;
}

export interface ByKeys {
  /** Whether an object can fit two members at once. */
  readonly mayOverlap: boolean;
  /** A rule that refuses such an object, if one can. */
  readonly exclusion?: Rules;
}

/** The values that a property may have, if they are few. */
export function valuesOf(property: Property | undefined, { shapes }: Translator): Scalar[] | undefined {
  if (!property || property.direction) return undefined;
  const { variants, allowsNull } = shapes.of(property.schemas);
  const values = variants.flatMap((variant) => variant.values);
  const areScalars =
    variants.every(({ sort }) => sort === 'enum') && values.every((value) => typeof value !== 'object');
  return areScalars && values.length && !allowsNull ? (values as Scalar[]) : undefined;
}

export function areDistinct(tags: readonly (readonly Scalar[] | undefined)[]): tags is Scalar[][] {
  const all = tags.flatMap((each) => each ?? []);
  const isEven = all.every((tag) => typeof tag === typeof all[0]);
  return tags.every((each) => each?.length) && isEven && new Set(all).size === all.length;
}

/** A key that has other values in each member. One member may leave it out, if it has a default there. */
function byConstants(
  key: string,
  members: readonly ObjectShape[],
  translator: Translator,
): ByTag | undefined {
  const properties = members.map((member) => member.properties.get(key));
  const tags = properties.map((property) => valuesOf(property, translator));
  if (!areDistinct(tags)) return undefined;
  const [lenient, another] = properties.filter((property) => !property?.isRequired) as Property[];
  if (!lenient) return { key, tags };
  const defaultTag = defaultOf(translator, lenient.schemas) as Scalar | undefined;
  return another || defaultTag === undefined ? undefined : { key, tags, defaultTag };
}

export function mappingOf(holder: Node, { document, names }: Translator): { tag: string; target?: Node }[] {
  const { mapping } = holder.data.discriminator as Record<string, unknown>;
  return Object.entries(isObject(mapping) ? mapping : {}).map(([tag, reference]) => {
    return {
      tag,
      target: names.schemaCalled(`${reference}`) ?? document.follow(reference, holder, 'discriminator'),
    };
  });
}

/** The tags that a discriminator gives each member: those of its mapping, or else the name of the member's schema. */
function mappedTags(holder: Node, variants: readonly Variant[], translator: Translator): string[][] {
  const { document, names } = translator;
  const entries = mappingOf(holder, translator);
  return variants.map(({ taken }) => {
    const own = taken.flatMap(([, branch]) => [
      document.target(branch) ?? branch,
      ...document.schemas(branch, 'allOf', 'array').flatMap(([, part]) => document.target(part) ?? []),
    ]);
    const mapped = entries.filter(({ target }) => target && own.includes(target)).map(({ tag }) => tag);
    return mapped.length ? mapped : own.flatMap((schema) => names.of(schema)?.name ?? []).slice(0, 1);
  });
}

function discriminatorOf(variants: readonly Variant[]): { holder: Node; key: string } | undefined {
  for (const holder of variants[0]?.parts ?? []) {
    const { discriminator } = holder.data;
    const key = isObject(discriminator) ? discriminator.propertyName : undefined;
    if (typeof key === 'string' && variants.every(({ parts }) => parts.includes(holder)))
      return { holder, key };
  }
  return undefined;
}

/** A tag that follows from the members' own schemas. */
export function provenTag(variants: readonly Variant[], translator: Translator): ByTag | undefined {
  const members = variants.map((variant) => translator.objects.of(variant));
  const keys = [discriminatorOf(variants)?.key ?? [], ...(members[0]?.properties.keys() ?? [])].flat();
  for (const key of keys) {
    const tag = byConstants(key, members, translator);
    if (tag) return tag;
  }
  return undefined;
}

/** The tag that a discriminator names, although the members' schemas do not require it, or allow other values. */
export function declaredTag(variants: readonly Variant[], translator: Translator): ByTag | undefined {
  const discriminator = discriminatorOf(variants);
  if (!discriminator) return undefined;
  const { holder, key } = discriminator;
  const properties = variants.map((variant) => translator.objects.of(variant).properties.get(key));
  if (properties.some((property) => property?.direction)) return undefined;
  const constants = properties.map((property) => valuesOf(property, translator));
  const mapped = (): Scalar[][] =>
    mappedTags(holder, variants, translator).map((tags, index) => {
      const allowed = constants[index];
      const named = allowed?.filter((value) => tags.includes(`${value}`));
      return allowed ? (named?.length ? named : allowed) : tags;
    });
  const tags = areDistinct(constants) ? constants : mapped();
  const isText = (property: Property | undefined, index: number): boolean =>
    !!constants[index] ||
    !property ||
    translator.shapes.of(property.schemas).variants.some(({ sort }) => sort === 'string' || sort === 'any');
  if (!areDistinct(tags) || !properties.every(isText)) return undefined;
  const lenient = tags.filter((_, index) => !properties[index]?.isRequired);
  return {
    key,
    tags,
    defaultTag: lenient.length === 1 && lenient[0]?.length === 1 ? lenient[0][0] : undefined,
  };
}

/** Whether `t.oneOf` picks the right class for any object that has only the keys that its member declares. */
export function toldByKeys(variants: readonly Variant[], translator: Translator): ByKeys | undefined {
  const members = variants.map((variant) => {
    const { properties, rest } = translator.objects.of(variant);
    const required = [...properties].filter(([, { isRequired, direction }]) => isRequired && !direction);
    // A nullable field is not required in writing.
    const marks = required.filter(([, { schemas }]) => !translator.shapes.of(schemas).allowsNull);
    const literals = marks.flatMap(([key, property]) => {
      const values = valuesOf(property, translator);
      return values?.length === 1 ? [[key, values[0]] as const] : [];
    });
    // `t.oneOf` looks for every literal of a class that no key of its own speaks for.
    const hasLooseLiteral = [...properties.values()].some(({ isRequired, schemas }) => {
      return !isRequired && translator.shapes.of(schemas).variants.every(({ sort }) => sort === 'enum');
    });
    return {
      properties,
      isClosed: !rest && !hasLooseLiteral,
      required: required.map(([key]) => key),
      marks: marks.map(([key]) => key),
      literals: new Map(literals),
    };
  });
  type Member = (typeof members)[number];
  const tells = (a: Member, b: Member): boolean => a.marks.some((key) => !b.properties.has(key));
  const contradict = (a: Member, b: Member): boolean =>
    [...a.literals].some(([key, value]) => (b.literals.get(key) ?? value) !== value);

  let mayOverlap = false;
  let areAllByKeys = true;
  for (const [index, a] of members.entries())
    for (const b of members.slice(0, index)) {
      const isMutual = tells(a, b) && tells(b, a);
      areAllByKeys &&= isMutual;
      if (contradict(a, b) || (b.isClosed && tells(a, b)) || (a.isClosed && tells(b, a))) continue;
      if (!isMutual) return undefined;
      mayOverlap = true;
    }
  return {
    mayOverlap,
    exclusion: areAllByKeys ? { oneOf: members.map(({ required }) => ({ required })) } : undefined,
  };
}
