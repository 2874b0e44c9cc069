import type { Properties } from '../core/json/values.js';

/** What a user's conversion is told about the call. */
export interface StepInfo {
  /** The profile of the call, or the last of its list. */
  readonly profile: string;
  /** Every profile of the call. */
  readonly profiles: readonly string[];
  /** The `context` option of the call. */
  readonly context: unknown;
}

export function stepInfo(profiles: readonly string[], context: unknown): StepInfo {
  return { profile: profiles[profiles.length - 1] as string, profiles, context };
}

export function ownerInfo(
  profiles: readonly string[],
  context: unknown,
  owner: Properties,
): StepInfo & { owner: Properties } {
  return { profile: profiles[profiles.length - 1] as string, profiles, context, owner };
}
