// The members of a union, as the types that `t.oneOf` can choose between.
import type { Type } from '../description.js';
import { JSON_VALUE } from '../leaves.js';
import { pascalCase } from '../names.js';
import type { Node } from './document.js';
import { contestedScalars } from './exclusion.js';
import type { Sort } from './keywords.js';
import { checked } from './scalars.js';
import { hasOneOf, isWithin, type Shape, sortOf, sortsOf, type Union, type Variant } from './shapes.js';
import type { Translator } from './translator.js';
import { declaredTag, provenTag, toldByKeys } from './unions.js';

/** The outermost union in which some variants part ways. */
function unionBetween([first, ...others]: readonly Variant[]): Union {
  const { taken } = first as Variant;
  const parting = taken.find(([, branch], depth) =>
    others.some((other) => other.taken[depth]?.[1] !== branch),
  );
  return ((parting ?? taken[0]) as Variant['taken'][number])[0];
}

function scalarsOf(
  translator: Translator,
  shape: Shape,
  variants: readonly Variant[],
  hint: string,
  defined: Node | undefined,
): Type[] {
  const contested = contestedScalars(shape, translator.shapes, translator.document);
  const isFree = (sort: Sort): boolean => !isWithin(sort, [...contested.keys()]);
  const types = variants.flatMap((variant) => {
    const sorts = sortsOf(variant);
    if (sorts.every(isFree)) return [translator.variantOf(variant, hint, false, defined)];
    return [{ kind: 'enum', values: variant.values.filter((value) => isFree(sortOf(value))) } as Type];
  });
  types.push(...contested.values());
  const values = [...new Set(types.flatMap((type) => (type.kind === 'enum' ? type.values : [])))];
  const others = new Set(types.filter(({ kind }) => kind !== 'enum'));
  return [...(values.length ? [{ kind: 'enum', values } as const] : []), ...others];
}

function objectsOf(
  translator: Translator,
  shape: Shape,
  variants: readonly Variant[],
  hint: string,
  objectHint: string,
): Type[] {
  const classAt = (index: number, tag?: unknown): Type => {
    const variant = variants[index] as Variant;
    const title = variant.taken.at(-1)?.[1].data.title;
    const label = pascalCase(
      typeof tag === 'string' ? tag : typeof title === 'string' && title.length <= 40 ? title : '',
    );
    return translator.classOf(variant, hint + (label || `Option${index + 1}`));
  };
  const proven = provenTag(variants, translator);
  const declared = proven ? undefined : declaredTag(variants, translator);
  const byKeys =
    proven || !variants.every((variant) => translator.isClass(variant))
      ? undefined
      : toldByKeys(variants, translator);
  // Keys tell better than a tag that need not be there.
  const isRequired = (key: string): boolean =>
    variants.every((variant) => translator.objects.of(variant).properties.get(key)?.isRequired);
  const byTag = proven ?? (declared && (!byKeys || isRequired(declared.key)) ? declared : undefined);
  if (byTag) {
    const members = byTag.tags.flatMap((tags, index) => {
      const member = classAt(index, tags[0]);
      return tags.map((tag) => [tag, member] as const);
    });
    return [{ kind: 'union', tag: byTag.key, members, defaultTag: byTag.defaultTag }];
  }

  const union = unionBetween(variants);
  if (byKeys) {
    const members = variants.map((_, index) => classAt(index));
    if (!byKeys.mayOverlap || !hasOneOf(variants)) return members;
    if (byKeys.exclusion && variants.every(({ taken }) => taken.length === 1))
      return [checked({ kind: 'oneOf', members }, byKeys.exclusion)];
    translator.noteUnion(union, 'is read as an anyOf, so an object may fit two members');
    return members;
  }

  // What all members share can still be declared.
  const parts = shape.parts.filter((part) => !('unevaluatedProperties' in part.data));
  const shared: Variant = { sort: 'object', parts, taken: [], values: [] };
  const hasShared = translator.isClass(shared);
  translator.noteUnion(
    union,
    `cannot tell its objects apart, so ${hasShared ? 'only the keys that they share are checked' : 'they are read as any JSON'}`,
  );
  return [hasShared ? translator.unnamedClass(shared, objectHint) : { kind: 'record', inner: JSON_VALUE }];
}

/** The members of a `t.oneOf`, which has at most one for arrays. */
export function membersOf(
  translator: Translator,
  shape: Shape,
  variants: readonly Variant[],
  hint: string,
  defined: Node | undefined,
): Type[] {
  const ofSorts = (...sorts: string[]): Variant[] => variants.filter(({ sort }) => sorts.includes(sort));
  const arrays = ofSorts('array');
  const objects = ofSorts('object');
  const members = scalarsOf(
    translator,
    shape,
    ofSorts('enum', 'string', 'integer', 'number', 'boolean'),
    hint,
    defined,
  );
  const containers = shape.variants.filter(({ sort }) => sort === 'array' || sort === 'object');
  if (containers.length > arrays.length + objects.length && hasOneOf(containers))
    translator.noteUnion(unionBetween(containers), 'has one member twice, and is read as an anyOf');
  if (arrays.length > 1) {
    translator.noteUnion(unionBetween(arrays), 'has several arrays, so their items are read as any JSON');
    members.push({ kind: 'list', inner: JSON_VALUE });
  } else members.push(...arrays.map((array) => translator.variantOf(array, hint, false, defined)));
  // The union's own name may be taken by its alias.
  const objectHint = defined ? `${hint}Object` : hint;
  if (objects.length > 1) members.push(...objectsOf(translator, shape, objects, hint, objectHint));
  else members.push(...objects.map((object) => translator.variantOf(object, objectHint, false, defined)));
  return members;
}
