// The options of `new Serializer`, and the profiles that they list.
import { type Plugin } from '../core/declare/plugin.js';
import { registry } from '../core/declare/registry.js';
import { describe } from '../core/issues/describe.js';
import { DefinitionError } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import { type Limits } from '../core/issues/run.js';
import { Configuration, DEFAULT_LIMITS, unknownProfile } from '../core/resolve/configuration.js';
import { type Profile, type SerializerOptions, type Settings } from '../core/resolve/settings.js';
import { dateKind } from '../types/time/date.js';

const SETTINGS = [
  'naming',
  'dateFormat',
  'zone',
  'unknownKeys',
  'fields',
  'types',
  'duplicateKeys',
  'keyCase',
  'side',
  'cycles',
];

/** A serializer's options, checked and copied, so that it never changes. */
export class CustomConfiguration extends Configuration {
  override readonly limits: Readonly<Limits>;
  override readonly plugins: readonly Plugin[];
  override readonly compile: boolean;
  override readonly ignoresOtherLibraries: boolean;
  private readonly strictProfiles: boolean;
  private readonly settings: Settings;

  constructor(options: SerializerOptions) {
    super();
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
    this.ignoresOtherLibraries = options.plugins?.length === 0;
    this.compile = compile;
    this.strictProfiles = strictProfiles;
    this.settings = settings;
    for (const [name, profile] of Object.entries(profiles ?? {})) {
      this.listed.set(name, checkedOptions(profile ?? {}, [...SETTINGS, 'extends', 'storage']));
      if (!profile?.storage || registry.storageProfiles.has(name)) continue;
      registry.storageProfiles.add(name);
      if (registry.profiles.has(name)) registry.revision++;
    }
    // A parent that only a decorator names may not be known yet.
    for (const name of this.listed.keys()) this.combine([name]);
  }

  override mistakeInProfile(name: string): string | undefined {
    return this.strictProfiles && !this.listed.has(name)
      ? `the profile "${name}" is not in the serializer's \`profiles\`; list it, or correct it`
      : super.mistakeInProfile(name);
  }

  protected override requireProfile(name: string): void {
    if (this.strictProfiles && !this.listed.has(name)) throw unknownProfile(name, this.listed.keys());
    super.requireProfile(name);
  }

  /** Adds a profile to `chain`, after those that it extends. `children` are on the way here. */
  private link(name: string, children: readonly string[], chain: Map<string, string[]>): string[] {
    if (this.strictProfiles) this.requireProfile(name);
    const { extends: parents, storage } = this.listed.get(name) ?? {};
    const wrong = (problem: string): DefinitionError =>
      new DefinitionError(`the profile "${name}" ${problem}`);
    if (children.includes(name)) throw wrong('extends itself');
    if (storage && (parents || children.length))
      throw wrong('is for storage: it extends nothing, and nothing extends it');
    if (name === 'default' && (parents || storage)) throw wrong('is the JSON profile that the others extend');

    const bases = storage || name === 'default' ? [] : ['default', parents ?? []].flat();
    const ancestors = this.linkAll(bases, [...children, name], chain);
    if (!chain.has(name)) chain.set(name, ancestors);
    return ancestors;
  }

  /** Of profiles that are listed together the later one wins, even over one that extends it. */
  private linkAll(
    names: readonly string[],
    children: readonly string[],
    chain: Map<string, string[]>,
  ): string[] {
    return names.flatMap((name, index) => {
      const ancestors = this.link(name, children, chain);
      const isListedLater = names.slice(0, index).some((earlier) => chain.get(earlier)?.includes(name));
      if (isListedLater && name !== 'default' && chain.delete(name)) chain.set(name, ancestors);
      return [...ancestors, name];
    });
  }

  protected override combine(names: readonly string[]): Profile {
    const chain = new Map<string, string[]>();
    this.linkAll(names, [], chain);
    const layers = [...chain.keys()].map((name) => this.listed.get(name) ?? {});
    const isStorage = layers.some(({ storage }) => storage);
    if (isStorage && layers.length > 1)
      throw new DefinitionError('a storage profile cannot stand in a list of profiles');

    // How JSON is spelled says nothing of a database.
    const { naming, dateFormat, unknownKeys, keyCase, side, cycles, ...shared } = this.settings;
    layers.unshift(isStorage ? shared : this.settings);
    const types = layers.toReversed().flatMap((layer) => layer.types ?? []);
    if (types.some((pair) => !Array.isArray(pair) || typeof pair[0] !== 'function' || !pair[1])) {
      throw new DefinitionError('the option types is a list of pairs: [[TheClass, type]]');
    }
    const profile: Profile = Object.assign({}, ...layers, { types, names, chain });
    const { dateFormat: format, zone } = profile;
    // A wrong format or zone should not wait for the first date.
    if (format !== undefined || zone !== undefined)
      dateKind({ format, defaultZone: zone ?? 'UTC', isStored: isStorage });
    return profile;
  }
}
