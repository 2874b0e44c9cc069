import type { Naming } from '../../types/naming.js';
import type { DateFormatSpec } from '../../types/time/types.js';
import type { Type } from '../../types/type.js';
import type { FieldsSetting } from '../declare/facts.js';
import type { Plugin, Storage } from '../declare/plugin.js';
import type { ProfileName } from '../declare/profiles.js';
import type { Limits } from '../issues/run.js';

/** The options that a serializer and each of its profiles can set. */
export interface Settings {
  /** How fields with no `@JsonName` are named. Default: as declared. */
  naming?: Naming;
  /** The format of every date with no `@DateFormat`. */
  dateFormat?: DateFormatSpec;
  /**
   * The zone in which dates are written, and texts with no offset are read. Unset, it is UTC, and `'iso'` and
   * `'rfc3339'` refuse a time with no offset.
   */
  zone?: string;
  /** What reading does with a key that no field has. Default `'ignore'`. */
  unknownKeys?: 'ignore' | 'reject';
  /** A property with no decorator is an error, a field (`'all'`) or left out (`'decorated'`). Default `'strict'`. */
  fields?: FieldsSetting;
  /** How classes that are not yours are carried: `[[Decimal, t.custom(...)]]`. */
  types?: readonly (readonly [NewableFunction | CallableFunction, Type])[];
  /** What `parse` does with a key that appears twice. Default `'last'`. */
  duplicateKeys?: 'last' | 'reject';
  /**
   * With `'ignore'`, a key that has no exact match is matched in any letter case. Of `id` and `ID` the exact one
   * counts, where Go takes the last. Default `'exact'`.
   */
  keyCase?: 'exact' | 'ignore';
  /** With `'client'`, `@ReadOnly` fields are only read and `@WriteOnly` ones only written. Default `'server'`. */
  side?: 'server' | 'client';
  /** With `'omit'`, a reference to an object that is being written further up is left out. Default `'error'`. */
  cycles?: 'error' | 'omit';
}

/** One profile of a serializer. */
export interface ProfileOptions extends Settings {
  /** The JSON profile or profiles that it builds on. Default `'default'`. */
  extends?: ProfileName | readonly ProfileName[];
  /** Makes it a storage profile. `sqlProfile` and `bsonProfile` set this. */
  storage?: Storage;
}

/** The options of a serializer. */
export interface SerializerOptions extends Settings {
  /** Named profiles, with the settings in which each differs. */
  profiles?: { readonly [Name in ProfileName]?: ProfileOptions };
  /** Only the listed profiles exist, and a decorator that names another is an error. */
  strictProfiles?: boolean;
  /** Other libraries' decorators, and checks. */
  plugins?: readonly Plugin[];
  /** Bounds on the work that one call may do. */
  limits?: Partial<Limits>;
  /** `false` never generates code. The results are the same. */
  compile?: boolean;
}

/** A profile, or a list of them, with all that it inherits. */
export interface Profile extends Settings {
  /** The names that the call gave. */
  readonly names: readonly string[];
  /** The profiles whose decorators hold in it, the weakest first, each with those that it extends. */
  readonly chain: ProfileChain;
  readonly storage?: Storage;
}

export type ProfileChain = ReadonlyMap<string, readonly string[]>;
