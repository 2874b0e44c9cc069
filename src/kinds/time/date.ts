import { DateTime } from 'luxon';
import { describe, tagOf } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import { FAILED, type Failed, type Run } from '../../errors/run.js';
import type { JsonSchema } from '../kind.js';
import { DAY, inRange, MINUTE } from './calendar.js';
import { EXAMPLE, type Format, type Reading } from './format.js';
import { goFormat } from './go-layout.js';
import { luxonFormat } from './luxon-tokens.js';
import { NAMED_FORMATS } from './named-formats.js';
import type { DateFormatSpec, DateKind, DateSpec } from './types.js';
import { findZone, fixedZone } from './zone.js';

const formats = new Map<string, Format>();
const { getTime } = Date.prototype;

/** Whether a value is a `Date`, of this realm or another. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || (typeof value === 'object' && tagOf(value) === 'Date');
}

function refuse(option: string, expected: string, value: unknown): never {
  throw new DefinitionError(`${option} must be ${expected}, got ${describe(value)}`);
}

function formatFor(spec: DateFormatSpec, strict: boolean, locale: string): Format {
  const isGo = typeof spec !== 'string';
  const text = isGo ? spec?.goLayout : spec;
  if (typeof text !== 'string') refuse('a date format', 'a string or goLayout(...)', spec);
  const key = `${isGo} ${strict} ${locale} ${text}`;
  let format = formats.get(key);
  if (!format) {
    const named = Object.hasOwn(NAMED_FORMATS, text) && NAMED_FORMATS[text];
    format = isGo ? goFormat(text, strict) : named ? named(strict) : luxonFormat(text, strict, locale);
    formats.set(key, format);
  }
  return format;
}

/** Intl would fall back on the machine's locale for one that it does not know. */
function isLocale(locale: string): boolean {
  try {
    return locale === 'en-US' || Intl.DateTimeFormat.supportedLocalesOf([locale]).length > 0;
  } catch {
    return false;
  }
}

const wireOf = (format: Format): 'number' | 'string' => (format.numeric ? 'number' : 'string');

/** The kind of a `Date` or a `DateTime` in one format. */
export function dateKind(spec: DateSpec): DateKind {
  const { dateTime, locale = 'en-US', accept = [] } = spec;
  const zoneName = spec.zone ?? spec.defaultZone;
  const zone =
    findZone(zoneName) ??
    refuse('zone', 'an IANA name such as "Europe/Berlin", or an offset such as "+07:00"', zoneName);
  if (!isLocale(locale)) refuse('locale', 'a known language tag such as "en-US"', locale);
  if (!Array.isArray(accept)) refuse('accept', 'an array of date formats', accept);
  const all = [spec.format ?? (dateTime ? 'rfc3339' : 'iso'), ...accept].map((each) =>
    formatFor(each, !!spec.strict, locale),
  );
  const format = all[0] as Format;
  const readers = all.filter((each) => !each.unreadable);
  const whyUnreadable = (each: Format): string =>
    `the date format ${JSON.stringify(each.name)} cannot be read, since ${each.unreadable}`;
  for (const each of all.slice(1))
    if (each.unreadable) throw new DefinitionError(`${whyUnreadable(each)}; take it out of accept`);
  const unreadable = readers.length
    ? undefined
    : `${whyUnreadable(format)}; give a readable one in accept, or mark the field @ReadOnly()`;

  const type = dateTime ? 'DateTime' : 'Date';
  const wire = wireOf(format);
  const { offsetStep } = format;
  const writingZone = format.numeric ? fixedZone(0) : (format.zone ?? zone);
  const keepsOffset = dateTime && offsetStep && spec.zone === undefined;
  const isOwnType = dateTime ? DateTime.isDateTime : isDate;
  const reading: Reading = { zone, zoneId: zone.id };

  let luxonZone: unknown;

  function build(ts: number, zoneId = zone.id): unknown {
    if (!dateTime) return new Date(ts);
    // `fromMillis` asks Intl for the offset, which costs more than all the rest. The constructor can be told it.
    if (luxonZone && zoneId === zone.id)
      return Reflect.construct(dateTime, [{ ts, zone: luxonZone, o: zone.offsetAt(ts) / MINUTE }]);
    const value = dateTime.fromMillis(ts, { zone: zoneId as string, locale: spec.locale });
    if (zoneId === zone.id && !value.isOffsetFixed && !spec.locale) luxonZone = value.zone;
    return value;
  }

  /** The offset to write, cut to what the format can spell so that the text names the same instant. */
  function offsetFor(value: unknown, instant: number): number {
    const offset = keepsOffset
      ? Math.round((value as DateTime).offset * MINUTE)
      : writingZone.offsetAt(instant);
    return offsetStep ? offset - (offset % offsetStep) : offset;
  }

  const outOfRange = (run: Run): Failed => run.fail('range', 'expected a date in the years 0 to 9999');

  function instantIn(value: unknown, run: Run): number | Failed {
    if (!isOwnType(value)) return run.expected(`a ${type}`, value);
    const instant = dateTime ? Math.floor((value as DateTime).toMillis()) : getTime.call(value);
    return Number.isNaN(instant) ? run.fail('type', `expected a valid ${type}, got an invalid one`) : instant;
  }

  function toMillis(value: unknown, run: Run): number | Failed {
    const instant = instantIn(value, run);
    return instant === FAILED || inRange(instant + offsetFor(value, instant)) ? instant : outOfRange(run);
  }

  const checked = (value: unknown, run: Run): unknown => (toMillis(value, run) === FAILED ? FAILED : value);

  function encode(value: unknown, run: Run): string | number | Failed {
    const instant = instantIn(value, run);
    if (instant === FAILED) return FAILED;
    const offset = offsetFor(value, instant);
    if (!inRange(instant + offset)) return outOfRange(run);
    const own = keepsOffset && (value as DateTime).zone;
    return format.write(
      instant,
      offset,
      own ? (!own.isUniversal && findZone(own.name)) || fixedZone(offset) : writingZone,
    );
  }

  function spelling(each: Format): string {
    const shownIn = each.zone ?? zone;
    return `${each.name}, like ${JSON.stringify(each.write(EXAMPLE, shownIn.offsetAt(EXAMPLE), shownIn))}`;
  }

  function refuseInput(data: unknown, run: Run): Failed {
    if (unreadable) throw new DefinitionError(unreadable);
    const wanted = `a valid date in the format ${readers.map(spelling).join(', or ')}`;
    const wires = [...new Set<string>(readers.map(wireOf))];
    if (data === '' && wires.includes('string'))
      return run.fail('format', `must not be empty; expected ${wanted}`);
    if (wires.includes(typeof data)) return run.expected(wanted, data, 'format');
    return run.expected(`a ${wires.join(' or a ')} with ${wanted}`, data);
  }

  return {
    name: 'date',
    label: `${type} (${format.name})`,
    wire,
    alsoReads: readers.some((each) => each.numeric !== format.numeric)
      ? [format.numeric ? 'string' : 'number']
      : undefined,
    spec,
    unreadable,
    toMillis,
    fromMillis: (instant) => build(instant),
    encode,
    print: format.needsEscaping
      ? undefined
      : (value, run) => {
          const written = encode(value, run);
          return written === FAILED ? FAILED : typeof written === 'string' ? `"${written}"` : `${written}`;
        },
    decode(data, run) {
      for (const reader of readers) {
        if (reader.numeric ? typeof data !== 'number' : typeof data !== 'string') continue;
        reading.zoneId = zone.id;
        const instant = reader.read(data as string | number, reading);
        if (Number.isNaN(instant)) continue;
        if (inRange(instant, DAY)) return build(instant, reading.zoneId);
        // At the ends of the range, the offset decides whether it could be written again.
        return inRange(instant, -DAY)
          ? checked(build(instant, reading.zoneId), run)
          : run.expected(`a date in the years 0 to 9999, in the format ${spelling(reader)}`, data, 'range');
      }
      return isOwnType(data) ? checked(data, run) : refuseInput(data, run);
    },
    schema({ input }) {
      const schemas = (input && !unreadable ? readers : [format]).map((each): JsonSchema => {
        const known = input ? each.input : each.output;
        return {
          type: wireOf(each),
          ...(!known?.format && { description: `A date in the format ${spelling(each)}` }),
          ...known,
        };
      });
      return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] as JsonSchema);
    },
  };
}
