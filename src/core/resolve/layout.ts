// Giving each property its keys and its type, and flattening embedded classes and unions.

import { rename } from '../../types/naming.js';
import { type Variant } from '../../types/type.js';
import { type Class } from '../json/values.js';
import { extensions } from './extensions.js';
import { keyTableOf } from './key-table.js';
import { typingOf } from './property-type.js';
import { type Layout, type Parent, type PlacedProperty, type Resolving, type RootLayout } from './records.js';
import { noting } from './verify.js';

export function layOut(
  type: Class,
  variant: Variant | undefined,
  parent: Parent,
  resolver: Resolving,
): Layout {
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
      noting(noted, placed.where, () => extensions.keyless?.embed(placed, inside, resolver));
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
