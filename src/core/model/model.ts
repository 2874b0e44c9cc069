// A class under one profile and in one direction, as the data that the engines, `patch` and the schema read.
// Every question of theirs is answered here, so that none of them works it out again.

import { type Guard, type JsonSchema } from '../../types/kind.js';
import { type Shape, type ShapeField, type Variant } from '../../types/type.js';
import { type NodeOf } from '../../types/type-node.js';
import { type ClassFacts, type FieldFacts } from '../declare/facts.js';
import { type Check } from '../declare/plugin.js';
import { Run } from '../issues/run.js';
import { type Class, type Properties } from '../json/values.js';
import { type KeyPath, WireKey } from '../json/wire-key.js';

export type TypeNode = NodeOf<ClassModel>;

/** The keys of one object on the wire. */
export interface KeyTable {
  /** Every key that input may hold without being unknown. */
  readonly known: ReadonlySet<string>;
  /** Every key that `@Rest` and undeclared properties may not take: those, and the hidden ones. */
  readonly reserved: ReadonlySet<string>;
  /** Whether some of the known keys are those of an embedded union. */
  readonly hasUnion: boolean;
  /** The objects that paths lead through. */
  readonly groups: ReadonlyMap<string, KeyTable>;
  /** The key of a group that some input spells as `key`. */
  groupFor(key: string): KeyTable | undefined;
}

interface Field extends ShapeField {
  readonly embedded?: ClassModel;
  /** Where its issues point. A field with no key of its own has an empty path. */
  readonly key: WireKey;
  readonly type: TypeNode;
  /** Whether getting or setting it runs the user's code. */
  readonly isAccessor: boolean;
  /** Whether every object inherits a property of this name, such as `constructor`. */
  readonly isBuiltInName: boolean;
  /** The value that a new instance holds. */
  readonly initial: unknown;
  /** An absent key or an unset property is an issue, stands for `null` or zero, or leaves the other side without it. */
  readonly whenAbsent: 'refuse' | 'null' | 'zero' | 'skip';
  /** The values in input that count as an absent key. */
  readonly absentData: readonly unknown[] | undefined;
  /** Writing: whether an object that is no instance of the class must hold it. */
  readonly isRequiredOfRows: boolean;
  /** Whether that waits until the instance is made, since only then does an initial value show. */
  readonly defersAbsent: boolean;
  /**
   * `null` is left to the type, passes as it is, counts as absent, or is written to each column of an embedded object.
   * An embedded object is `null` in input if all of its keys that came are.
   */
  readonly whenNull: 'type' | 'null' | 'absent' | 'columns';
  /** What `null` does in a merge patch. */
  readonly whenCleared: 'type' | 'null' | 'unset';
  /** The data that `null` stands for, with `empty: true`. */
  readonly emptyData: unknown;
  /** Which values are not written. */
  readonly omits: 'none' | 'null' | 'empty' | 'zero' | 'empty-or-zero';
  /** Whether only a look at an instance has shown it. Functions and symbols are then left out, as by `JSON.stringify`. */
  readonly isInferred: boolean;

  /** Whether its type holds classes. */
  readonly holdsClasses: boolean;
  /** Whether no message may quote its value. */
  readonly secret: boolean;
  /** Whether the checks of the instances below it are told so. */
  readonly unchecked: boolean;
  readonly steps: Steps;
  /** Whether a value that is there goes straight to the type, with no rule or step in between. */
  readonly isDirect: boolean;
  /** The values that need neither a rule nor the type. */
  readonly guard: Guard | undefined;
  /** What its decorators and plugins said. */
  readonly facts: FieldFacts;
  /** Whether it travels only from the server, or only to it. */
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
}

/** The user's own functions for one field, in this direction. */
export interface Steps {
  /** Reading: runs before the type. */
  readonly prepare?: FieldFacts['prepare'];
  /** Reading: `decode` runs after the type. A patch needs `encode` too, to get what it merges into. */
  readonly convert?: FieldFacts['convert'];
  /** Runs last in reading, and first in writing. */
  readonly transform?: FieldFacts['transform'];
  /** Whether that step also sees `null`, and an absent value. */
  readonly transformsNull: boolean;
  readonly transformsAbsent: boolean;
  /** The profiles that the steps are told. */
  readonly profiles: readonly string[];
}

/** A field stands under its key, or among its parent's keys: as a class, a union's member, or the unknown ones. */
export type FieldModel =
  | (Field & { readonly place: 'key' | 'rest' })
  | (Field & { readonly place: 'embedded'; readonly embedded: ClassModel })
  | (Field & { readonly place: 'union'; readonly union: UnionKeys });

/** The keys that the members of an embedded union have between them. */
export interface UnionKeys {
  readonly tag: WireKey;
  readonly known: ReadonlySet<string>;
  /** Whether a member takes unknown keys. */
  readonly hasRest: boolean;
}

/** Makes an instance from its fields. `create` and `construct` are its two spellings. */
export interface Factory {
  make(fields: Properties): unknown;
  /** The properties that the constructor takes. The others are assigned afterwards. Unset if it takes all fields. */
  readonly parameters?: readonly string[];
  /** The class that declared it. */
  readonly owner: Class;
}

export function isTakenByFactory({ factory }: ClassModel, property: string): boolean {
  return !!factory && (factory.parameters?.includes(property) ?? true);
}

/** Third parties see the members of `Shape`. */
export interface ClassModel extends Shape {
  /** Its name in schemas. */
  readonly name: string;
  readonly description: string | undefined;
  readonly variant: Variant | undefined;
  /** The fields that travel in this direction, in order. Accessors come last. */
  readonly fields: readonly FieldModel[];
  /** Those of them that have a key, with those of embedded objects in place. */
  readonly leaves: readonly FieldModel[];
  /** The keys of the whole object, which an embedded class shares with its parent. */
  readonly keyTable: KeyTable;
  /** The `@Rest` field of the class, or of one embedded in it. */
  readonly restField: FieldModel | undefined;
  readonly rejectsUnknown: boolean;
  /** Whether two spellings of one key, in different letter cases, are refused. */
  readonly rejectsDuplicates: boolean;
  /** Whether one of its keys is an integer, which an object lists before the others. */
  readonly hasIndexKeys: boolean;
  /** A union's tag that no field writes, and that goes first. */
  readonly tag: { readonly key: string; readonly value: string | number | boolean } | undefined;

  /** Whether a property that the model does not know is an error. */
  isUndeclared(property: string, instance: Properties): boolean;
  /** Whether it may have fields that only a new instance would show, which writing has not made. */
  readonly mayHaveMoreFields: boolean;
  /** The model after a look at a new instance. */
  probed(): ClassModel;
  /** For an instance of a subclass: the fields that it has and this class lacks. */
  fieldsAddedBy(instance: Properties): readonly string[];

  /** For an instance of another class: which of the fields that class hides, if any. */
  hiddenBy(other: Class): ReadonlySet<string> | undefined;
  /** The properties to write in place of an ORM's entity's own. Unset in storage, which takes an object as it is. */
  readonly view: ((value: Properties) => Properties) | undefined;
  /** Whether `view` must see the class's own instances too, though no known ORM has a hand in them. */
  readonly checksInstances: boolean;
  /** The text that counts as no value: `''` in a query. */
  readonly blank: string | undefined;
  /** Whether an absent key means that its field is unchanged. */
  readonly partial: boolean;
  readonly reading: boolean;
  readonly omitsCycles: boolean;
  readonly profiles: readonly string[];
  readonly beforeRead: readonly NonNullable<ClassFacts['beforeRead']>[];
  /** Unset if an instance is made by `new` and assignments. */
  readonly factory: Factory | undefined;
  /** The properties that a partial read takes away, unless their keys were sent. */
  readonly unset: readonly { readonly property: string; readonly isAccessor: boolean }[];
  /**
   * Runs the functions and schemas of `@Check`, if it has any, before an instance is made or `current` is patched. A
   * value that breaks one becomes `FAILED`.
   */
  readonly runRules: ((decoded: Decoded, run: Run, current?: Properties) => boolean) | undefined;
  readonly checks: readonly Check[];
  readonly afterRead: readonly ((instance: object) => void)[];
}

/** One object, once its fields have been read. */
export interface Decoded {
  readonly model: ClassModel;
  readonly data: Properties;
  /** The value of each field, or `FAILED`. It may be empty if none failed. */
  readonly values: unknown[];
  /** `run.count` before its first field. */
  readonly start: number;
}

/** Reads the fields of a model from an object that is known to be one. */
export type FieldsReader = (data: Properties, run: Run) => unknown;

/** What is said of an object, before its paths are nested. */
export interface SchemaParts {
  readonly properties: [path: KeyPath, schema: JsonSchema][];
  readonly required: KeyPath[];
  readonly allOf: JsonSchema[];
  /** The objects on the way that may be `null`, as a field below them may. */
  readonly nullable: KeyPath[];
}

/** What a kind does with one value. */
export type Step<Result = unknown> = (value: unknown, run: Run) => Result;

export type StepName = 'decode' | 'encode' | 'print';
