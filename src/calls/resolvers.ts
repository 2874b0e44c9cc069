// Finding the resolver for the options of a call.

import { registry } from '../core/declare/registry.js';
import { DefinitionError } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import { type Class, setOwn } from '../core/json/values.js';
import { Configuration } from '../core/resolve/configuration.js';
import { type ViewOptions } from '../core/resolve/records.js';
import { Resolver, type ResolverHost, type Shared } from '../core/resolve/resolver.js';
import { type CallOptions } from '../core/run/options.js';
import { queryKind } from '../features/query/kind.js';
import { classKind } from './class-kind.js';

const CHOOSING = ['partial', 'unknownKeys', 'fields', 'cycles', 'groups', 'version', 'flags'];
const OTHERS = ['profile', 'type', 'context', 'indent', 'exact', 'pick', 'direction', 'target', 'refPrefix'];
/** What tells one resolver from another. */
const IDENTITY = [
  ...CHOOSING,
  'reading',
  'medium',
  'profiles',
  'inText',
  'probes',
  'inPartial',
  'nullIsAbsent',
  'editor',
];

/** Groups, versions and lists of profiles may come from requests, so what their models hold is bounded, in fields. */
const MOST_FIELDS = 8000;
/** The latest are kept whatever their size, or a large program would resolve its classes again in each call. */
const FEWEST_KEPT = 12;
/** The same holds for the tree of options, in nodes. */
const MOST_CHOICES = 10_000;

/** A node in the tree of the options that calls have had. Their names and values lead to a resolver. */
class Choice {
  reader: Resolver | undefined = undefined;
  writer: Resolver | undefined = undefined;
  #branches: Map<unknown, Choice> | undefined;
  #lastKey: unknown;
  #last: Choice | undefined;

  constructor(
    readonly tree: { size: number },
    /** Whether the key that led here is the name of an option whose value chooses. */
    readonly chooses = false,
  ) {}

  /** The same as `after`. Engines compare faster where they have seen only names. */
  afterName(name: string): Choice {
    return this.#last !== undefined && name === this.#lastKey ? this.#last : this.#turn(name);
  }

  after(key: unknown): Choice {
    return this.#last !== undefined && key === this.#lastKey ? this.#last : this.#turn(key);
  }

  /** `after`, for a value that may be a list. The caller may change its list, so the items are the way. */
  afterAll(value: unknown): Choice {
    if (!Array.isArray(value)) return this.after(value);
    let choice = this.after(Array);
    for (const item of value) choice = choice.after(item);
    return choice.after(Array);
  }

  #turn(key: unknown): Choice {
    this.#branches ??= new Map();
    this.#lastKey = key;
    this.#last = this.#branches.get(key);
    if (this.#last) return this.#last;
    this.#last = new Choice(this.tree, CHOOSING.includes(key as string));
    this.#branches.set(key, this.#last);
    this.tree.size += typeof key === 'string' ? 1 + key.length / 256 : 1;
    return this.#last;
  }
}

export function profilesOf(profile: CallOptions['profile']): string[] {
  const names = [profile ?? []].flat();
  if (names.some((name) => typeof name !== 'string'))
    throw new DefinitionError('the option profile is a name, or a list of names');
  // Of a name that is repeated, the last place counts.
  return names.length ? [...new Set(names.reverse())].reverse() : ['default'];
}

/** A serializer's resolvers. They are dropped when a class that is in use gets another decorator. */
export class Resolvers implements ResolverHost {
  #revision = registry.revision;
  /** Those that only the program can choose between. */
  #lasting = new Map<string, Resolver>();
  /** The others, the one that was asked for longest ago first. */
  #passing = new Map<string, Resolver>();
  #shared = new Map<string, WeakMap<Class, Shared>>();
  #choices = new Choice({ size: 0 });

  constructor(readonly configuration: Configuration) {}

  classKindFor: ResolverHost['classKindFor'] = (type, variant, model) =>
    classKind(type, variant, model, this.configuration.compile);

  readonly queryKind = queryKind;

  /** The resolver of a call. Options that an earlier call had cost a few comparisons. */
  readonly find = (reading: boolean, medium: ViewOptions['medium'], options?: CallOptions): Resolver => {
    if (this.#revision !== registry.revision) this.#dropStale();
    const choice = options === undefined && medium === 'json' ? this.#choices : this.#choose(medium, options);
    return (reading ? choice.reader : choice.writer) ?? this.#add(choice, reading, medium, options);
  };

  #choose(medium: string, options: CallOptions = {}): Choice {
    // Plain JavaScript may pass `null`, as it does to JSON.stringify.
    if (typeof options !== 'object' || options === null) checkedOptions(options);
    if (this.#choices.tree.size > MOST_CHOICES) this.#choices = new Choice({ size: 0 });
    const { profile } = options;
    let choice = this.#choices;
    if (profile !== undefined || medium !== 'json')
      choice = choice.after(Object).after(medium).afterAll(profile);
    // A mistyped `profile` would write what that profile hides, so each new name leads to a check.
    for (const name in options) {
      choice = choice.afterName(name);
      if (choice.chooses) choice = choice.afterAll(options[name as keyof CallOptions]);
    }
    return choice;
  }

  #add(choice: Choice, reading: boolean, medium: ViewOptions['medium'], options: CallOptions = {}): Resolver {
    const listed: Record<string, unknown> = {};
    for (const name in options) setOwn(listed, name, options[name as keyof CallOptions]);
    const { partial, unknownKeys, fields, cycles, groups, version, flags }: CallOptions = checkedOptions(
      listed,
      [...OTHERS, ...CHOOSING],
    );
    const profiles = profilesOf(options.profile);
    const profile = profiles.at(-1) as string;
    const chosen = { partial: !!partial, unknownKeys, fields, cycles, groups, version, flags };
    const resolver = this.resolverFor({ ...chosen, reading, medium, profiles, profile });
    choice[reading ? 'reader' : 'writer'] = resolver;
    return resolver;
  }

  #dropStale(): void {
    this.#revision = registry.revision;
    this.#choices = new Choice({ size: 0 });
    for (const cache of [this.#lasting, this.#passing, this.#shared]) cache.clear();
  }

  resolverFor(given: ViewOptions): Resolver {
    if (this.#revision !== registry.revision) this.#dropStale();
    const options = {
      ...given,
      inText: !!given.inText && given.medium !== 'json',
      cycles: given.reading ? undefined : given.cycles,
      // Only plugins know these.
      ...(!this.configuration.plugins.length && { groups: undefined, version: undefined, flags: undefined }),
    };
    const { groups, version, flags, profiles } = options;
    // JSON cannot spell every version.
    const id = version + JSON.stringify(options, IDENTITY);
    const cache =
      groups || version !== undefined || flags || profiles.length > 1 ? this.#passing : this.#lasting;
    const resolver = cache.get(id) ?? new Resolver(this, options);
    if (!cache.delete(id)) this.#makeRoom();
    cache.set(id, resolver);
    return resolver;
  }

  sharedBy(options: ViewOptions): WeakMap<Class, Shared> {
    const id = `${options.fields} ${options.profile}`;
    if (!this.#shared.has(id)) this.#shared.set(id, new WeakMap());
    return this.#shared.get(id) as WeakMap<Class, Shared>;
  }

  #makeRoom(): void {
    let total = 0;
    for (const [index, [id, { size }]] of [...this.#passing].reverse().entries()) {
      total += size + 8 + id.length / 256;
      if (total <= MOST_FIELDS || index < FEWEST_KEPT) continue;
      this.#passing.delete(id);
      this.#choices = new Choice({ size: 0 });
    }
  }
}
