// What the steps of resolving hand each other. None of it is seen after a model is made.

import { type Kind } from '../../types/kind.js';
import { type Naming } from '../../types/naming.js';
import { type DateKind } from '../../types/time/types.js';
import { type ClassKind, type Type, type Variant } from '../../types/type.js';
import { type Subject } from '../../types/type-node.js';
import { type ClassFacts, type FieldFacts } from '../declare/facts.js';
import { type ClassDeclaration, type View } from '../declare/plugin.js';
import { type Entry, type Owned } from '../declare/registry.js';
import { type TrailStep } from '../issues/issue.js';
import { type Class } from '../json/values.js';
import { type AnyCase, type KeyPath, WireKey } from '../json/wire-key.js';
import { type ClassModel, type Factory, type KeyTable } from '../model/model.js';
import { Configuration } from './configuration.js';
import { type Profile } from './settings.js';

/** Everything about a call that changes how classes are resolved. */
export interface ViewOptions extends View {
  readonly profiles: readonly string[];
  readonly unknownKeys?: 'ignore' | 'reject';
  readonly cycles?: 'error' | 'omit';
  /** Inside JSON text, within a query or a row. */
  readonly inText?: boolean;
  /** Whether writing looks at a new instance even of a class whose constructor takes parameters. */
  readonly probes?: boolean;
  /** Whether this is an array's item in a partial write. */
  readonly inPartial?: boolean;
  /** Whether `null` counts as an absent key in a field that cannot hold it. */
  readonly nullIsAbsent?: boolean;
  readonly editor?: Editor;
}

/** What fields and kinds become when the state of a form is read. */
export interface Editor {
  factsOf(facts: FieldFacts, property: string): FieldFacts;
  kindOf(kind: Kind, type: Type, resolver: Resolving): Kind;
}

/** What `@Serializable` and `@Subtype` say of a class, with what it inherits. */
export interface ClassOptions
  extends Pick<ClassFacts, 'name' | 'description' | 'naming' | 'fields' | 'unknownKeys'> {
  readonly namingIsCopied?: boolean;
  readonly subtype?: string | number | boolean;
  readonly factory?: Factory;
  /** The ancestors that set a `tag`, or the class itself, each with that key. */
  readonly tags: readonly (readonly [owner: Class, key: string])[];
  readonly beforeRead: readonly NonNullable<ClassFacts['beforeRead']>[];
  readonly afterRead: readonly ((instance: object) => void)[];
}

/** A property under one profile, before its key and its type are settled. */
export interface Property {
  readonly property: string;
  readonly facts: FieldFacts;
  /** What tagwire's decorators said, in every profile. */
  readonly entries: readonly Entry<FieldFacts>[];
  /** What makes it known: a decorator of ours, only a plugin, or only a look at a new instance. */
  readonly origin: 'decorator' | 'plugin' | 'instance';
  readonly isAccessor: boolean;
  readonly initial: unknown;
  /** Why it is neither written nor read, if that is so. */
  hidden: string | undefined;
  /** Why it is not read, if that is so. */
  readonly unread: string | undefined;
  /** Why it is not written, if that is so. */
  readonly unwritten: string | undefined;
  /** Whether no message may quote its value. What is write-only in JSON is as secret in a row. */
  readonly secret: boolean;
}

export interface ClassProperties {
  /** In the order of writing: decorated fields, other properties, accessors. */
  readonly list: readonly Property[];
  /** Those, and `backing`, by name. */
  readonly names: ReadonlySet<string>;
  /** The properties that hold the values of its accessors. */
  readonly backing: readonly string[];
  /** Whether properties that are not in the list are written. */
  readonly takesOthers: boolean;
  /** Whether the class itself, rather than the serializer, says that they are not. */
  readonly hidesOthers: boolean;
  /** Whether a property that nothing declares is an error. */
  readonly isStrict: boolean;
  /** If so, those of the list that no decorator of ours or of a plugin's declares. */
  readonly undeclared: readonly string[];
  /** Whether a look at a new instance, which was not taken, might show more properties. */
  readonly canShowMore: boolean;
  /** Whether reading and writing find all of this alike, and the same layout. */
  readonly isAlike: boolean;
  readonly mistakes: readonly string[];
}

/** A property at its place in the root class. What hides an embedded object, or wins its key, hides it too. */
export interface PlacedProperty extends Property {
  /** `Class.property: `, to begin a message with. */
  readonly where: string;
  readonly owner: Class;
  /** Whether it is hidden wherever it stands. */
  readonly hidesItself: boolean;
  /** The properties that lead to it from the root. */
  readonly trail: readonly TrailStep[];
  readonly type: Type | undefined;
  /** The class that the compiler recorded, if it says anything. */
  readonly designType: Class | undefined;
  /** Whether nothing but a decorator such as `@DateFormat` suggests the type. */
  readonly isImplied: boolean;
  /** Whether `t.generic` gave the type. */
  readonly isFilled: boolean;
  /** Its key, then its aliases. What is embedded and `@Rest` have none. */
  readonly paths: readonly KeyPath[];
  readonly key: WireKey;
  /** The class that it embeds. */
  inner?: Layout;
  /** The keys of the union that it embeds. */
  union?: {
    readonly tag: string;
    readonly known: Set<string>;
    readonly reserved: Set<string>;
    hasRest: boolean;
  };
}

/** The properties of the root class, or of one that is embedded in it. */
export interface Layout {
  readonly type: Class;
  readonly placed: readonly PlacedProperty[];
  /** The key of a property that has no `@JsonName`. */
  keyFor(property: string): string;
}

/** The layout of a class that is not embedded in another. */
export interface RootLayout extends Layout {
  readonly keys: KeyTable;
  readonly mistakes: readonly string[];
}

/** What a class or a root type stands on, and what is wrong with it. */
export interface Dependencies {
  readonly classes: ResolvedClassKind[];
  readonly audits: [where: string, check: () => void][];
  readonly mistakes: string[];
  /** Whether it has a decimal or raw text of its own. */
  needsSpellings?: boolean;
  /** Set once it and all that it stands on are known to be right. */
  verified?: boolean;
}

export interface ResolvedClassKind extends ClassKind {
  plan(): ClassModel;
  dependencies(): Dependencies;
  readonly resolver: Resolving;
}

/** What the steps may ask of the resolver that runs them. Each answer is worked out once. */
export interface Resolving {
  readonly configuration: Configuration;
  readonly profile: Profile;
  readonly options: ViewOptions;
  /** What plugins are told. */
  readonly view: View;
  /** Writes the properties of an instance that no field stands for. */
  readonly othersKind: Kind;
  readonly omitsCycles: boolean;
  /** The resolver whose options differ from this one's by `changes`. */
  with(changes: Partial<ViewOptions>): Resolving;
  /** Writes any value by its run-time type: as one column, or as a whole row. */
  runtimeKind(asColumn: boolean): Kind;
  queryKind(kind: Kind): Kind;
  declarations(type: Class): PluginDeclarations;
  lineage(type: Class): readonly Owned[];
  classOptions(type: Class): ClassOptions;
  properties(type: Class): ClassProperties;
  layout(type: Class, variant: Variant | undefined): RootLayout;
  classKind(type: Class, variant?: Variant): ResolvedClassKind;
  /** The one kind for all dates of a class that have no format of their own. */
  plainDateKind(type: object, make: () => DateKind): DateKind;
}

/** What a class takes from the one that embeds it. */
export interface Parent extends Partial<Pick<PlacedProperty, 'hidden' | 'unread' | 'unwritten' | 'secret'>> {
  readonly trail: PlacedProperty['trail'];
  /** The classes that are being laid out, outermost first. */
  readonly classes: readonly Class[];
  readonly prefix: string;
  readonly naming: Naming | undefined;
  readonly mistakes: string[];
}

export type PluginDeclarations = readonly (ClassDeclaration & { readonly plugin: string })[];

/** What the sites within one field, or one root type, share. */
export interface FieldContext {
  /** `Class.property: `, for messages. */
  readonly where: string;
  readonly facts: FieldFacts;
  /** The facts and the subjects of rules that have found something to apply to. */
  readonly applied: Set<keyof FieldFacts | Subject>;
  /** Under a storage profile, whether the type was given for JSON, so that its formats do not hold. */
  readonly dropsFormats?: boolean;
  /** The arrows and listed classes that are being resolved now. */
  readonly open: { readonly type: Type; readonly listed: boolean; kind?: Kind }[];
  /** Under a storage profile, the field's `@DateFormat` for JSON. */
  readonly jsonDate?: FieldFacts['date'];
  readonly designType?: Class;
  readonly dependencies: Dependencies;
}

/** Where a type stands. */
export interface Place {
  readonly resolver: Resolving;
  readonly context: FieldContext;
}

/** What the fields of one root class share while it is resolved. */
export interface ClassContext {
  readonly resolver: Resolving;
  readonly dependencies: Dependencies;
  /** Set if keys match in any letter case. */
  readonly anyCase: AnyCase | undefined;
}
