/**
 * A program's profiles. List them by declaration merging, and a wrong name fails to compile:
 * `declare module 'tagwire' { interface Profiles { admin: true } }`.
 */
// biome-ignore lint/suspicious/noEmptyInterface: programs add to it
export interface Profiles {}

/** The name of a profile: any string, unless the program lists its own in {@link Profiles}. */
export type ProfileName = keyof Profiles extends never ? string : 'default' | (keyof Profiles & string);

/** The profiles in which a decorator holds. */
export interface Scoped {
  /** The profile or profiles that it belongs to, and through them those that extend them. Default `'default'`. */
  profile?: ProfileName | readonly ProfileName[];
  /** Profiles, with those that extend them, in which it does not hold. `'default'` here means that profile alone. */
  except?: ProfileName | readonly ProfileName[];
}
