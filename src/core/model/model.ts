// A class under one profile and in one direction, as the data that the engines, `patch` and the schema read.
// Every question of theirs is answered here, so that none of them works it out again.

import type { Guard, Kind } from '../../types/kind.js';
import type { Variant } from '../../types/type.js';
import type { NodeOf } from '../../types/type-node.js';
import type { ClassFacts, FieldFacts } from '../declare/facts.js';
import type { Check } from '../declare/plugin.js';
import type { Class, Properties } from '../json/values.js';
import type { WireKey } from '../json/wire-key.js';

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

interface Field {
  readonly property: string;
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
  /** Whether functions and symbols are left out, as `JSON.stringify` does. */
  readonly skipsFunctions: boolean;
  /** Whether an embedded instance of a subclass is written as the declared class. */
  readonly cutsSubclasses: boolean;
  /** Whether no message may quote its value. */
  readonly secret: boolean;
  /** Whether the checks of the instances below it are told so. */
  readonly unchecked: boolean;
  readonly steps: Steps;
  /** Whether a value that is there goes straight to the type, with no rule or step in between. */
  readonly isDirect: boolean;
  /** The values that need neither a rule nor the type. */
  readonly guard: Guard | undefined;
  readonly notes: SchemaNotes;
}

/** The user's own functions for one field, in this direction. */
export interface Steps {
  /** Reading: runs before the type. */
  readonly prepare: FieldFacts['prepare'];
  /** Reading: `decode` runs after the type. A patch needs `encode` too, to get what it merges into. */
  readonly convert: FieldFacts['convert'];
  /** Runs last in reading, and first in writing. */
  readonly transform: FieldFacts['transform'];
  /** Whether that step also sees `null`, and an absent value. */
  readonly transformsNull: boolean;
  readonly transformsAbsent: boolean;
  /** The profiles that the steps are told. */
  readonly profiles: readonly string[];
}

/** What only the schema says of a field. */
export interface SchemaNotes {
  /** For its description, and for the keywords of plugins. */
  readonly facts: FieldFacts;
  readonly isAlwaysThere: boolean;
  /** Its initial value, if that is plain data and the same in every instance. */
  fixedDefault(): unknown;
  /** Whether it may be `null` although its type may not. */
  readonly addsNull: boolean;
  readonly readOnly: boolean;
  readonly writeOnly: boolean;
}

/** A field stands under its key, or among its parent's keys: as a class, a union's member, or the unknown ones. */
export type FieldModel =
  | (Field & { readonly place: 'key' | 'rest' })
  | (Field & { readonly place: 'embedded'; readonly model: ClassModel })
  | (Field & { readonly place: 'union'; readonly keys: UnionKeys });

/** The keys that the members of an embedded union have between them. */
export interface UnionKeys {
  readonly tag: WireKey;
  readonly known: ReadonlySet<string>;
  /** Whether a member takes unknown keys. */
  readonly hasRest: boolean;
}

/** How an instance is made: by `new` and assignments, by the class's own function, or by its constructor. */
export type Creation =
  | { readonly by: 'assignment' }
  | { readonly by: 'create'; readonly create: NonNullable<ClassFacts['create']> }
  | { readonly by: 'constructor'; readonly parameters: readonly string[]; readonly owner: Class };

export interface ClassModel {
  readonly type: Class;
  /** Its name in schemas. */
  readonly name: string;
  readonly variant: Variant | undefined;
  /** The fields that travel in this direction, in order. Accessors come last. */
  readonly fields: readonly FieldModel[];
  /** Those of them that have a key, with those of embedded objects in place. */
  readonly leaves: readonly FieldModel[];
  /** The keys of the whole object, which an embedded class shares with its parent. */
  readonly keys: KeyTable;
  /** The `@Rest` field of the class or of one embedded in it, and the field of this class that leads to it. */
  readonly rest: { readonly field: FieldModel; readonly through: FieldModel } | undefined;
  readonly rejectsUnknown: boolean;
  /** Whether two spellings of one key, in different letter cases, are refused. */
  readonly rejectsDuplicates: boolean;
  /** Whether one of its keys is an integer, which an object lists before the others. */
  readonly hasIndexKeys: boolean;
  /** A union's tag that no field writes, and that goes first. */
  readonly tag: { readonly key: string; readonly value: string | number | boolean } | undefined;
  /** Every property that is known of the class, hidden or not. */
  readonly properties: ReadonlySet<string>;
  /** Writes the other properties of an instance. Unset if they are left out. */
  readonly othersKind: Kind | undefined;
  /** Whether such a property of an instance is an error. */
  isUndeclared(property: string, instance: Properties): boolean;
  /** Whether it may have fields that only a new instance would show, which writing has not made. */
  readonly mayHaveMoreFields: boolean;
  /** The model after a look at a new instance. */
  probed(): ClassModel;
  /** For an instance of a subclass: the fields that it has and this class lacks. */
  fieldsAddedBy(instance: Properties): readonly string[];
  /** The key of such a property. */
  keyFor(property: string): string;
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
  readonly profiles: readonly string[];
  readonly beforeRead: readonly NonNullable<ClassFacts['beforeRead']>[];
  readonly creation: Creation;
  /** The properties that a partial read takes away, unless their keys were sent. */
  readonly unset: readonly { readonly property: string; readonly isAccessor: boolean }[];
  readonly checks: readonly Check[];
  readonly afterRead: readonly ((instance: object) => void)[];
}
