// Which properties class-transformer shows, under which names.
import { type ExposeOptions, TransformationType } from 'class-transformer';
import type { Class, View } from '../../index.js';
import { EXCLUDE_ALL, EXCLUDE_EXTRANEOUS } from './options.js';
import { decorators } from './storage.js';

/** What `@Expose` and `@Exclude` say of one class in one view. */
export interface Exposure {
  /** The properties that `@Expose` shows in this direction. */
  readonly exposed: ReadonlySet<string>;
  /** Whether those are the only ones. */
  readonly exclusive: boolean;
  /** Whether `@Exclude`, a group or a version hides the property. */
  hides(property: string): boolean;
  /** Whether the property travels. */
  shows(property: string): boolean;
}

export function directionOf({ reading }: Pick<View, 'reading'>): TransformationType {
  return reading ? TransformationType.PLAIN_TO_CLASS : TransformationType.CLASS_TO_PLAIN;
}

/** Whether a decorator's `groups`, `since` and `until` let it hold. */
export function holdsIn({ groups, since, until }: ExposeOptions = {}, view: View): boolean {
  const { version } = view;
  if (version !== undefined && ((since && !(version >= since)) || (until && !(version < until))))
    return false;
  if (!view.groups?.length) return !groups?.length;
  return !groups || view.groups.some((group) => groups.includes(group));
}

export function exposureOf(type: Class, view: View): Exposure {
  const storage = decorators();
  const exposed = new Set(storage.getExposedProperties(type, directionOf(view)));
  const excluded = new Set(storage.getExcludedProperties(type, directionOf(view)));
  const strategy = storage.getStrategy(type);
  const { flags } = view;
  const exclusive =
    strategy === 'excludeAll' ||
    !!flags?.includes(EXCLUDE_EXTRANEOUS) ||
    (strategy === 'none' && !!flags?.includes(EXCLUDE_ALL));
  const hides = (property: string): boolean =>
    excluded.has(property) || !holdsIn(storage.findExposeMetadata(type, property)?.options, view);
  return {
    exposed,
    exclusive,
    hides,
    shows: (property) => !hides(property) && (!exclusive || exposed.has(property)),
  };
}
