// Giving each property its keys and its type, and flattening embedded classes and unions.

import { rename } from '../../types/naming.js';
import { type Type, type Variant } from '../../types/type.js';
import { type Class, getData } from '../json/values.js';
import { WireKey } from '../json/wire-key.js';
import { extensions } from './extensions.js';
import { keyTableOf } from './key-table.js';
import { typingOf } from './property-type.js';
import type { Layout, Parent, PlacedProperty, Property, Resolving, RootLayout } from './records.js';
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
  const types = variant?.types;
  parent.mistakes.push(...mistakes);

  function pathsOf({ property, facts }: Property, where: string): PlacedProperty['paths'] {
    // A class that joins others' fields keeps the naming of each.
    const rule =
      options.namingIsCopied && facts.naming !== undefined ? (facts.naming ?? parent.naming) : naming;
    const name = facts.name ?? noting(parent.mistakes, where, () => rename(property, rule)) ?? property;
    const paths = facts.paths ?? (facts.aliases ? [name, ...facts.aliases].map((key) => [key]) : [[name]]);
    return parent.prefix ? paths.map(([first, ...rest]) => [parent.prefix + first, ...rest]) : paths;
  }

  const all = list.map((own): PlacedProperty => {
    const { property, facts } = own;
    const filled = types && (getData(types, property) as Type | undefined);
    const typing = typingOf(type, own, resolver);
    const where = `${type.name}.${property}: `;
    const trail = parent.trail.concat({ property, owner: type });
    const paths = facts.embedded || facts.rest ? [] : pathsOf(own, where);
    const placed: PlacedProperty = {
      property,
      facts,
      entries: own.entries,
      origin: own.origin,
      isAccessor: own.isAccessor,
      initial: own.initial,
      hidden: parent.hidden ?? own.hidden,
      hidesItself: !!own.hidden,
      unread: parent.unread ?? own.unread,
      unwritten: parent.unwritten ?? own.unwritten,
      secret: parent.secret || own.secret,
      where,
      owner: type,
      trail,
      type: filled ?? typing.type,
      designType: typing.designType,
      isImplied: typing.isImplied && !filled,
      isFilled: !!filled,
      paths,
      key: new WireKey(paths.length ? paths : [[]], trail),
    };
    if (facts.embedded) extensions.keyless?.embed(placed, { ...parent, naming }, resolver);
    return placed;
  });
  for (const property of Object.keys(types ?? {})) {
    if (list.some((each) => each.property === property)) continue;
    parent.mistakes.push(
      `${type.name}.${property}: t.generic names no field of the class; declare it with @Field()`,
    );
  }
  return { type, placed: all, keyFor: (property) => parent.prefix + rename(property, naming) };
}

export function rootParent({ profile }: Resolving): Parent {
  return { trail: [], classes: [], prefix: '', naming: profile.naming, mistakes: [] };
}

export function layoutOf(type: Class, variant: Variant | undefined, resolver: Resolving): RootLayout {
  const parent = rootParent(resolver);
  const { mistakes } = parent;
  const layout = layOut(type, variant, parent, resolver);
  const keys = keyTableOf(layout, variant, resolver.profile.keyCase === 'ignore', mistakes, resolver.options);
  return { type, placed: layout.placed, keyFor: layout.keyFor, keys, mistakes };
}
