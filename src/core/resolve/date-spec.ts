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
import { type FieldContext, type Resolving } from './records.js';

/** `typed` is what `t.date` was given. */
function specAt(context: FieldContext, resolver: Resolving, typed?: FieldDate): DateSpec {
  const { facts, dropsFormats } = context;
  const { dateFormat: defaultFormat, zone, storage } = resolver.profile;
  context.applied.add('date');
  const own = facts.date ?? (dropsFormats ? undefined : typed);
  const spec = { ...own, defaultFormat, defaultZone: zone ?? 'UTC', zoneIsUnset: !(own?.zone ?? zone) };
  // A field that is another library's reads what that library reads.
  const stored = storage && extensions.storage?.dateSpec(spec, typed, context, resolver);
  return stored ?? { ...spec, needsOffset: spec.zoneIsUnset && !(facts.ownsType && !facts.date) };
}

/** For a class of dates from outside the core, such as Temporal's. */
export function dateSpecAt(context: FieldContext, resolver: Resolving): DateSpec {
  const spec = specAt(context, resolver);
  // Nanoseconds in a fraction of Unix time are more digits than a double holds.
  const formats = [spec.format ?? spec.defaultFormat, spec.accept].flat();
  if (formats.some((format) => /^unix(-[mu]s)?$/.test(`${format}`)))
    context.dependencies.needsSpellings = true;
  return spec;
}

export function dateKindAt(
  context: FieldContext,
  resolver: Resolving,
  format: DateFormatSpec | undefined,
  options: DateOptions | undefined,
  dateTime: typeof DateTime | undefined,
): DateKind {
  const typed =
    format !== undefined || options ? { ...checkedOptions(options ?? {}, DATE_OPTIONS), format } : undefined;
  const make = (): DateKind => {
    const given = specAt(context, resolver, typed);
    const spec = { ...given, format: given.format ?? given.defaultFormat, dateTime };
    return described(dateTime ? dateTimeKind(spec, dateTime) : dateKind(spec), { form: 'date' });
  };
  return typed || context.facts.date || context.facts.ownsType || context.jsonDate
    ? make()
    : resolver.plainDateKind(dateTime ?? Date, make);
}
