// Giving each property its keys and its type, and flattening embedded classes and unions.

import { type Naming, rename } from '../../types/naming.js';
import type { Variant } from '../../types/type.js';
import type { DeclaredUnion } from '../../types/union/declared.js';
import { DefinitionError } from '../issues/errors.js';
import type { Class } from '../json/values.js';
import { unionOrClass } from './hierarchy.js';
import { allPlaced, keySet, keyTableOf } from './key-table.js';
import { typingOf } from './property-type.js';
import type { Layout, PlacedProperty, Resolving, RootLayout } from './records.js';
import { noting } from './verify.js';

interface Parent extends Partial<Pick<PlacedProperty, 'hidden' | 'unread' | 'unwritten' | 'secret'>> {
  readonly trail: PlacedProperty['trail'];
  /** The classes that are being laid out, outermost first. */
  readonly classes: readonly Class[];
  readonly prefix: string;
  readonly naming: Naming | undefined;
  readonly mistakes: string[];
}

type UnionKeys = NonNullable<PlacedProperty['union']>;

function refuseRepeat(type: Class, { classes }: Parent): void {
  if (classes.includes(type))
    throw new DefinitionError(`${type.name} embeds itself; nest it with @Field in place of @Embedded`);
}

function addUnionKeys(union: DeclaredUnion, keys: UnionKeys, parent: Parent, resolver: Resolving): UnionKeys {
  keys.known.add(union.key);
  if (union.content !== undefined) {
    keys.known.add(union.content);
    return keys;
  }
  for (const type of [
    ...union.members.map(([, member]) => member),
    ...(union.fallback ? [union.fallback] : []),
  ]) {
    const [behind, variant] = unionOrClass(
      type,
      { tag: { key: union.key, schema: {}, fallback: false } },
      resolver,
    );
    if (typeof behind !== 'function') {
      addUnionKeys(behind, keys, parent, resolver);
      continue;
    }
    refuseRepeat(behind, parent);
    // The member reports its own mistakes when it is resolved.
    const inside = {
      trail: [],
      classes: parent.classes,
      prefix: '',
      naming: resolver.profile.naming,
      mistakes: [],
    };
    const layout = layOut(behind, variant, inside, resolver);
    const { known, reserved } = keyTableOf(layout, undefined, false, []);
    for (const key of known) keys.known.add(key);
    for (const key of reserved) keys.reserved.add(key);
    keys.hasRest ||= allPlaced(layout).some(({ facts, hidden }) => facts.rest && !hidden);
  }
  return keys;
}

function embed(placed: PlacedProperty, parent: Parent, resolver: Resolving): void {
  const { facts } = placed;
  const [behind, variant] = unionOrClass(placed.type, {}, resolver);
  const type = typeof behind === 'function' ? behind : behind.base;
  if (typeof behind === 'function') refuseRepeat(behind, parent);
  if (
    (['convert', 'jsonString', 'date', 'enum', 'asString', 'trim', 'letterCase', 'rules'] as const).some(
      (fact) => facts[fact],
    )
  ) {
    throw new DefinitionError(
      'an embedded object has no value of its own to convert or format; decorate its fields',
    );
  }
  if (type && resolver.classOptions(type).beforeRead.length) {
    throw new DefinitionError(
      `${type.name} has beforeRead, but no object of its own here; move that to the class that embeds it`,
    );
  }
  if (typeof behind === 'function') placed.inner = layOut(behind, variant, parent, resolver);
  else if (parent.prefix)
    throw new DefinitionError('an embedded union takes no prefix; drop it, or nest the union with @Field');
  else {
    const known = keySet(resolver.profile.keyCase === 'ignore');
    const keys = { tag: behind.key, known, reserved: new Set<string>(), hasRest: false };
    placed.union = addUnionKeys(behind, keys, parent, resolver);
  }
}

function layOut(type: Class, variant: Variant | undefined, parent: Parent, resolver: Resolving): Layout {
  const { list, mistakes } = resolver.properties(type);
  const options = resolver.classOptions(type);
  const naming = options.naming ?? parent.naming;
  const unfilled = new Map(Object.entries(variant?.types ?? {}));
  parent.mistakes.push(...mistakes);

  function pathsOf({ property, facts, where }: PlacedProperty): PlacedProperty['paths'] {
    // A class that joins others' fields keeps the naming of each.
    const rule =
      options.namingIsCopied && facts.naming !== undefined ? (facts.naming ?? parent.naming) : naming;
    const name = facts.name ?? noting(parent.mistakes, where, () => rename(property, rule)) ?? property;
    const paths = facts.paths ?? [name, ...(facts.aliases ?? [])].map((key) => [key]);
    return parent.prefix ? paths.map(([first, ...rest]) => [parent.prefix + first, ...rest]) : paths;
  }

  const all = list.map((own): PlacedProperty => {
    const { property, facts } = own;
    const filled = unfilled.get(property);
    unfilled.delete(property);
    const typing = typingOf(type, own, resolver);
    const placed: PlacedProperty = {
      property,
      facts,
      entries: own.entries,
      origin: own.origin,
      isAccessor: own.isAccessor,
      initial: own.initial,
      isInitialKnown: own.isInitialKnown,
      hidden: parent.hidden ?? own.hidden,
      hidesItself: !!own.hidden,
      unread: parent.unread ?? own.unread,
      unwritten: parent.unwritten ?? own.unwritten,
      secret: parent.secret || own.secret,
      where: `${type.name}.${property}: `,
      trail: [...parent.trail, { property, owner: type }],
      type: filled ?? typing.type,
      designType: typing.designType,
      isImplied: typing.isImplied && !filled,
      isRedeclared: typing.isRedeclared && !filled,
      isFilled: !!filled,
      paths: [],
    };
    if (facts.embedded) {
      // A hidden object is laid out only to learn which keys are hidden.
      const noted = placed.hidden ? [] : parent.mistakes;
      const prefix = parent.prefix + facts.embedded.prefix;
      const inside = { ...placed, classes: [...parent.classes, type], naming, prefix, mistakes: noted };
      noting(noted, placed.where, () => embed(placed, inside, resolver));
      if (!placed.inner && !placed.union) placed.hidden ??= 'a mistake';
    } else if (!facts.rest) placed.paths = pathsOf(placed);
    return placed;
  });
  for (const property of unfilled.keys()) {
    parent.mistakes.push(
      `${type.name}.${property}: t.generic names no field of the class; declare it with @Field()`,
    );
  }
  return { type, placed: all, keyFor: (property) => parent.prefix + rename(property, naming) };
}

export function layoutOf(type: Class, variant: Variant | undefined, resolver: Resolving): RootLayout {
  const mistakes: string[] = [];
  const { naming, keyCase } = resolver.profile;
  const layout = layOut(type, variant, { trail: [], classes: [], prefix: '', naming, mistakes }, resolver);
  const keys = keyTableOf(layout, variant, keyCase === 'ignore', mistakes, resolver.options);
  return { ...layout, keys, mistakes };
}
