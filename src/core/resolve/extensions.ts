// The code that only some programs need. Whatever can make a model ask for a part installs it first: a decorator, the
// class `Serializer` or an entry. So the core imports none of it, and a bundle holds only the parts that it uses.

import { type Kind, type SchemaContext, type Undo } from '../../types/kind.js';
import { type DateSpec } from '../../types/time/types.js';
import { type ClassKind, type Site, type Type, type Variant } from '../../types/type.js';
import { type Form, type NodeOf, type Rule } from '../../types/type-node.js';
import { type DeclaredUnion } from '../../types/union/declared.js';
import { type FieldFacts } from '../declare/facts.js';
import { type Check } from '../declare/plugin.js';
import { type Entry, registry } from '../declare/registry.js';
import { type Failed, type Picked, Run } from '../issues/run.js';
import { type TextOptions } from '../json/read-text.js';
import { type Class, type Properties } from '../json/values.js';
import { type AnyCase, WireKey } from '../json/wire-key.js';
import {
  type ClassModel,
  type Decoded,
  type FieldModel,
  type FieldsReader,
  type KeyTable,
  type SchemaParts,
  type Step,
  type StepName,
  type TypeNode,
} from '../model/model.js';
import { type OrmSchema } from '../orms/hook.js';
import {
  type ClassContext,
  type ClassOptions,
  type FieldContext,
  type Layout,
  type Parent,
  type Place,
  type PlacedProperty,
  type PluginDeclarations,
  type Property,
  type Resolving,
  type RootLayout,
  type ViewOptions,
} from './records.js';
import { type Profile, type ProfileChain } from './settings.js';

/** `@Serializable` and `@Subtype`: hierarchies, hooks and factories. */
export interface ClassOptionsExtension {
  of(type: Class, resolver: Resolving): ClassOptions;
  hierarchyOrClass(
    type: Type | undefined,
    variant: Variant,
    resolver: Resolving,
  ): [DeclaredUnion | Class, Variant];

  beforeRead(hooks: ClassModel['beforeRead'], profiles: readonly string[], decode: Step): Step;
  whyFactoryFails(type: Class, resolver: Resolving): string | undefined;
  build(decoded: Decoded, run: Run): unknown;
  copy(
    value: Properties,
    resolver: Resolving,
    copies: Map<unknown, unknown>,
    copyAll: (parts: unknown[]) => unknown[],
  ): Properties;
  initials(model: ClassModel, fields: readonly FieldModel[], instance: Properties, run: Run): unknown[];
  patch(old: Properties, decoded: Decoded, undo: Undo, run: Run): unknown;
}

/** `@Check`. */
export interface RulesExtension {
  holding(entries: readonly Entry<FieldFacts>[], chain: ProfileChain): Rule[];
  onScalar(kind: Kind, form: Form, context: FieldContext, reading: boolean): Kind;
  onField(kind: Kind, context: FieldContext, reading: boolean): Kind;
  runner?(fields: readonly FieldModel[]): ClassModel['runRules'];
  awaitChecks?(run: Run): Promise<void>;
  unmetNeed(context: FieldContext): string | undefined;
  isBrokenBy(type: NodeOf<unknown>, value: unknown): boolean;
}

/** `@Embedded` and `@Rest`, whose fields have no key of their own. */
export interface KeylessExtension {
  embed(placed: PlacedProperty, parent: Parent, resolver: Resolving): void;
  placeField(field: FieldModel, placed: PlacedProperty, anyCase: AnyCase | undefined): FieldModel;
  read(
    field: FieldModel,
    parent: ClassModel,
    inner: FieldsReader | undefined,
    data: Properties,
    run: Run,
  ): unknown;
  checkUnionKeys(model: ClassModel, data: Properties, run: Run): void;
  write(
    field: FieldModel,
    parent: ClassModel,
    owner: Properties,
    source: Properties,
    output: Properties,
    run: Run,
  ): unknown;
  waitsForTag(tag: WireKey, parent: ClassModel, output: Properties): boolean;
  writeRest(
    model: ClassModel,
    value: Properties,
    output: Properties,
    run: Run,
    afterOthers: boolean,
  ): Properties | Failed;
  patch(
    field: FieldModel,
    parent: ClassModel,
    instance: Properties | undefined,
    data: Properties,
    undo: Undo,
    run: Run,
  ): unknown;
  addToSchema(parts: SchemaParts, field: FieldModel, parent: ClassModel, context: SchemaContext): void;
}

/** `@AsString`, `@JsonString`, `@Trim` and its kin. */
export interface TextFormatsExtension {
  onScalar(kind: Kind, context: FieldContext, reading: boolean): Kind;
  jsonString(content: Kind, options: () => TextOptions): Kind;
}

/** `@Convert`, and the steps that plugins declare. */
export interface StepsExtension {
  of(facts: FieldFacts, options: ViewOptions): FieldModel['steps'];
  decode(field: FieldModel, raw: unknown, kind: Kind, run: Run): unknown;
  readTransformed(field: FieldModel, raw: unknown, data: Properties, run: Run): unknown;
  merge(field: FieldModel, raw: unknown, instance: Properties | undefined, undo: Undo, run: Run): unknown;
  beforeWrite(field: FieldModel, value: unknown, owner: Properties, run: Run): unknown;
}

/** `@OmitEmpty`, `@OmitZero` and the option `empty` of `@Nullable`. */
export interface OmissionExtension {
  auditInitial(placed: PlacedProperty, kind: Kind, resolver: Resolving): void;
  emptyDataOf(kind: Kind): unknown;
  zeroOf(type: TypeNode): unknown;
  readZero(field: FieldModel, run: Run): unknown;
}

type EntityView = Pick<ClassModel, 'view' | 'checksInstances'>;

/** The entities of ORMs. */
export interface EntitiesExtension {
  viewOf(type: Class, fields: readonly FieldModel[], resolver: Resolving): EntityView | undefined;
  relationKind(declared: Kind, schema: OrmSchema, classes: readonly ClassKind[], site: Site): Kind;
}

/** The option `plugins`. */
export interface PluginsExtension {
  declare(type: Class, resolver: Resolving): PluginDeclarations;
  hidingOf(
    type: Class,
    property: string,
    entries: readonly Entry<FieldFacts>[],
    resolver: Resolving,
  ): { isUnderWhitelist: boolean; hiddenBy: string | undefined };
  lenientKind(declared: Kind, classes: readonly ClassKind[], site: Site): Kind;
  propertiesOf(type: Class, decorated: string[], ownKeys: string[], resolver: Resolving): string[];
  checksOf(layout: Layout, fields: readonly FieldModel[], context: ClassContext): Check[];
  check(instance: Properties, decoded: Decoded, run: Run): boolean;
  awaitChecks(run: Run): Promise<void>;
}

/** Storage profiles. */
export interface StorageExtension {
  sharedFacts(entries: Property['entries'], fromPlugins: FieldFacts, chain: ProfileChain): FieldFacts;
  asStored(property: Property, isComputed: boolean, resolver: Resolving): Property;
  formatsOf(placed: Property, chain: ProfileChain): Pick<FieldContext, 'dropsFormats' | 'jsonDate'>;
  dateSpec(spec: DateSpec, typed: Partial<FieldFacts['date']>, site: Place): DateSpec;
  columnKind(kind: Kind, type: Type, site: Place): Kind;
  writtenKind(kind: Kind, facts: FieldFacts, resolver: Resolving): Kind;
  refusePaths(kind: ClassKind): void;
}

/** What makes the kind of a class that a profile lists. */
export type ListedType = (type: Class, profile: Profile) => ((site: Site) => Kind) | undefined;

/** The option `keyCase: 'ignore'`. */
export interface AnyCaseExtension {
  matcher(layout?: RootLayout): AnyCase;
  groupIn(groups: ReadonlyMap<string, KeyTable>, key: string): KeyTable | undefined;
  keySet(): Set<string>;
  refuseDuplicates(keys: KeyTable, data: Properties, path: string[], run: Run): void;
}

/** What one call of `clone` can be asked to do. */
export interface Copying {
  /** The copy of a value, which may have yet to be filled. */
  copyOf(value: unknown): unknown;
  later(task: () => void): void;
  /** Fills a copy later, whatever its properties are. */
  fill(copy: Properties, value: Properties, isInstance: boolean): void;
}

/** Starts the copy of a usual object, and gives `undefined` for any other. */
export type Copier = (value: Properties, copying: Copying) => object | undefined;

/** Each gives the call's result; or `undefined` for the general way; or a `Handover`, if it has done a part. */
export interface CallShortcuts {
  read(type: Type, input: unknown, isText: boolean): unknown;
  /** `options` are the call's. */
  write(value: unknown, options: object | undefined, isText: boolean): unknown;
}

/** What a call tries before it starts a run. Each gives `undefined` for the general way, and is replaced as it warms up. */
export interface Shortcuts {
  /** The data of a text or of bytes, which counts as parsed in this call. */
  scan(input: unknown): unknown;
  /** The value for the caller's data, or for what `scan` has given. */
  read(data: unknown, isScanned?: boolean): unknown;
}

/** Generated code. Without it, the loop and `JSON.parse` give the same results. */
export interface JitExtension {
  shortcutsFor(resolver: Resolving): CallShortcuts;
  /** Applies a patch if it is a usual and a valid one. If not, nothing has changed. */
  patch(kind: Kind, instance: unknown, data: unknown, run: Run): boolean;
  queryTree(query: unknown, literal: ReadonlySet<string> | undefined, run: Run): Properties | undefined;
  queryOf(data: object, run: Run): object | undefined;
  recallPick(kind: Kind, keys: readonly string[]): Picked | undefined;
  keepPick(kind: Kind, keys: readonly string[], tree: Picked): void;
  copier(resolver: Resolving): Copier | undefined;
  /** The step to use from now on, or `undefined` if the class has yet to show that it is worth generating one. */
  stepFor<Result>(
    name: StepName,
    model: ClassModel,
    loop: Step<Result>,
    uses: number,
  ): Step<Result> | undefined;
}

interface Extensions {
  classOptions?: ClassOptionsExtension;
  rules?: RulesExtension;
  keyless?: KeylessExtension;
  textFormats?: TextFormatsExtension;
  steps?: StepsExtension;
  omission?: OmissionExtension;
  entities?: EntitiesExtension;
  plugins?: PluginsExtension;
  storage?: StorageExtension;
  listedType?: ListedType;
  anyCase?: AnyCaseExtension;
  jit?: JitExtension;
  transformerStorages?(type: Class): object[];
}

/** A part that this copy of the package lacks comes from the copy whose decorators installed it. */
export const extensions: Readonly<Extensions> = /* @__PURE__ */ Object.create(registry.extensions);

export function extend(parts: Extensions): void {
  Object.assign(extensions, parts);
  // Generated code goes with the models of one copy.
  if (!parts.jit) Object.assign(registry.extensions, parts);
}
