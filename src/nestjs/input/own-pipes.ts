// What is known of each TagwirePipe, which Nest may list as a class or as an instance.
import type { CallOptions, Serializer, Type } from '../../index.js';
import type { ProfileChoice, RefusalOptions } from '../options.js';

/** The options of a `TagwirePipe`. What is not set comes from `TagwireModule`. */
export interface TagwirePipeOptions
  extends Pick<CallOptions, 'partial' | 'unknownKeys' | 'groups' | 'version'>,
    RefusalOptions {
  /** The profile to read under, or a function that picks one for each request. */
  profile?: ProfileChoice;
  /** As the module's option. */
  whitelist?: boolean;
  /** The serializer to read with. */
  serializer?: Serializer;
}

export interface PipeSettings extends TagwirePipeOptions {
  type?: Type;
  readsHeaders?: boolean;
}

export const settingsOf: WeakMap<object, PipeSettings> = new WeakMap();

/** Stands on the prototype of `TagwirePipe`. */
export const OWN_PIPE: unique symbol = Symbol('TagwirePipe');

export function isOurs(pipe: unknown): boolean {
  return OWN_PIPE in Object(typeof pipe === 'function' ? pipe.prototype : pipe);
}

/** Of some of tagwire's pipes, the last that has settings, or may have. */
export function configured(ours: readonly unknown[]): unknown {
  const isSubclass = (pipe: unknown): boolean =>
    typeof pipe === 'function' && !Object.hasOwn(pipe.prototype, OWN_PIPE);
  return ours.findLast((pipe) => settingsOf.has(pipe as object) || isSubclass(pipe));
}
