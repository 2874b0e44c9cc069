import type { Plugin, Storage } from '../declare/plugin.js';
import type { ProfileName } from '../declare/profiles.js';
import { registry } from '../declare/registry.js';
import { describe } from '../errors/describe.js';
import { DefinitionError } from '../errors/errors.js';
import { checkedOptions } from '../errors/options.js';
import type { Limits } from '../errors/run.js';
import type { Naming } from '../kinds/naming.js';
import { dateKind } from '../kinds/time/date.js';
import type { DateFormatSpec } from '../kinds/time/types.js';
import type { Type } from '../kinds/type.js';

/** The options that a serializer and each of its profiles can set. */
export interface Settings {
  /** How fields with no `@JsonName` are named. Default: as declared. */
  naming?: Naming;
  /** The format of every date with no `@DateFormat`. */
  dateFormat?: DateFormatSpec;
  /** The zone in which dates are written, and texts with no offset are read. Default `'UTC'`. */
  zone?: string;
  /** What reading does with a key that no field has. Default `'ignore'`. */
  unknownKeys?: 'ignore' | 'reject';
  /** Whether undecorated properties are fields too. Default `'all'`. */
  fields?: 'all' | 'decorated';
  /** How classes that are not yours are carried: `[[Decimal, t.custom(...)]]`. */
  types?: readonly (readonly [NewableFunction | CallableFunction, Type])[];
  /** What `parse` does with a key that appears twice. Default `'last'`. */
  duplicateKeys?: 'last' | 'reject';
}

/** One profile of a serializer. */
export interface ProfileOptions extends Settings {
  /** The JSON profile that it builds on. Default `'default'`. */
  extends?: ProfileName;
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

/** A profile with all that it inherits. */
export interface Profile extends Settings {
  readonly name: string;
  /** The profiles whose decorators hold in it, from `'default'` to itself. */
  readonly chain: readonly string[];
  readonly storage?: Storage;
}

const SETTINGS = ['naming', 'dateFormat', 'zone', 'unknownKeys', 'fields', 'types', 'duplicateKeys'];
const DEFAULT_LIMITS: Limits = { maxDepth: 500, maxBytes: 2 ** 26, maxIssues: 100, maxDigits: 4096 };

/** A serializer's options, checked and copied, so that it never changes. */
export class Configuration {
  readonly limits: Readonly<Limits>;
  readonly plugins: readonly Plugin[];
  readonly compile: boolean;
  readonly strictProfiles: boolean;
  private readonly settings: Settings;
  private readonly listed = new Map<string, ProfileOptions>([['default', {}]]);

  constructor(options: SerializerOptions) {
    const known = [...SETTINGS, 'profiles', 'strictProfiles', 'plugins', 'limits', 'compile'];
    const {
      profiles = {},
      strictProfiles = false,
      plugins = [],
      limits = {},
      compile = true,
      ...settings
    } = checkedOptions(options, known);
    this.limits = Object.freeze({
      ...DEFAULT_LIMITS,
      ...checkedOptions(limits, Object.keys(DEFAULT_LIMITS)),
    });
    for (const [name, limit] of Object.entries(this.limits)) {
      if (!(limit >= 1)) throw new DefinitionError(`limits.${name} must be a number, 1 or more`);
    }
    for (const plugin of plugins) {
      // `classValidator` without its parentheses would otherwise check nothing.
      if (typeof plugin === 'object' && plugin) continue;
      const remedy = typeof plugin === 'function' ? `; call it, as in ${(plugin as Plugin).name}()` : '';
      throw new DefinitionError(`the option plugins holds ${describe(plugin)}, not a plugin${remedy}`);
    }
    this.plugins = plugins;
    this.compile = compile;
    this.strictProfiles = strictProfiles;
    this.settings = settings;
    for (const [name, profile] of Object.entries(profiles ?? {})) {
      this.listed.set(name, checkedOptions(profile ?? {}, [...SETTINGS, 'extends', 'storage']));
    }
    // A parent that only a decorator names may not be known yet.
    for (const name of this.listed.keys()) this.resolve(name, []);
  }

  has(name: string): boolean {
    return this.listed.has(name) || (!this.strictProfiles && registry.profiles.has(name));
  }

  private unknown(name: string): DefinitionError {
    const known = [...new Set([...this.listed.keys(), ...registry.profiles])].filter((each) =>
      this.has(each),
    );
    return new DefinitionError(
      `unknown profile ${describe(name)}; the known ones are "${known.join('", "')}"`,
    );
  }

  profile(name: string): Profile {
    const profile = this.resolve(name, []);
    for (const each of profile.chain) if (!this.has(each)) throw this.unknown(each);
    return profile;
  }

  private resolve(name: string, children: readonly string[]): Profile {
    if (this.strictProfiles && !this.has(name)) throw this.unknown(name);
    const { extends: parentName, ...own } = this.listed.get(name) ?? {};
    const wrong = (problem: string): DefinitionError =>
      new DefinitionError(`the profile "${name}" ${problem}`);
    if (children.includes(name)) throw wrong('extends itself');
    if (own.storage && (parentName || children.length))
      throw wrong('is for storage: it extends nothing, and nothing extends it');
    if (name === 'default' && (parentName || own.storage))
      throw wrong('is the JSON profile that the others extend');

    const { naming, dateFormat, unknownKeys, ...shared } = this.settings;
    const parent: Settings & { chain?: readonly string[] } = own.storage
      ? shared
      : name === 'default'
        ? this.settings
        : this.resolve(parentName ?? 'default', [...children, name]);
    const types = [...(own.types ?? []), ...(parent.types ?? [])];
    if (types.some((pair) => !Array.isArray(pair) || typeof pair[0] !== 'function' || !pair[1])) {
      throw new DefinitionError('the option types is a list of pairs: [[TheClass, type]]');
    }
    const { dateFormat: format, zone } = { ...parent, ...own };
    // A wrong format or zone should not wait for the first date.
    if (format !== undefined || zone !== undefined) dateKind({ format, defaultZone: zone ?? 'UTC' });
    return { ...parent, ...own, types, name, chain: [...(parent.chain ?? []), name] };
  }
}
