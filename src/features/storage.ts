// What a storage profile takes over from JSON, and what a row of columns cannot hold.

import { type FieldFacts } from '../core/declare/facts.js';
import { type Entry } from '../core/declare/registry.js';
import { DefinitionError } from '../core/issues/errors.js';
import { isBlank } from '../core/model/omission.js';
import { type StorageExtension } from '../core/resolve/extensions.js';
import { DEFAULT_CHAIN, holding } from '../core/resolve/profile-facts.js';
import { type FieldContext, type Resolving } from '../core/resolve/records.js';
import { type ProfileChain } from '../core/resolve/settings.js';
import { type Kind } from '../types/kind.js';
import { isDayFormat } from '../types/time/spec.js';
import { refuseRepeated } from '../types/time/stored.js';
import { type DateSpec, type FieldDate } from '../types/time/types.js';
import { type ClassKind } from '../types/type.js';
import { deriveKind } from '../types/type-node.js';

/** The entries of the default profile that a storage profile takes over, as far as they say what a thing is. */
export function sharedWith<Facts>(entries: readonly Entry<Facts>[], chain: ProfileChain): Entry<Facts>[] {
  return holding(entries, DEFAULT_CHAIN).filter(({ except }) => !except.some((name) => chain.has(name)));
}

/** What a field is, without how JSON shows it. */
function whatItIs({
  type,
  nullable,
  nullIsEmpty,
  optional,
  embedded,
  rest,
  omitEmpty,
  omitZero,
  subclasses,
  enum: members,
}: FieldFacts): FieldFacts {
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
    enum: members && { values: members.values, options: { as: 'value' } },
  };
}

/** An empty `@Rest` needs no column. Any other would be lost. */
function unstoredRest(kind: Kind, profile: string): Kind {
  const scope = `{ profile: '${profile}' }`;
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

function sharedFacts(
  entries: readonly Entry<FieldFacts>[],
  fromPlugins: FieldFacts,
  chain: ProfileChain,
): FieldFacts {
  return whatItIs(Object.assign({}, fromPlugins, ...sharedWith(entries, chain).map(({ facts }) => facts)));
}

function storedDateSpec(
  spec: DateSpec,
  typed: FieldDate | undefined,
  context: FieldContext,
  resolver: Resolving,
): DateSpec {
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

export const storage: StorageExtension = { sharedFacts, dateSpec: storedDateSpec, unstoredRest, refusePaths };
