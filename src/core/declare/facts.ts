import { type EnumOptions, type EnumValues } from '../../types/enum.js';
import { type JsonSchema, type Kind } from '../../types/kind.js';
import { type Naming } from '../../types/naming.js';
import { type StepInfo } from '../../types/step-info.js';
import { type DateFormatSpec, type DateOptions } from '../../types/time/types.js';
import { type Type } from '../../types/type.js';
import { type Rule } from '../../types/type-node.js';
import { type Properties } from '../json/values.js';
import { type KeyPath } from '../json/wire-key.js';

/**
 * A property with no decorator is an error (`'strict'`), a field (`'all'`), or left out (`'decorated'`).
 *
 * Under `'all'`, a property of unknown type takes what its initial value suggests: an array for `[]`, an object for
 * `{}`, and scalars or arrays of them if it is unset or `null`. One that starts as an instance of an undecorated
 * class is not read.
 */
export type FieldsSetting = 'strict' | 'all' | 'decorated';

/** The two steps of `@Convert`. Neither sees `null` or an absent key. */
export interface Converter<Value = unknown, Owner = unknown> {
  /** Runs before the field's type writes. */
  encode?(value: Value, info: StepInfo & { owner: Owner }): unknown;
  /** Runs after the field's type has read. */
  decode?(value: Value, info: StepInfo): unknown;
}

/** What a plugin's `transform` is told. */
export interface TransformInfo extends StepInfo {
  /** The instance that is being written, or the object that is being read. */
  owner: Properties;
}

/** What is known of one field under one profile. Each decorator sets a few of these, and so can a plugin. */
export interface FieldFacts {
  /** What it carries. */
  type?: Type;
  /** Its wire key. */
  name?: string;
  /** More keys that are read. */
  aliases?: readonly string[];
  /** Its name and its aliases, if one of them is a path. @internal */
  paths?: readonly KeyPath[];
  /** On reading, other fields that have this too may have its key. @internal */
  sharesKey?: boolean;
  /** The naming rule of the class that it was copied from, or `null` if that had none. @internal */
  naming?: Naming | null;
  /** Neither written nor read. */
  omit?: boolean;
  /** Left out when empty. */
  omitEmpty?: boolean;
  /** Left out when zero. */
  omitZero?: boolean;
  /** Only written. */
  readOnly?: boolean;
  /** Only read. */
  writeOnly?: boolean;
  /** May be absent. */
  optional?: boolean;
  /** Must be present, whatever else is said of it. */
  required?: boolean;
  /** What `@Check` demands of it. @internal */
  rules?: readonly Rule[];
  /** May be `null`. */
  nullable?: boolean;
  /** `null` on the wire stands for an empty value. */
  nullIsEmpty?: boolean;
  /** Values on the wire that count as an absent key. */
  absent?: readonly (string | number | boolean | null)[];
  /** With `'cut'`, an instance of a subclass is written as the declared class. */
  subclasses?: 'refuse' | 'cut';
  /** The format of its dates. */
  date?: DateOptions & { format: DateFormatSpec };
  /** Its enum. */
  enum?: { values: EnumValues; options?: EnumOptions };
  /** Flattened into its parent. */
  embedded?: { prefix: string };
  /** Its numbers and booleans travel in strings. */
  asString?: boolean;
  /** It travels as JSON text in a string. */
  jsonString?: boolean;
  /** Its strings are trimmed on reading. */
  trim?: boolean;
  /** The letter case that its strings get on reading. */
  letterCase?: 'lower' | 'upper';
  /** The user's own steps. */
  convert?: Converter;
  /** It takes the unknown keys. */
  rest?: boolean;
  /** In storage: it takes the unknown keys in JSON, and is here a value like any other. @internal */
  restInJson?: boolean;
  /** For the schema. */
  description?: string;
  /** For the schema. */
  example?: unknown;
  /** For the schema. */
  deprecated?: boolean;
  /** For plugins: changes the raw value, unless it is `null` or absent, before the field's type reads it. */
  prepare?(data: unknown): unknown;
  /** For plugins: stands in for the field's type. It sees `null`, and on writing `undefined` too. */
  transform?(value: unknown, info: TransformInfo): unknown;
  /** For plugins: `transform` also runs for a key that is absent from the input. */
  transformsAbsent?: boolean;
  /** For plugins: the field's rules refuse an absent key and `null`, so the schema does too. */
  demanded?: boolean;
  /** For plugins: more keywords for the field's schema, such as `minLength`. */
  keywords?(kind: Kind, facts: FieldFacts): JsonSchema;
  /** For plugins: `type` is used as it is. `transform` runs beside it, and it is not written by run-time type. */
  ownsType?: boolean;
}

/** The options of `@Serializable`. */
export interface ClassFacts<T = object> {
  /** The class's name in schemas. */
  name?: string;
  /** What the class means, for schemas. A subclass does not inherit it. */
  description?: string;
  /** How fields with no `@JsonName` are named. */
  naming?: Naming;
  /** Whether `naming` was copied from a class, and so does not hold for fields copied from another. @internal */
  namingIsCopied?: boolean;
  /** What becomes of undecorated properties. */
  fields?: FieldsSetting;
  /** What reading does with a key that no field has. */
  unknownKeys?: 'ignore' | 'reject';
  /**
   * Makes an instance from the decoded fields, for a class whose constructor needs arguments. A getter with no
   * setter is not among them.
   */
  create?(fields: T): T;
  /**
   * The properties whose values the constructor takes, in order. Other fields are assigned afterwards. Each needs a
   * field decorator, and a listed getter is read although it has no setter.
   */
  construct?: readonly string[];
  /**
   * The key whose value tells the class's subtypes apart. The class then stands for them wherever it is a type. It
   * is written first, and `naming` leaves it alone. A field may have that key, and must then agree with the class.
   */
  tag?: string;
  /** The class's own value under that key. @internal */
  subtype?: string | number | boolean;
  /**
   * Gives the data to read in place of the object that came, of which it gets a copy that it may change. A parent's
   * hook runs first, and that of a hierarchy's base may supply the tag. A decimal of more than 15 digits comes as a
   * `Number` object, whose `toString()` has every digit. A shorter one that the hook moves to another key loses its
   * trailing zeros.
   */
  beforeRead?(data: Record<string, unknown>, info: StepInfo): unknown;
  /** Runs on each instance that was read or patched, but not under `partial`. What it throws becomes an issue. */
  afterRead?(instance: T): void;
}
