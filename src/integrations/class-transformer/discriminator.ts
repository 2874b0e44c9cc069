// `@Type` with a discriminator. Unlike `t.union`, it takes an unknown or missing tag for the base class.
import type { TypeOptions } from 'class-transformer';
import { type Class, FAILED, type JsonSchema, type Kind, type Site, type View } from '../../index.js';
import { isPlain, type Properties } from '../../internal.js';
import { exposureOf } from './exposure.js';
import { isWalked, itemKind, writingKind } from './item.js';

type ClassKind = ReturnType<Site['classKind']>;

interface Member {
  readonly type: Class;
  readonly name: unknown;
  /** Its class, described with the tag. */
  readonly tagged: ClassKind;
  readonly kind: Kind;
  /** Whether its class lets the tag travel. */
  readonly showsTag: boolean;
}

export function discriminatedKind(base: Class, options: TypeOptions, view: View, site: Site): Kind {
  const { property: key, subTypes } = options.discriminator as NonNullable<TypeOptions['discriminator']>;
  function member(type: Class, name: unknown, schema: JsonSchema): Member {
    const showsTag = exposureOf(type, view).shows(key);
    const tag = { key, schema, fallback: name === undefined };
    const tagged = site.classKind(type, site.reading || showsTag ? { tag } : undefined);
    return {
      type,
      name,
      tagged,
      showsTag,
      kind: site.reading ? tagged : writingKind(type, site.resolve(type), site),
    };
  }
  const members = subTypes.map(({ value, name }) => member(value, name, { type: typeof name, enum: [name] }));
  const unknownTag = { not: { enum: members.map(({ name }) => name) } };
  const readBase =
    site.reading && (base as unknown) !== Object ? member(base, undefined, unknownTag) : undefined;
  const other = readBase?.kind ?? itemKind(base, view, site);

  const tagOf = (value: unknown): unknown => (isWalked(value) ? value[key] : undefined);
  // In a query, a tag that is a number comes as text.
  const named = (tag: unknown): Member | undefined =>
    members.find(({ name }) => name === tag || (view.medium === 'query' && `${name}` === tag));

  function read(data: unknown, step: (kind: Kind, data: unknown) => unknown, held?: Member): unknown {
    const tag = tagOf(data);
    const found = (tag === undefined ? held : named(tag)) ?? readBase;
    if (!found || tag === undefined) return step(found?.kind ?? other, data);
    const field = found.tagged.plan().leaves.find(({ keys }) => keys.includes(key));
    if (field && !field.required && !options.keepDiscriminatorProperty)
      return step(found.kind, { ...(data as Properties), [key]: undefined });
    const instance = step(found.kind, data);
    const keeps = options.keepDiscriminatorProperty && !field && found.showsTag && typeof tag !== 'object';
    if (keeps && instance !== FAILED) Reflect.set(instance as object, key, found.name ?? tag);
    return instance;
  }

  /** The member of a value's class or of its nearest ancestor, or else the one that its tag names. */
  function memberOf(value: unknown): Member | undefined {
    if (!isWalked(value)) return undefined;
    for (
      let prototype = Object.getPrototypeOf(value);
      prototype;
      prototype = Object.getPrototypeOf(prototype)
    ) {
      const own = members.filter(({ type }) => type.prototype === prototype);
      if (own.length) return own.find(({ name }) => name === value[key]) ?? own[0];
    }
    return isPlain(value) ? named(value[key]) : undefined;
  }

  return {
    name: 'union',
    label: members.map(({ kind }) => kind.label).join(' | '),
    wire: 'object',
    decode: (data, run) => read(data, (kind, given) => kind.decode(given, run)),
    merge(current, data, run, undo) {
      const step = (kind: Kind, given: unknown): unknown => {
        const stays = isWalked(current) && current.constructor === (kind as Partial<ClassKind>).type;
        return kind.merge
          ? kind.merge(stays ? current : undefined, given, run, undo)
          : kind.decode(given, run);
      };
      return read(data, step, memberOf(current));
    },
    encode(value, run) {
      const found = memberOf(value);
      const data = (found?.kind ?? other).encode(value, run);
      return found?.showsTag && isPlain(data) ? { ...data, [key]: found.name } : data;
    },
    schema(context) {
      const tagged = { required: [key], properties: { [key]: unknownTag.not } };
      const rest = readBase ? other.schema(context) : { allOf: [other.schema(context)], not: tagged };
      return { anyOf: [...members.map((each) => each.tagged.schema(context)), rest] };
    },
  };
}
