import { type Kind } from '../../types/kind.js';
import { type DateKind } from '../../types/time/types.js';
import { type ClassKind, type Type, type Variant } from '../../types/type.js';
import { type RuntimeKind, runtimeKind, skippingKind } from '../../types/untyped.js';
import { type View } from '../declare/plugin.js';
import { lineage, type Owned } from '../declare/registry.js';
import { DefinitionError } from '../issues/errors.js';
import { type Run } from '../issues/run.js';
import { type TextOptions } from '../json/read-text.js';
import { type Class } from '../json/values.js';
import { type ClassModel } from '../model/model.js';
import { resolveClass } from './class.js';
import { Configuration } from './configuration.js';
import { type CallShortcuts, extensions } from './extensions.js';
import { layoutOf } from './layout.js';
import { propertiesOf } from './properties.js';
import {
  type ClassOptions,
  type ClassProperties,
  type Dependencies,
  type PluginDeclarations,
  type ResolvedClassKind,
  type Resolving,
  type RootLayout,
  type ViewOptions,
} from './records.js';
import { type Profile } from './settings.js';
import { rootContext, TypeSite } from './site.js';
import { textOptionsOf, verify } from './verify.js';

/** What a resolver needs of the serializer that it belongs to. */
export interface ResolverHost {
  readonly configuration: Configuration;
  resolverFor(options: ViewOptions): Resolver;
  /** Makes the kind that runs a model. Resolving knows nothing of the engines. */
  classKindFor(type: Class, variant: Variant | undefined, model: () => ClassModel): ClassKind;
  /** A kind as a query carries it. */
  queryKind(kind: Kind): Kind;
  /** What the resolvers with this profile and this option `fields` know in common. */
  sharedBy(options: ViewOptions): WeakMap<Class, Shared>;
}

/** What holds for a class in both directions, in JSON and in queries, whole or partial. */
export interface Shared {
  readonly lineage: readonly Owned[];
  options?: ClassOptions;
  properties?: ClassProperties;
  layout?: RootLayout;
}

/** What is known of one class, each part once it has been asked for. */
interface Known {
  readonly shared: Shared;
  declarations?: PluginDeclarations;
  properties?: ClassProperties;
  layout?: RootLayout;
  readonly kinds: { readonly id: string; readonly kind: ResolvedClassKind }[];
}

/** A `t.generic` that is made anew for each call must not pile up. */
const MOST_VARIANTS = 500;

/** Resolves classes and types under one set of options, each on first use. */
export class Resolver implements Resolving {
  readonly configuration: Configuration;
  readonly profile: Profile;
  readonly view: View;
  readonly othersKind: Kind;
  /** Writes the value of a call that gives no type. */
  readonly untyped: RuntimeKind;
  readonly omitsCycles: boolean;
  /** A measure of the memory that its models take, in fields. */
  size = 0;
  /** The state that the last call has left for the next, since a small call costs less than a new one. */
  idleRun: Run | undefined = undefined;
  /** What a call tries before it starts a run. */
  readonly shortcuts: CallShortcuts | undefined;
  readonly #columnKind: RuntimeKind;
  readonly #classes = new WeakMap<Class, Known>();
  readonly #shared: WeakMap<Class, Shared>;
  readonly #dateKinds = new WeakMap<object, DateKind>();
  readonly #roots = new WeakMap<object, Kind>();
  readonly #texts = new WeakMap<Kind, () => TextOptions>();
  readonly #listRoots = new WeakMap<object, Kind>();
  #lastType: Type | undefined = undefined;
  #lastRoot: Kind | undefined = undefined;
  readonly #host: ResolverHost;

  constructor(
    host: ResolverHost,
    readonly options: ViewOptions,
  ) {
    this.#host = host;
    this.configuration = host.configuration;
    this.profile = this.configuration.profile(options.profiles);
    const { storage, types = [], cycles } = this.profile;
    if (!storage === (options.medium === 'storage')) {
      throw new DefinitionError(
        storage
          ? `"${options.profile}" is a storage profile, which only toRecord, fromRecord and explain take`
          : `toRecord and fromRecord need a storage profile, such as sqlProfile() makes, and "${options.profile}" is not one`,
      );
    }
    this.view = options.inText && options.medium === 'query' ? { ...options, medium: 'json' } : options;
    // A plugin may tell each view something else, and lists of profiles may come from requests.
    const isAlone =
      storage || options.editor || this.configuration.plugins.length || options.profiles.length > 1;
    this.#shared = isAlone ? new WeakMap() : host.sharedBy(options);
    this.omitsCycles = (options.cycles ?? cycles) === 'omit';
    const keepsScalars =
      !storage && !types.some(([type]) => type === String || type === Number || type === Boolean);
    this.#columnKind = runtimeKind(new TypeSite(this), keepsScalars);
    this.untyped = storage ? runtimeKind(new TypeSite(this, rootContext(), false), false) : this.#columnKind;
    this.shortcuts = this.configuration.compile ? extensions.jit?.shortcutsFor(this) : undefined;
    this.othersKind = skippingKind(this.#columnKind);
  }

  with(changes: Partial<ViewOptions>): Resolver {
    const names = Object.keys(changes) as (keyof ViewOptions)[];
    const differs = names.some((name) => this.options[name] !== changes[name]);
    return differs ? this.#host.resolverFor({ ...this.options, ...changes }) : this;
  }

  runtimeKind(asColumn: boolean): Kind {
    return asColumn ? this.#columnKind : this.untyped;
  }

  queryKind(kind: Kind): Kind {
    return this.#host.queryKind(kind);
  }

  #known(type: Class): Known {
    let known = this.#classes.get(type);
    if (!known) {
      const shared = this.#shared.get(type) ?? { lineage: lineage(type) };
      known = { shared, properties: shared.properties, layout: shared.layout, kinds: [] };
      this.#shared.set(type, shared);
      this.#classes.set(type, known);
    }
    return known;
  }

  lineage(type: Class): readonly Owned[] {
    // A plugin may give a class decorators while it is resolved.
    return this.configuration.plugins.length ? lineage(type) : this.#known(type).shared.lineage;
  }

  declarations(type: Class): PluginDeclarations {
    const known = this.#known(type);
    known.declarations ??=
      (this.configuration.plugins.length && extensions.plugins?.declare(type, this)) || [];
    return known.declarations;
  }

  classOptions(type: Class): ClassOptions {
    const { shared } = this.#known(type);
    shared.options ??=
      (this.lineage(type).some(({ own }) => own.length) && extensions.classOptions?.of(type, this)) ||
      NO_OPTIONS;
    return shared.options;
  }

  properties(type: Class): ClassProperties {
    const known = this.#known(type);
    known.properties ??= propertiesOf(type, this);
    if (known.properties.isAlike) known.shared.properties = known.properties;
    return known.properties;
  }

  layout(type: Class, variant: Variant | undefined): RootLayout {
    if (variant) return layoutOf(type, variant, this);
    const known = this.#known(type);
    known.layout ??= layoutOf(type, undefined, this);
    if (known.shared.properties) known.shared.layout = known.layout;
    return known.layout;
  }

  plainDateKind(type: object, make: () => DateKind): DateKind {
    return this.#dateKinds.get(type) ?? (this.#dateKinds.set(type, make()).get(type) as DateKind);
  }

  classKind(type: Class, given: Variant = {}): ResolvedClassKind {
    const variant = Object.values(given).some((value) => value !== undefined) ? given : undefined;
    const id = variant
      ? JSON.stringify([variant.tag, variant.outerTags, variant.open, variant.embedded])
      : '';
    const { kinds } = this.#known(type);
    for (const { id: own, kind } of kinds) {
      const { types, migratedBy } = kind.variant ?? {};
      if (own === id && types === given.types && migratedBy === given.migratedBy) return kind;
    }

    let resolved: [ClassModel, Dependencies] | undefined;
    const resolve = (): [ClassModel, Dependencies] => {
      resolved = resolveClass(type, variant, this);
      this.size += resolved[0].leaves.length + 4;
      return resolved;
    };
    const plan = (): ClassModel => (resolved ?? resolve())[0];
    const dependencies = (): Dependencies => (resolved ?? resolve())[1];
    const kind = Object.assign(this.#host.classKindFor(type, variant, plan), {
      plan,
      dependencies,
      resolver: this,
    });
    if (kinds.push({ id, kind }) > MOST_VARIANTS) kinds.shift();
    return kind;
  }

  /** The kind of a call's type, with every class that it reaches checked. */
  root(type: Type): Kind {
    return type === this.#lastType && this.#lastRoot ? this.#lastRoot : this.#findRoot(type);
  }

  /** How to read the text of a kind that `root` gave. */
  textOptions(kind: Kind): TextOptions {
    return (this.#texts.get(kind) as () => TextOptions)();
  }

  #findRoot(type: Type): Kind {
    // `[User]` is a new array in each call.
    const isList = Array.isArray(type) && type.length === 1;
    const cache = isList ? this.#listRoots : this.#roots;
    const identity = isList ? type[0] : type;
    let kind = cache.get(identity);
    if (!kind) {
      kind = this.#check(type);
      cache.set(identity, kind);
    }
    this.#lastType = type;
    this.#lastRoot = kind;
    return kind;
  }

  #check(type: Type): Kind {
    // A call that names a type asks for just that type's fields.
    const context = rootContext({ subclasses: 'cut' });
    const kind = new TypeSite(this, context, !this.profile.storage).resolve(type);
    verify(context.dependencies);
    this.#texts.set(kind, textOptionsOf(context.dependencies, this));
    return kind;
  }
}

const NO_OPTIONS: ClassOptions = { tags: [], beforeRead: [], afterRead: [] };
