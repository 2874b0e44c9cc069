// What a storage profile takes over from JSON, and what a row of columns cannot hold.

import { type FieldFacts } from '../core/declare/facts.js';
import { type Storage } from '../core/declare/plugin.js';
import { type Entry } from '../core/declare/registry.js';
import { DefinitionError } from '../core/issues/errors.js';
import { isBlank } from '../core/model/omission.js';
import { type StorageExtension } from '../core/resolve/extensions.js';
import { holding } from '../core/resolve/profile-facts.js';
import { GETTER } from '../core/resolve/properties.js';
import { type Place, type Resolving } from '../core/resolve/records.js';
import { type ProfileChain } from '../core/resolve/settings.js';
import { TypeSite } from '../core/resolve/site.js';
import { type Kind } from '../types/kind.js';
import { isDayFormat } from '../types/time/spec.js';
import { refuseRepeated } from '../types/time/stored.js';
import { type DateSpec, type FieldDate } from '../types/time/types.js';
import { type ClassKind, type Type } from '../types/type.js';
import { deriveKind, withOwnShortcuts } from '../types/type-node.js';

const DEFAULT_CHAIN: ProfileChain = new Map([['default', []]]);

/** The entries of the default profile that a storage profile takes over, as far as they say what a thing is. */
export function sharedWith<Facts>(entries: readonly Entry<Facts>[], chain: ProfileChain): Entry<Facts>[] {
  return holding(entries, DEFAULT_CHAIN).filter(({ except }) => !except.some((name) => chain.has(name)));
}

/** What a field is, without how JSON shows it. */
function whatItIs(facts: FieldFacts): FieldFacts {
  const { type, nullable, nullIsEmpty, optional, embedded, rest, omitEmpty, omitZero, subclasses } = facts;
  return {
    type,
    nullable,
    nullIsEmpty,
    embedded,
    // What JSON may leave out may be unset when it is stored, and must still open.
    optional: optional || omitEmpty || omitZero || rest,
    // Among the columns, a client would choose their names.
    restInJson: rest,
    subclasses,
    // A fallback would be stored in the place of a value that this program does not know yet.
    enum: facts.enum && { values: facts.enum.values, options: { as: 'value' } },
  };
}

/** A table has no column for a `@Rest` field, unless the profile names one. */
function hasNoColumn({ restInJson, name }: FieldFacts, { profile, options }: Resolving): boolean {
  return !!restInJson && name === undefined && !!profile.storage?.isFlat && !options.inText;
}

/** An empty `@Rest` needs no column. Any other would be lost. */
function writtenKind(kind: Kind, facts: FieldFacts, resolver: Resolving): Kind {
  if (!hasNoColumn(facts, resolver)) return kind;
  const scope = `{ profile: '${resolver.options.profile}' }`;
  const message = `the keys of @Rest have no column; name a JSON column with @JsonName('extra', ${scope}), or drop them with @Omit(${scope})`;
  return deriveKind(kind, {
    encode: (value, run) => (isBlank(value) ? undefined : run.fail('type', message)),
  });
}

/** For a class that is a whole row of columns. */
export function refusePaths({ type, plan }: ClassKind): void {
  const nested = plan().leaves.find(({ wireKey }) => wireKey?.paths.some(({ length }) => length > 1));
  if (!nested) return;
  throw new DefinitionError(
    `${type.name}.${nested.property}: a column has no keys inside it; give it a plain name in this profile, or hold it in a nested class, which is a JSON column`,
  );
}

function columnKind(kind: Kind, type: Type, { resolver, context }: Place): Kind {
  // The type is resolved a second time, which is not the same as meeting it inside itself.
  const site = new TypeSite(resolver, { ...context, open: context.open.filter(({ listed }) => listed) });
  const json = {
    data: () => site.inText.resolve(type),
    text: () => site.jsonText(type),
    reading: site.reading,
  };
  return withOwnShortcuts((resolver.profile.storage as Storage).carry(kind, json));
}

function dateSpec(spec: DateSpec, typed: FieldDate | undefined, { resolver, context }: Place): DateSpec {
  const stored = { ...spec, isStored: true, checkWall: refuseRepeated };
  const json = resolver.configuration.profile(['default']);
  const inJson = context.jsonDate ?? (context.dropsFormats ? typed : undefined);
  if (!isDayFormat(inJson?.format ?? json.dateFormat)) return stored;
  const jsonZone = inJson?.zone ?? json.zone;
  const dayZone = jsonZone ?? 'UTC';
  if (!isDayFormat(spec.format ?? spec.defaultFormat)) return { ...stored, dayZone };
  // A day must be the same day in JSON and in its column, whatever the zone of the database's times.
  return { ...stored, defaultZone: dayZone, zoneIsUnset: !(spec.zone ?? jsonZone) };
}

export const storage: StorageExtension = {
  sharedFacts: (entries, fromPlugins, chain) =>
    whatItIs(Object.assign({}, fromPlugins, ...sharedWith(entries, chain).map(({ facts }) => facts))),
  asStored(own, isComputed, resolver) {
    const isDropped = own.facts.omit || (resolver.options.reading && hasNoColumn(own.facts, resolver));
    const hidden = isComputed ? GETTER : isDropped ? 'not stored' : own.hidden;
    return { ...own, hidden, secret: own.secret || own.entries.some(({ facts }) => facts.writeOnly) };
  },
  formatsOf: ({ entries }, chain) => ({
    dropsFormats: !holding(entries, chain).some(({ facts }) => facts.type),
    jsonDate: holding(entries, DEFAULT_CHAIN).findLast(({ facts }) => facts.date)?.facts.date,
  }),
  dateSpec,
  columnKind,
  writtenKind,
  refusePaths,
};
