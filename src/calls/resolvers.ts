// Finding the resolver for the options of a call.

import { registry } from '../core/declare/registry.js';
import { DefinitionError } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import { type Class, isSame } from '../core/json/values.js';
import { Configuration } from '../core/resolve/configuration.js';
import { type ViewOptions } from '../core/resolve/records.js';
import { Resolver, type ResolverHost, type Shared } from '../core/resolve/resolver.js';
import { type CallOptions } from '../core/run/options.js';
import { queryKind } from '../features/query/kind.js';
import { classKind } from './class-kind.js';

const CALL_OPTIONS = [
  ...['profile', 'type', 'context', 'indent', 'exact', 'pick', 'direction', 'target', 'refPrefix'],
  ...['partial', 'unknownKeys', 'fields', 'cycles', 'groups', 'version', 'flags'],
];

/** With `version`, which JSON cannot always spell, these tell one resolver from another. */
const CHOOSING = [
  'reading',
  'medium',
  'profiles',
  'partial',
  'unknownKeys',
  'fields',
  'cycles',
  'inText',
  'probes',
  'inPartial',
  'groups',
  'flags',
] as const;

/** Groups, versions and lists of profiles may come from requests, so what their models hold is bounded, in fields. */
const MOST_FIELDS = 8000;
/** The latest are kept whatever their size, or a large program would resolve its classes again in each call. */
const FEWEST_KEPT = 12;

/** A serializer's resolvers. They are dropped when a class that is in use gets another decorator. */
export class ResolverCache implements ResolverHost {
  private revision = registry.revision;
  /** Those that only the program can choose between. */
  private readonly lasting = new Map<string, Resolver>();
  /** The others, the one that was used longest ago first. */
  private readonly passing = new Map<string, Resolver>();

  private readonly shared = new Map<string, WeakMap<Class, Shared>>();

  constructor(readonly configuration: Configuration) {}

  classKindFor: ResolverHost['classKindFor'] = (type, variant, model) =>
    classKind(type, variant, model, this.configuration.compile);

  readonly queryKind = queryKind;

  resolverFor(given: ViewOptions): Resolver {
    if (this.revision !== registry.revision) {
      this.revision = registry.revision;
      this.lasting.clear();
      this.passing.clear();
      this.shared.clear();
    }
    const options = {
      ...given,
      inText: !!given.inText && given.medium !== 'json',
      cycles: given.reading ? undefined : given.cycles,
      // Only plugins know these.
      ...(!this.configuration.plugins.length && { groups: undefined, version: undefined, flags: undefined }),
    };
    const { groups, version, flags, profiles } = options;
    const id = JSON.stringify([`${version}`, ...CHOOSING.map((name) => options[name])]);
    const cache =
      groups || version !== undefined || flags || profiles.length > 1 ? this.passing : this.lasting;
    const resolver = cache.get(id) ?? new Resolver(this, options);
    if (!cache.delete(id)) this.makeRoom();
    cache.set(id, resolver);
    return resolver;
  }

  sharedBy(options: ViewOptions): WeakMap<Class, Shared> {
    const id = `${options.fields} ${options.profile}`;
    if (!this.shared.has(id)) this.shared.set(id, new WeakMap());
    return this.shared.get(id) as WeakMap<Class, Shared>;
  }

  private makeRoom(): void {
    const sizeOf = (id: string, { size }: Resolver): number => size + 8 + id.length / 256;
    let total = 0;
    for (const [id, resolver] of this.passing) total += sizeOf(id, resolver);
    for (const [id, resolver] of this.passing) {
      if (total <= MOST_FIELDS || this.passing.size <= FEWEST_KEPT) return;
      total -= sizeOf(id, resolver);
      this.passing.delete(id);
    }
  }
}

/** The options that choose a resolver, as a call gave them. */
type Choice = Pick<
  CallOptions,
  'profile' | 'partial' | 'unknownKeys' | 'fields' | 'cycles' | 'groups' | 'version' | 'flags'
>;

function isSameChoice(kept: Choice, given: Choice): boolean {
  return (
    kept.partial === given.partial &&
    kept.unknownKeys === given.unknownKeys &&
    kept.fields === given.fields &&
    kept.cycles === given.cycles &&
    kept.version === given.version &&
    isSame(kept.profile, given.profile) &&
    isSame(kept.groups, given.groups) &&
    isSame(kept.flags, given.flags)
  );
}

/** The names that the last call's options had. The next call's are nearly always the same. */
const lastNames = ['profile'];

/** A mistyped `profile` would otherwise write what that profile hides. */
function hasOnlyKnownNames(options: CallOptions): boolean {
  let at = 0;
  for (const name in options) {
    if (at >= lastNames.length || name !== lastNames[at]) {
      if (!CALL_OPTIONS.includes(name)) return false;
      lastNames[at] = name;
    }
    at++;
  }
  return true;
}

export function profilesOf(profile: CallOptions['profile']): string[] {
  const names = [profile ?? []].flat();
  if (names.some((name) => typeof name !== 'string'))
    throw new DefinitionError('the option profile is a name, or a list of names');
  // Of a name that is repeated, the last place counts.
  return names.length ? [...new Set(names.reverse())].reverse() : ['default'];
}

const MOST_RECENT = 12;

/** Finds resolvers in one direction and medium. Options that a recent call had cost a few comparisons. */
export class ResolverFinder {
  private revision = registry.revision;
  private plain: Resolver | undefined = undefined;
  private recent: { readonly choice: Choice; readonly resolver: Resolver }[] = [];

  constructor(
    private readonly cache: ResolverCache,
    private readonly reading: boolean,
    private readonly medium: ViewOptions['medium'],
  ) {}

  find(options: CallOptions | undefined): Resolver {
    if (options === undefined && this.plain && this.revision === registry.revision) return this.plain;
    return this.search(options);
  }

  private search(options: CallOptions | undefined): Resolver {
    if (this.revision !== registry.revision) {
      this.revision = registry.revision;
      this.plain = undefined;
      this.recent = [];
    }
    if (options === undefined) {
      this.plain = this.add({});
      return this.plain;
    }
    // Plain JavaScript may pass `null`, as it does to JSON.stringify.
    if (typeof options === 'object' && options !== null && hasOnlyKnownNames(options)) {
      for (const { choice, resolver } of this.recent) if (isSameChoice(choice, options)) return resolver;
    }
    return this.add(options);
  }

  private add(options: CallOptions): Resolver {
    const { partial, unknownKeys, fields, cycles, groups, version, flags } = checkedOptions(
      options,
      CALL_OPTIONS,
    );
    const profiles = profilesOf(options.profile);
    const profile = Array.isArray(options.profile) ? [...options.profile] : options.profile;
    const choice = { profile, partial, unknownKeys, fields, cycles, groups, version, flags };
    const { reading, medium } = this;
    const resolver = this.cache.resolverFor({
      ...choice,
      reading,
      medium,
      profiles,
      profile: profiles.at(-1) as string,
      partial: !!partial,
    });
    this.recent = [
      { choice, resolver },
      ...this.recent.filter((each) => !isSameChoice(each.choice, choice)),
    ].slice(0, MOST_RECENT);
    return resolver;
  }
}
