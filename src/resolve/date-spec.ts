// How a date at one place is spelled: by its field, its type and the profile.
import type { DateTime } from 'luxon';
import { checkedOptions } from '../errors/options.js';
import { Run } from '../errors/run.js';
import { dateKind } from '../kinds/time/date.js';
import {
  DATE_OPTIONS,
  type DateFormatSpec,
  type DateKind,
  type DateOptions,
  type DateSpec,
} from '../kinds/time/types.js';
import { described } from '../kinds/type-node.js';
import type { FieldContext } from './field-context.js';
import type { Resolving } from './records.js';

const LAST_MILLISECOND = 86_399_999;

function spellsOnlyDay(format: DateFormatSpec | undefined, { configuration }: Resolving): boolean {
  if (format === undefined) return false;
  const { encode } = dateKind({ format, defaultZone: 'UTC' });
  const run = new Run(configuration.limits, undefined);
  return encode(new Date(0), run) === encode(new Date(LAST_MILLISECOND), run);
}

/** `typed` is what `t.date` was given. */
export function dateSpecAt(
  context: FieldContext,
  resolver: Resolving,
  typed?: DateOptions & { format?: DateFormatSpec },
): DateSpec {
  const { facts, dropsFormats } = context;
  const { dateFormat: defaultFormat, zone = 'UTC', storage } = resolver.profile;
  context.applied.add('date');
  const own = facts.date ?? (dropsFormats ? undefined : typed);
  if (!storage) return { ...own, defaultFormat, defaultZone: zone };

  const json = resolver.configuration.profile(['default']);
  const inJson = context.jsonDate ?? (dropsFormats ? typed : undefined);
  const jsonZone = inJson?.zone ?? json.zone ?? 'UTC';
  // A day must be the same day in JSON and in its column, whatever the zone of the database's times.
  const isDay =
    spellsOnlyDay(own?.format ?? defaultFormat, resolver) &&
    spellsOnlyDay(inJson?.format ?? json.dateFormat, resolver);
  return {
    ...own,
    defaultFormat,
    jsonFormat: inJson?.format,
    jsonZone,
    defaultZone: isDay ? jsonZone : zone,
  };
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
    const spec = dateSpecAt(context, resolver, typed);
    return described(dateKind({ ...spec, format: spec.format ?? spec.defaultFormat, dateTime }), {
      form: 'date',
    });
  };
  return typed || context.facts.date || context.jsonDate
    ? make()
    : resolver.plainDateKind(dateTime ?? Date, make);
}
