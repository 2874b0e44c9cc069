import type { Properties } from '../json/values.js';

/** What a user's conversion is told about the call. */
export interface ConvertInfo {
  /** The profile of the call, or the last of its list. */
  profile: string;
  /** The `context` option of the call. */
  context: unknown;
}

/** A `ConvertInfo` as tagwire makes it. */
export interface StepInfo extends ConvertInfo {
  /** Every profile of the call. */
  readonly profiles: readonly string[];
}

/** With one profile, `profiles` is no own key: a step may copy its info, or compare it. */
class OneProfileInfo implements StepInfo {
  constructor(
    public profile: string,
    public context: unknown,
  ) {}

  get profiles(): readonly string[] {
    return [this.profile];
  }
}

export function stepInfo(profiles: readonly string[], context: unknown): StepInfo {
  const profile = profiles[profiles.length - 1] as string;
  return profiles.length > 1 ? { profile, profiles, context } : new OneProfileInfo(profile, context);
}

export function ownerInfo(
  profiles: readonly string[],
  context: unknown,
  owner: Properties,
): StepInfo & { owner: Properties } {
  const info = stepInfo(profiles, context) as StepInfo & { owner: Properties };
  info.owner = owner;
  return info;
}
