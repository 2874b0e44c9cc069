// From the options of a date field to its zone and its formats.

import { describe } from '../../core/issues/describe.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { type Format, type FormatOptions, spellsOnlyDay } from './format.js';
import { NAMED_FORMATS } from './named-formats.js';
import { refuseMistakes } from './token-mistakes.js';
import { tokenFormat } from './tokens.js';
import { type DateFormatSpec, type DateSpec } from './types.js';
import { findZone, type Zone } from './zone.js';

const MOST_FORMATS = 500;
const PLAIN: FormatOptions = { strict: false, locale: 'en-US', fraction: false, needsOffset: false };
const formats = new Map<string, Format>();

function refuse(option: string, expected: string, value: unknown): never {
  throw new DefinitionError(`${option} must be ${expected}, got ${describe(value)}`);
}

/** It comes with `goLayout`, so that other programs do not bundle it. */
let compileGo: typeof compile | undefined;

export function installGoLayouts(goFormat: typeof compile): void {
  compileGo = goFormat;
}

function compile(text: string, options: FormatOptions): Format {
  const named = Object.hasOwn(NAMED_FORMATS, text) && NAMED_FORMATS[text];
  if (named) return named(text, options);
  refuseMistakes(text);
  return tokenFormat(text, options);
}

function formatFor(spec: DateFormatSpec, options: FormatOptions): Format {
  const isGo = typeof spec !== 'string';
  const text = isGo ? spec?.goLayout : spec;
  const make = isGo ? compileGo : compile;
  if (typeof text !== 'string' || !make) refuse('a date format', 'a string or goLayout(...)', spec);
  const key = `${isGo} ${Object.values(options)} ${text}`;
  if (formats.size > MOST_FORMATS) formats.clear();
  if (!formats.has(key)) formats.set(key, make(text, options));
  return formats.get(key) as Format;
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
  const { locale = 'en-US', accept = [], fraction = false } = spec;
  if (!isLocale(locale)) refuse('locale', 'a known language tag such as "en-US"', locale);
  if (!Array.isArray(accept)) refuse('accept', 'an array of date formats', accept);
  if (typeof fraction !== 'boolean') refuse('fraction', 'true or false', fraction);
  const options = { strict: !!spec.strict, locale, fraction, needsOffset: !!spec.needsOffset };
  const all = [written, ...accept].map((each) => formatFor(each, options));
  if (fraction && !all.some((each) => each.numeric))
    throw new DefinitionError(
      'the option fraction is for Unix time; take it out, or use a format such as "unix"',
    );
  return all;
}

/** Whether a format writes no time of day. */
export const isDayFormat = (format: DateFormatSpec | undefined): boolean =>
  format !== undefined && spellsOnlyDay(formatFor(format, PLAIN));
