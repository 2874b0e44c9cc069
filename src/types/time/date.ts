import { tagOf } from '../../core/issues/describe.js';
import { type DateClass, formattedKind } from './formatted.js';
import { formatsOf, zoneOf } from './spec.js';
import type { DateKind, DateSpec } from './types.js';

const { getTime } = Date.prototype;

/** Whether a value is a `Date`, of this realm or another. */
export function isDate(value: unknown): value is Date {
  return value instanceof Date || (typeof value === 'object' && tagOf(value) === 'Date');
}

const DATE: DateClass<Date> = {
  name: 'Date',
  is: isDate,
  toMillis: (value) => getTime.call(value),
  build: (instant) => new Date(instant),
};

/** The kind of a `Date` in one format. */
export const dateKind = (spec: DateSpec): DateKind =>
  formattedKind(DATE, spec, zoneOf(spec), formatsOf(spec, spec.format ?? 'iso'));
