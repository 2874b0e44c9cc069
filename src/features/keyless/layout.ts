// Flattening an embedded class or union into the keys of its parent.

import { DefinitionError } from '../../core/issues/errors.js';
import { type Class } from '../../core/json/values.js';
import { WireKey } from '../../core/json/wire-key.js';
import { refuseOnEmbedded } from '../../core/resolve/conflicts.js';
import { type KeylessExtension } from '../../core/resolve/extensions.js';
import { allPlaced, keySet, keyTableOf } from '../../core/resolve/key-table.js';
import { layOut, rootParent } from '../../core/resolve/layout.js';
import { unionOrClass } from '../../core/resolve/property-type.js';
import { type Parent, type PlacedProperty, type Resolving } from '../../core/resolve/records.js';
import { noting } from '../../core/resolve/verify.js';
import { type DeclaredUnion } from '../../types/union/declared.js';

type MemberKeys = NonNullable<PlacedProperty['union']>;

function refuseRepeat(type: Class, { classes }: Parent): void {
  if (classes.includes(type))
    throw new DefinitionError(`${type.name} embeds itself; nest it with @Field in place of @Embedded`);
}

function addUnionKeys(
  union: DeclaredUnion,
  keys: MemberKeys,
  parent: Parent,
  resolver: Resolving,
): MemberKeys {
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
    const inside = { ...rootParent(resolver), classes: parent.classes };
    const layout = layOut(behind, variant, inside, resolver);
    const { known, reserved } = keyTableOf(layout, undefined, false, []);
    for (const key of known) keys.known.add(key);
    for (const key of reserved) keys.reserved.add(key);
    keys.hasRest ||= allPlaced(layout).some(({ facts, hidden }) => facts.rest && !hidden);
  }
  return keys;
}

function layOutInside(placed: PlacedProperty, parent: Parent, resolver: Resolving): void {
  const [behind, variant] = unionOrClass(placed.type, {}, resolver);
  const type = typeof behind === 'function' ? behind : behind.base;
  if (typeof behind === 'function') refuseRepeat(behind, parent);
  refuseOnEmbedded(placed.facts);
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

export function embed(placed: PlacedProperty, parent: Parent, resolver: Resolving): void {
  // A hidden object is laid out only to learn which keys are hidden.
  const mistakes = placed.hidden ? [] : parent.mistakes;
  const prefix = parent.prefix + placed.facts.embedded?.prefix;
  const classes = [...parent.classes, placed.owner];
  noting(mistakes, placed.where, () =>
    layOutInside(placed, { ...parent, ...placed, classes, prefix, mistakes }, resolver),
  );
  if (!placed.inner && !placed.union) placed.hidden ??= 'a mistake';
}

export const placeField: KeylessExtension['placeField'] = (field, { union }, anyCase) => {
  if (field.embedded) return { ...field, place: 'embedded', embedded: field.embedded };
  if (!union) return { ...field, place: 'rest' };
  return { ...field, place: 'union', union: { ...union, tag: new WireKey([[union.tag]], [], anyCase) } };
};
