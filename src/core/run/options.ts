import { type Kind, type SchemaTarget } from '../../types/kind.js';
import { type Type } from '../../types/type.js';
import { type FieldsSetting } from '../declare/facts.js';
import { type ProfileName } from '../declare/profiles.js';
import { Run } from '../issues/run.js';
import { Resolver } from '../resolve/resolver.js';

/** The options of every call. */
export interface CallOptions {
  /**
   * The profile to use, or several that add up. A name that does not exist is an error. Default `'default'`. A
   * `toJSON()` that calls the serializer with none gets that of the call around it.
   */
  profile?: ProfileName | readonly ProfileName[];
  /** An absent key is no error and leaves no property; `undefined` is never written. Not for array items. */
  partial?: boolean;
  /** What reading does with a key that no field has, whatever the class and the serializer say. */
  unknownKeys?: 'ignore' | 'reject';
  /** What becomes of undecorated properties, whatever the class and the serializer say. */
  fields?: FieldsSetting;
  /** What writing does with a reference to an object further up, whatever the serializer says. */
  cycles?: 'error' | 'omit';
  /** Any value, for `@Check`, `@Convert`, `t.custom` and `beforeRead`. */
  context?: unknown;
  /** The groups of class-validator and class-transformer, for their plugins. */
  groups?: readonly string[];
  /** The version of class-transformer, for its plugin. */
  version?: number;
  /** Switches for plugins. */
  flags?: readonly string[];
}

/** The options of the calls that write. */
export interface WriteOptions extends CallOptions {
  /** The type to write the value as, for one that does not carry its class. */
  type?: Type;
  /**
   * Write only these wire keys, such as `'author.name'`. An unknown or hidden one is a `DecodeError`. Where keys are
   * not fixed, as in a record or a plain object, any may be picked. A union's tag is written only if it is picked.
   */
  pick?: readonly string[];
}

/** The options of `toJSON`. */
export interface DataOptions extends WriteOptions {
  /** Leave long integers as `bigint`s and raw text as `RawJson`, for data that `stringify` will print later. */
  exact?: boolean;
}

/** The options of `stringify`. */
export interface TextOptions extends WriteOptions {
  /** Pretty-prints, as the third argument of `JSON.stringify` does. */
  indent?: number | string;
}

/** The options of `toRecord` and `fromRecord`. */
export interface RecordOptions extends WriteOptions {
  /** A storage profile. */
  profile: ProfileName;
}

/** The options of `schema`. */
export interface SchemaOptions extends CallOptions {
  /**
   * Describe what is written (the default), or what is read. The input schema has each key's declared spelling,
   * whatever `keyCase` says.
   */
  direction?: 'output' | 'input';
  /** The dialect. Default `'draft-2020-12'`. */
  target?: SchemaTarget;
  /** Make every class a definition, referred to by this prefix, such as `'#/components/schemas/'`. */
  refPrefix?: string;
}

/** One way to take a kind through a value. */
export type Job = (kind: Kind, input: unknown, run: Run, resolver: Resolver) => unknown;
