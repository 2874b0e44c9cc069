// Durations in ISO 8601, which is all that a field of the class `Duration` needs.

import { type Failed, Run } from '../../core/issues/run.js';
import { type Kind } from '../kind.js';
import { type DurationFormat } from './types.js';

export const tooLong = (format: DurationFormat, value: unknown, run: Run): Failed =>
  run.expected(`a duration that fits the format ${format}`, value, 'range', 'duration');

/** `-PT1H30M` for `PT-1H-30M`, which few other readers take. Mixed signs stay. */
export function withOneSign(iso: string): string {
  const isNegative = /^P.*-/.test(iso) && !/[PYMWDTH][0.]*[1-9]/.test(iso);
  return isNegative ? `-${iso.replaceAll('-', '')}` : iso;
}

/** How the values of one class of durations are written and read in ISO 8601. */
export interface IsoDurationClass<Value> {
  is(value: unknown): value is Value;
  /** Why the value cannot be written in this format, if that is so. */
  refuse(value: Value, format: DurationFormat, run: Run): Failed | undefined;
  toIso(value: Value): string;
  /** It may throw. */
  fromIso(text: string): Value | undefined;
  /** The pattern of what `fromIso` reads. JSON Schema's own `duration` format has no fractions and no signs. */
  readonly isoPattern: string;
}

const EXPECTED = 'an ISO 8601 duration like "PT1H30M"';

export function refuseText(expected: string, data: unknown, run: Run): Failed {
  if (typeof data !== 'string') return run.expected(`a string with ${expected}`, data, 'type', 'duration');
  if (data) return run.expected(expected, data, 'format', 'duration');
  return run.fail('format', `must not be empty; expected ${expected}`, { expected: 'duration' });
}

export function isoDuration<Value>(type: IsoDurationClass<Value>): Kind {
  function parsed(data: unknown): Value | undefined {
    try {
      return type.is(data) ? data : typeof data === 'string' ? type.fromIso(data) : undefined;
    } catch {
      return undefined;
    }
  }

  return {
    name: 'duration',
    label: 'Duration (iso)',
    wire: 'string',
    encode(value, run) {
      if (!type.is(value)) return run.expected('a Duration', value, 'type', 'duration');
      return type.refuse(value, 'iso', run) ?? type.toIso(value);
    },
    decode(data, run) {
      const value = parsed(data);
      return value ? (type.refuse(value, 'iso', run) ?? value) : refuseText(EXPECTED, data, run);
    },
    schema: () => ({ type: 'string', description: `Duration: ${EXPECTED}`, pattern: type.isoPattern }),
  };
}
