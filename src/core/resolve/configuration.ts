import { type Plugin } from '../declare/plugin.js';
import { registry } from '../declare/registry.js';
import { describe } from '../issues/describe.js';
import { DefinitionError } from '../issues/errors.js';
import { type Limits } from '../issues/run.js';
import { isOneSlipApart } from '../issues/suggest.js';
import { type Profile, type ProfileOptions } from './settings.js';

export const DEFAULT_LIMITS: Readonly<Limits> = /* @__PURE__ */ Object.freeze({
  maxDepth: 500,
  maxBytes: 2 ** 26,
  maxIssues: 100,
  maxDigits: 4096,
});

export function unknownProfile(name: string, known: Iterable<string>, remedy = ''): DefinitionError {
  const names = [...new Set(known)].join('", "');
  return new DefinitionError(`unknown profile ${describe(name)}; the known ones are "${names}"${remedy}`);
}

/** What a serializer with no options goes by. It never changes. */
export class Configuration {
  readonly limits: Readonly<Limits> = DEFAULT_LIMITS;
  readonly plugins: readonly Plugin[] = [];
  readonly compile: boolean = true;
  /** Whether the program has said, with `plugins: []`, that other libraries' decorators mean nothing here. */
  readonly ignoresOtherLibraries: boolean = false;
  protected readonly listed = new Map<string, ProfileOptions>([['default', {}]]);

  /** A profile that this serializer does not list may be another's, such as a `columnTransformer`'s. */
  isForStorage(name: string): boolean {
    const listed = this.listed.get(name);
    return listed ? !!listed.storage : registry.storageProfiles.has(name);
  }

  /** What is wrong with a profile that a decorator names. A slip would show what that profile should hide. */
  mistakeInProfile(name: string): string | undefined {
    if (this.listed.has(name)) return undefined;
    const meant = [...this.listed.keys(), ...registry.profiles].find((each) => isOneSlipApart(name, each));
    return (
      meant &&
      `the profile "${name}" is one slip from "${meant}"; correct the wrong one, or list both in the serializer's \`profiles\``
    );
  }

  /** Throws unless the serializer or a decorator names a profile. */
  protected requireProfile(name: string): void {
    if (this.listed.has(name) || registry.profiles.has(name)) return;
    const remedy =
      ". If a decorator names it, its class is not loaded yet: import that first, or list the profile in the serializer's `profiles`";
    throw unknownProfile(name, [...this.listed.keys(), ...registry.profiles], remedy);
  }

  /** The profile that extends all of `names`. */
  profile(names: readonly string[]): Profile {
    for (const name of names) this.requireProfile(name);
    const profile = this.combine(names);
    for (const name of profile.chain.keys()) this.requireProfile(name);
    return profile;
  }

  protected combine(names: readonly string[]): Profile {
    const chain = new Map(['default', ...names].map((name) => [name, name === 'default' ? [] : ['default']]));
    return { names, chain };
  }
}
