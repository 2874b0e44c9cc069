import type { View } from '../declare/plugin.js';
import { DefinitionError } from '../errors/errors.js';
import type { Class } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import { type RuntimeKind, runtimeKind, skippingKind } from '../kinds/runtime.js';
import type { DateKind } from '../kinds/time/types.js';
import type { ClassKind, Type, Variant } from '../kinds/type.js';
import { layoutOf, type RootLayout } from './layout.js';
import { askPlugins, type Members, membersOf, type PluginDeclaration } from './members.js';
import { type Plan, planClass } from './plan.js';
import type { Configuration, Profile } from './settings.js';
import { PlanSite, rootPlace } from './site.js';
import { verify } from './verify.js';

/** Everything about a call that changes how classes are planned. */
export interface ScopeKey extends View {
  readonly unknownKeys?: 'ignore' | 'reject';
  readonly fields?: 'all' | 'decorated';
  /** Inside JSON text, within a query or a row. */
  readonly inText?: boolean;
}

/** Makes the kind that runs a plan. Plans know nothing of the engines, so the serializer passes this in. */
export type ClassKindMaker = (type: Class, variant: Variant | undefined, plan: () => Plan) => ClassKind;

// `groups` and `version` may come from requests, so there is no natural end to the keys.
const MOST_SCOPES = 500;

/** A serializer's plans, by scope. */
export class Scopes {
  private readonly byKey = new Map<string, Scope>();

  constructor(
    readonly configuration: Configuration,
    readonly makeClassKind: ClassKindMaker,
  ) {}

  get(key: ScopeKey): Scope {
    const inText = !!key.inText && key.medium !== 'json';
    const id = JSON.stringify([
      key.reading,
      key.medium,
      key.profile,
      key.partial,
      key.unknownKeys,
      key.fields,
      inText,
      key.groups,
      key.version,
      key.flags,
    ]);
    let scope = this.byKey.get(id);
    if (!scope) {
      if (this.byKey.size >= MOST_SCOPES) this.byKey.clear();
      scope = new Scope(this, { ...key, inText, groups: key.groups && [...key.groups] });
      this.byKey.set(id, scope);
    }
    return scope;
  }
}

function cached<K extends object, V>(cache: WeakMap<K, V>, key: K, make: () => V): V {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

/** The plans and kinds of one profile in one direction, each made on first use. */
export class Scope {
  readonly configuration: Configuration;
  readonly profile: Profile;
  /** What plugins are told. */
  readonly view: View;
  /** Writes the value of a call that gives no type. */
  readonly untyped: RuntimeKind;
  /** Writes the properties of an instance that no member stands for. */
  readonly othersKind: Kind;
  private readonly columnKind: RuntimeKind;
  private readonly layouts = new WeakMap<Class, RootLayout>();
  private readonly dateKinds = new WeakMap<object, DateKind>();
  private readonly declarationLists = new WeakMap<Class, PluginDeclaration[]>();
  private readonly memberLists = new WeakMap<Class, Members>();
  private readonly classKinds = new WeakMap<Class, [variant: string, types: unknown, kind: ClassKind][]>();
  private readonly roots = new WeakMap<object, Kind>();
  private readonly listRoots = new WeakMap<object, Kind>();

  private writing: Scope | undefined = undefined;
  private lastType: Type | undefined = undefined;
  private lastRoot: Kind | undefined = undefined;

  constructor(
    private readonly scopes: Scopes,
    readonly key: ScopeKey,
  ) {
    this.configuration = scopes.configuration;
    this.profile = this.configuration.profile(key.profile);
    if (!this.profile.storage === (key.medium === 'storage')) {
      throw new DefinitionError(
        this.profile.storage
          ? `"${key.profile}" is a storage profile, which only toRecord, fromRecord and explain take`
          : `toRecord and fromRecord need a storage profile, such as sqlProfile() makes, and "${key.profile}" is not one`,
      );
    }
    this.view = key.inText && key.medium === 'query' ? { ...key, medium: 'json' } : key;
    const { storage, types = [] } = this.profile;
    const keepsScalars =
      !storage && !types.some(([type]) => type === String || type === Number || type === Boolean);
    this.columnKind = runtimeKind(new PlanSite(this, rootPlace()), keepsScalars);
    this.untyped = storage ? runtimeKind(new PlanSite(this, rootPlace(), false), false) : this.columnKind;
    this.othersKind = skippingKind(this.columnKind);
  }

  with(changes: Partial<ScopeKey>): Scope {
    const differs = Object.entries(changes).some(
      ([name, value]) => this.key[name as keyof ScopeKey] !== value,
    );
    return differs ? this.scopes.get({ ...this.key, ...changes }) : this;
  }

  runtimeKind(carried: boolean): Kind {
    return carried ? this.columnKind : this.untyped;
  }

  declarations(type: Class): readonly PluginDeclaration[] {
    return cached(this.declarationLists, type, () => askPlugins(type, this));
  }

  members(type: Class): Members {
    return cached(this.memberLists, type, () => membersOf(type, this));
  }

  layout(type: Class, variant: Variant | undefined): RootLayout {
    // Only a plugin can make members and keys differ by direction.
    if (this.key.reading && !this.configuration.plugins.length && this.key.medium !== 'query') {
      this.writing ??= this.with({ reading: false });
      return this.writing.layout(type, variant);
    }
    return variant
      ? layoutOf(type, variant, this)
      : cached(this.layouts, type, () => layoutOf(type, undefined, this));
  }

  /** The one kind for all dates of a class that have no format of their own. */
  plainDateKind(type: object, make: () => DateKind): DateKind {
    return cached(this.dateKinds, type, make);
  }

  classKind(type: Class, variant?: Variant): ClassKind {
    const id = variant ? JSON.stringify([variant.tag, variant.open]) : '';
    const types = variant?.types;
    const known = cached(this.classKinds, type, () => []);
    const found = known.find((entry) => entry[0] === id && entry[1] === types);
    if (found) return found[2];
    let plan: Plan | undefined;
    const kind = this.scopes.makeClassKind(type, variant, () => (plan ??= planClass(type, variant, this)));
    // A `t.generic` that is made anew for each call must not pile up.
    if (known.push([id, types, kind]) > MOST_SCOPES) known.shift();
    return kind;
  }

  /** The kind of a call's type, with every class that it reaches checked. */
  root(type: Type): Kind {
    if (type === this.lastType && this.lastRoot) return this.lastRoot;
    // `[User]` is a new array in each call.
    const isList = Array.isArray(type) && type.length === 1;
    const cache = isList ? this.listRoots : this.roots;
    const identity = isList ? type[0] : type;
    let kind = cache.get(identity);
    if (!kind) {
      kind = this.check(type);
      cache.set(identity, kind);
    }
    this.lastType = type;
    this.lastRoot = kind;
    return kind;
  }

  check(type: Type, mayBeUnreadable = false): Kind {
    const place = rootPlace();
    const kind = new PlanSite(this, place, !this.profile.storage).resolve(type);
    verify(place.needs, mayBeUnreadable);
    return kind;
  }
}
