// How a date at one place is spelled: by its field, its type and the profile.
import type { DateTime } from 'luxon';
import { dateKind } from '../../types/time/date.js';
import { dateTimeKind } from '../../types/time/luxon-date-time.js';
import {
  DATE_OPTIONS,
  type DateFormatSpec,
  type DateKind,
  type DateOptions,
  type DateSpec,
  type FieldDate,
} from '../../types/time/types.js';
import { described } from '../../types/type-node.js';
import { checkedOptions } from '../issues/options.js';
import { extensions } from './extensions.js';
import { type Place } from './records.js';

/** `typed` is what `t.date` was given. */
function specAt(place: Place, typed?: FieldDate): DateSpec {
  const { context, resolver } = place;
  const { facts, dropsFormats } = context;
  const { dateFormat: defaultFormat, zone, storage } = resolver.profile;
  context.applied.add('date');
  const own = facts.date ?? (dropsFormats ? undefined : typed);
  const spec = { ...own, defaultFormat, defaultZone: zone ?? 'UTC', zoneIsUnset: !(own?.zone ?? zone) };
  // An input of dates gives ISO text, whatever the wire's format.
  if (resolver.options.editor && (own?.format ?? defaultFormat))
    spec.accept = [own?.accept ?? [], 'iso' as const].flat();
  // A field that is another library's reads what that library reads.
  const stored = storage && extensions.storage?.dateSpec(spec, typed, place);
  return stored ?? { ...spec, needsOffset: spec.zoneIsUnset && !(facts.ownsType && !facts.date) };
}

/** For a class of dates from outside the core, such as Temporal's. */
export function dateSpecAt(place: Place): DateSpec {
  const spec = specAt(place);
  // Nanoseconds in a fraction of Unix time are more digits than a double holds.
  const formats = [spec.format ?? spec.defaultFormat, spec.accept].flat();
  if (formats.some((format) => /^unix(-[mu]s)?$/.test(`${format}`)))
    place.context.dependencies.needsSpellings = true;
  return spec;
}

export function dateKindAt(
  place: Place,
  format?: DateFormatSpec,
  options?: DateOptions,
  dateTime?: typeof DateTime,
): DateKind {
  const { context, resolver } = place;
  const typed =
    format !== undefined || options ? { ...checkedOptions(options ?? {}, DATE_OPTIONS), format } : undefined;
  const make = (): DateKind => {
    const given = specAt(place, typed);
    const spec = { ...given, format: given.format ?? given.defaultFormat, dateTime };
    return described(dateTime ? dateTimeKind(spec, dateTime) : dateKind(spec), { form: 'date' });
  };
  return typed || context.facts.date || context.facts.ownsType || context.jsonDate
    ? make()
    : resolver.plainDateKind(dateTime ?? Date, make);
}
