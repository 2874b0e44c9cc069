// `@Type` with a discriminator. Unlike `t.union`, it takes an unknown or missing tag for the base class.
import type { TypeOptions } from 'class-transformer';
import {
  type Class,
  type ClassKind,
  deriveKind,
  FAILED,
  type JsonSchema,
  type Kind,
  type Site,
  type View,
} from '../../index.js';
import { getData, lenientUnionKind, mergeWith, type Properties } from '../../internal.js';
import { exposureOf } from './exposure.js';
import { isWalked, itemKind, writingKind } from './item.js';

interface Discriminator {
  readonly key: string;
  /** Whether the instance gets the tag. */
  readonly keeps: boolean;
}

/** Reads a member, which gets its tag only under `keepDiscriminatorProperty`, or in a field that requires it. */
function readingKind(kind: ClassKind, name: unknown, { key, keeps }: Discriminator, showsTag: boolean): Kind {
  function read(data: unknown, step: (data: unknown) => unknown): unknown {
    const tag = isWalked(data) ? getData(data, key) : undefined;
    if (tag === undefined) return step(data);
    const field = kind.plan().leaves.find(({ keys }) => keys.includes(key));
    if (field) return step(keeps || field.required ? data : { ...(data as Properties), [key]: undefined });
    const instance = step(data);
    if (keeps && showsTag && typeof tag !== 'object' && instance !== FAILED)
      Reflect.set(instance as object, key, name ?? tag);
    return instance;
  }
  return deriveKind(kind, {
    decode: (data, run) => read(data, (given) => kind.decode(given, run)),
    merge(current, data, run, undo) {
      const held = isWalked(current) && current.constructor === kind.type ? current : undefined;
      return read(data, (given) => mergeWith(kind, held, given, run, undo));
    },
  });
}

export function discriminatedKind(base: Class, options: TypeOptions, view: View, site: Site): Kind {
  const { property: key, subTypes } = options.discriminator as NonNullable<TypeOptions['discriminator']>;
  const discriminator = { key, keeps: !!options.keepDiscriminatorProperty };

  /** `described` is the class with its tag, for the schema. */
  function memberOf(
    type: Class,
    name: unknown,
    schema: JsonSchema,
  ): { kind: Kind; described: Kind; writesTag: boolean } {
    const showsTag = exposureOf(type, view).shows(key);
    const tag = { key, schema, fallback: name === undefined };
    const described = site.classKind(type, site.reading || showsTag ? { tag } : undefined);
    const kind = site.reading
      ? readingKind(described, name, discriminator, showsTag)
      : writingKind(type, site.resolve(type), site);
    return { kind, described, writesTag: showsTag };
  }

  const members = subTypes.map(({ value: type, name: tag }) => ({
    type,
    tag,
    ...memberOf(type, tag, { type: typeof tag, enum: [tag] }),
  }));
  const knownTag = { enum: members.map(({ tag }) => tag) };
  const readsBase = site.reading && (base as unknown) !== Object;
  const other = readsBase ? memberOf(base, undefined, { not: knownTag }).kind : itemKind(base, view, site);

  return lenientUnionKind(key, members, {
    other,
    tagsAsText: view.medium === 'query',
    schema(context) {
      const tagged = { required: [key], properties: { [key]: knownTag } };
      const rest = readsBase ? other.schema(context) : { allOf: [other.schema(context)], not: tagged };
      return { anyOf: [...members.map(({ described }) => described.schema(context)), rest] };
    },
  });
}
