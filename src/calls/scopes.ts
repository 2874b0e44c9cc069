import type { View } from '../declare/plugin.js';
import { registry } from '../declare/registry.js';
import { checkedOptions } from '../errors/options.js';
import { type Scope, Scopes } from '../resolve/scope.js';
import type { Configuration } from '../resolve/settings.js';
import { classKind } from './class-kind.js';
import type { CallOptions } from './options.js';

const NO_OPTIONS: CallOptions = {};

/** The options of all calls: first those that leave the plans as they are. */
const USUAL = ['profile', 'type', 'context', 'indent', 'exact', 'direction', 'target', 'refPrefix'];
const ALL = [...USUAL, 'partial', 'unknownKeys', 'fields', 'groups', 'version', 'flags'];

function isUsual(options: CallOptions): boolean {
  if (typeof options !== 'object' || options === null) return false;
  for (const name in options)
    if (!USUAL.includes(name) && options[name as keyof CallOptions] !== undefined) return false;
  return true;
}

/** Finds the scope for the options of a call, in one direction and medium. The usual options cost one look-up. */
export class ScopeFinder {
  private revision = registry.revision;
  private readonly byProfile = new Map<string | undefined, Scope>();
  private last: Scope | undefined = undefined;
  private lastProfile: string | undefined = undefined;

  constructor(
    private readonly cache: PlanCache,
    private readonly reading: boolean,
    private readonly medium: View['medium'],
  ) {}

  find(options: CallOptions = NO_OPTIONS): Scope {
    // Plain JavaScript may pass `null`, as it does to JSON.stringify.
    const profile = options?.profile;
    const usual = options === NO_OPTIONS || isUsual(options);
    if (this.revision !== registry.revision) {
      this.revision = registry.revision;
      this.byProfile.clear();
      this.last = undefined;
    }
    if (usual && this.last && profile === this.lastProfile) return this.last;
    let scope = usual ? this.byProfile.get(profile) : undefined;
    if (!scope) {
      const { reading, medium } = this;
      // A mistyped `profile` would otherwise write what that profile hides.
      const { partial, unknownKeys, fields, groups, version, flags } = checkedOptions(options, ALL);
      scope = this.cache.scopes().get({
        reading,
        medium,
        profile: profile ?? 'default',
        partial: !!partial,
        unknownKeys,
        fields,
        groups,
        version,
        flags,
      });
    }
    if (usual) {
      this.byProfile.set(profile, scope);
      this.last = scope;
      this.lastProfile = profile;
    }
    return scope;
  }
}

/** A serializer's plans. They are dropped when a class that is in use gets another decorator. */
export class PlanCache {
  private revision = -1;
  private current: Scopes | undefined;

  constructor(private readonly configuration: Configuration) {}

  scopes(): Scopes {
    if (!this.current || this.revision !== registry.revision)
      this.current = new Scopes(this.configuration, classKind);
    this.revision = registry.revision;
    return this.current;
  }
}
