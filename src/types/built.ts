import type { BuilderName, BuilderParameters } from './builder-kinds.js';
import type { LuxonClasses } from './time/luxon-hook.js';
import type { DateFormatSpec, DateOptions, DurationFormat } from './time/types.js';
import type { TypeOf } from './type.js';

/** The type that a row of the table in builder-kinds.ts carries. */
export function built<Name extends BuilderName>(
  name: Name,
  ...parameters: BuilderParameters<Name>
): TypeOf<never> {
  return { kindAt: (site) => site.builderKind(name, parameters) };
}

/** `t.dateTime` and `t.duration` for the classes of another build of Luxon than the installed one. */
export const luxonBuilders = (luxon: LuxonClasses) => ({
  dateTime: (format?: DateFormatSpec, options?: DateOptions) => built('dateTime', format, options, luxon),
  duration: (format: DurationFormat = 'iso') => built('duration', format, luxon),
});
