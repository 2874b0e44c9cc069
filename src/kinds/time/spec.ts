// From the options of a date field to its zone and its formats.
import { describe } from '../../errors/describe.js';
import { DefinitionError } from '../../errors/errors.js';
import type { Format } from './format.js';
import { goFormat } from './go-layout.js';
import { luxonFormat } from './luxon-tokens.js';
import { NAMED_FORMATS } from './named-formats.js';
import type { DateFormatSpec, DateSpec } from './types.js';
import { findZone, type Zone } from './zone.js';

const MOST_FORMATS = 500;
const formats = new Map<string, Format>();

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
    if (formats.size >= MOST_FORMATS) formats.clear();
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

export function zoneOf(spec: DateSpec): Zone {
  const name = spec.zone ?? spec.defaultZone;
  return (
    findZone(name) ??
    refuse('zone', 'an IANA name such as "Europe/Berlin", or an offset such as "+07:00"', name)
  );
}

/** The format that is written, and then those that are only read. */
export function formatsOf(spec: DateSpec, written: DateFormatSpec): Format[] {
  const { locale = 'en-US', accept = [] } = spec;
  if (!isLocale(locale)) refuse('locale', 'a known language tag such as "en-US"', locale);
  if (!Array.isArray(accept)) refuse('accept', 'an array of date formats', accept);
  return [written, ...accept].map((each) => formatFor(each, !!spec.strict, locale));
}
