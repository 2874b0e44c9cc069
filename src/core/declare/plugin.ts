import { type Kind } from '../../types/kind.js';
import { type Shape, type Type } from '../../types/type.js';
import { type Issue, type Path } from '../issues/issue.js';
import { type Class, type Properties } from '../json/values.js';
import { type FieldFacts, type FieldsSetting } from './facts.js';

/** How a class is about to be used. A plugin is asked once for each class and view. */
export interface View {
  /** Whether it is being read, or written. */
  readonly reading: boolean;
  /** What it is read from or written to. */
  readonly medium: 'json' | 'query' | 'storage';
  /** The profile of the call, or the last of its list. */
  readonly profile: string;
  /** The `fields` option of the call. @internal */
  readonly fields?: FieldsSetting;
  /** Whether absent keys are no error. */
  readonly partial: boolean;
  /** The `groups` option of the call. */
  readonly groups?: readonly string[];
  /** The `version` option of the call. */
  readonly version?: number;
  /** The `flags` option of the call. */
  readonly flags?: readonly string[];
}

/** What a plugin knows of a class, with what it inherits. tagwire's own decorators override it. */
export interface ClassDeclaration {
  /** The facts of each field that the plugin declares. */
  readonly fields: ReadonlyMap<string, FieldFacts>;
  /** Hide each property that has no decorator of tagwire's, and for which this plugin does not say `omit: false`. */
  readonly hidesOthers?: boolean;
  /** The ancestor that `hidesOthers` comes from. What is known to have been added since is not hidden. @internal */
  readonly hidingAncestor?: Class;
  /** Unknown keys are refused, unless the call or `@Serializable` says otherwise. */
  readonly rejectsUnknown?: boolean;
  /** These declarations are only rules, which leave a class with `toJSON()` a value. */
  readonly rulesOnly?: boolean;
  /** Whether checks are told `unchecked` anywhere below this property. @internal */
  leavesUnchecked?(property: string): boolean;
}

/** What tagwire knows of a class before any plugin is asked. */
export interface KnownFields {
  /** Whether the property has one of tagwire's decorators, in any profile. */
  isDecorated(property: string): boolean;
  /** Whether `@Required` holds for the property. @internal */
  isRequired(property: string): boolean;
  /** The value that the property starts with. */
  initial(property: string): unknown;
}

/** A field that is read, as a plugin's check sees it. */
export interface CheckedField {
  /** Its name in the class. */
  readonly property: string;
  /** Whether tagwire reads instances into it, and so runs their checks itself. */
  readonly holdsClasses: boolean;
  /** Whether it has tagwire's `@Optional` in this profile. */
  readonly declaredOptional: boolean;
  /** Whether it has tagwire's `@Nullable` in this profile. */
  readonly declaredNullable: boolean;
  /** Whether no message may quote its value. @internal */
  readonly secret: boolean;
  /** @internal */
  readonly kind: Kind;
  /** @internal */
  readonly facts: FieldFacts;
  /** Its key, then its aliases. @internal */
  readonly keys: readonly string[];
}

/** A rule that an instance breaks. */
export interface Fault {
  /** The property at fault, or unset for the instance as a whole. */
  readonly property?: string;
  /** The way from the property's value to the fault. */
  readonly path?: Path;
  /** The name of the rule. */
  readonly constraint: string;
  /** What the client is told. */
  readonly message: string;
  /** Goes on to the issue. @internal */
  readonly details?: object;
  /** Keeps the fault although its field could not be read. @internal */
  readonly ofFailedField?: boolean;
}

/** What a check is told about the call. */
export interface CheckInfo {
  /** The `context` option of the call. */
  readonly context: unknown;
  /** Whether the call can await a promise. */
  readonly async: boolean;
  /** Whether the instance lies in a field whose value no message may quote. @internal */
  readonly secret: boolean;
  /** Whether it lies in a field that a plugin leaves unchecked. @internal */
  readonly unchecked: boolean;
  /** The object that came. @internal */
  readonly data: Properties;
  /** @internal */
  readonly shape: Shape;
  /** The fields that could not be read, by property, if there are any. @internal */
  readonly failures: ReadonlyMap<string, Failure> | undefined;
}

/** What came for a field that could not be read, and the issues under it. */
export interface Failure {
  readonly data: unknown;
  readonly issues: readonly Issue[];
}

/**
 * Checks one instance after it is read. It also runs when some fields could not be read, so that every fault is
 * listed; what it then says of those fields is dropped.
 */
export type Check = (instance: object, info: CheckInfo) => readonly Fault[] | Promise<readonly Fault[]>;

/** Tests that only a value which breaks no rule passes. They have no effect, and never throw. */
export interface QuickTests {
  readonly property: string;
  /** Whether `undefined` and `null` need no test. */
  readonly skipsUndefined: boolean;
  readonly skipsNull: boolean;
  readonly tests: readonly ((value: unknown) => boolean)[];
}

/** A check that finds no fault in an instance whose properties pass all of its `quick` tests. */
export type QuickCheck = Check & { readonly quick?: readonly QuickTests[] };

/**
 * Adds another library's decorators to a serializer, or adds checks. It may throw a `DefinitionError`. A later
 * plugin overrides an earlier one, but what any of them hides stays hidden.
 */
export interface Plugin {
  /** Its name, in `explain`. */
  readonly name: string;
  /** Makes it no mistake to read a class that has no field. @internal */
  readonly allowsEmpty?: boolean;
  /**
   * Declares the fields of a class, inherited ones too. It is asked of every class, and gives `undefined` for one
   * that does not concern it. A field that only plugins declare may be absent or `null`, takes any JSON if it has no
   * type, and is written as whatever it holds.
   */
  declare?(type: Class, view: View, known: KnownFields): ClassDeclaration | undefined;
  /** Has the last word on a field's facts. @internal */
  revise?(facts: FieldFacts, property: string, type: Class, view: View): FieldFacts;
  /**
   * Makes the check for a class, if it has one. Rows from storage are not checked. tagwire checks each nested
   * instance in turn, so a check need not descend.
   */
  check?(type: Class, view: View, fields: readonly CheckedField[]): Check | undefined;
}

/** The type at a place in a row, as JSON would carry it. */
export interface JsonForms {
  /** As JSON data. */
  data(): Kind;
  /** As JSON text in a string. */
  text(): Kind;
  /** Whether the kind is for reading, so that its guard need not hold for writing. @internal */
  readonly reading: boolean;
}

/** What makes a profile a storage profile. */
export interface Storage {
  /**
   * The kind that carries a value to and from the driver, in place of the kind that JSON would use. It is called
   * from the inside out: for an array's items, and then for the array.
   */
  carry(kind: Kind, json: JsonForms): Kind;
  /** The type that carries a class which `types` does not list, if the store has one of its own for it. */
  typeFor?(type: Class): Type | undefined;
  /** Whether a record has only columns, so that no key of its own can be a path. */
  readonly isFlat?: boolean;
}
