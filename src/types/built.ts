import { builderKinds as kinds } from './builder-names.js';
import { type Kind } from './kind.js';
import { type LuxonClasses } from './time/luxon-hook.js';
import { type DateFormatSpec, type DateOptions, type DurationFormat } from './time/types.js';
import { type Site, type TypeOf } from './type.js';

/** The type whose kind `make` gives. */
export function built<Parameters extends unknown[]>(
  make: (site: Site, ...parameters: Parameters) => Kind,
  ...parameters: Parameters
): TypeOf<never> {
  return { kindAt: (site) => make(site, ...parameters) };
}

/** `t.dateTime` and `t.duration` for the classes of another build of Luxon than the installed one. */
export const luxonBuilders = (luxon: LuxonClasses) => ({
  dateTime: (format?: DateFormatSpec, options?: DateOptions) => built(kinds.dateTime, format, options, luxon),
  duration: (format: DurationFormat = 'iso') => built(kinds.duration, format, luxon),
});
