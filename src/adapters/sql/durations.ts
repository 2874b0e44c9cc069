// Durations, Luxon's and Temporal's: in a text column, an integer one, or PostgreSQL's INTERVAL.
import { deriveKind, FAILED, type Kind, type Run } from '../../index.js';
import { noFixedLength, readGoDuration, withOneSign, writeNanos } from '../../internal.js';
import type { Driver } from './drivers.js';
import { readLong, readNumber } from './scalars.js';

/** As PostgreSQL prints an interval: `1 year 2 mons -3 days +04:05:06.7`. */
const INTERVAL =
  /^(?=.)(?:\+?(-?\d+) years? ?)?(?:\+?(-?\d+) mons? ?)?(?:\+?(-?\d+) days? ?)?(?:\+?(-?)(\d+):(\d\d):(\d\d(?:\.\d+)?))?$/;
const ISO_PARTS = /^P(-?\d+)Y(-?\d+)M(-?\d+)DT(-?\d+)H(-?\d+)M(-?[\d.]+)S$/;

/** An INTERVAL as ISO text with every unit, each with its own sign. `pg` gives an object, and other drivers text. */
function intervalAsIso(data: unknown): string | undefined {
  const interval = data as { toPostgres?: unknown; toISO(): string } | null;
  if (typeof interval?.toPostgres === 'function') return interval.toISO();
  const match = typeof data === 'string' && INTERVAL.exec(data);
  if (!match) return undefined;
  const [, years = 0, months = 0, days = 0, sign = '', ...clock] = match;
  const [hours, minutes, seconds] = clock.map((part = '0') => (Number(part) ? `${sign}${part}` : 0));
  return `P${years}Y${months}M${days}DT${hours}H${minutes}M${seconds}S`;
}

/** PostgreSQL has a sign for each unit. */
function withEachSign(iso: string): string {
  return iso.startsWith('-') ? iso.slice(1).replace(/[\d.]+/g, '-$&') : iso;
}

const secondsOf = (nanos: bigint): string => writeNanos(nanos, 9);

/** PostgreSQL takes `-1h30m` for half an hour less than nothing, and knows neither `µs` nor `ns`. */
function goForPostgres(text: string): string {
  const isMisread = /^-.*[hm]\d|[µn]s$/.test(text);
  return isMisread ? `${secondsOf(readGoDuration(text) as bigint)}s` : text;
}

function readInterval(kind: Kind, format: string, iso: string, run: Run): unknown {
  if (format !== 'go' && format !== 'seconds')
    return run.fail(
      'type',
      `an INTERVAL takes a number for seconds, not ${format}; use a BIGINT column, or the format iso`,
      { expected: 'duration' },
    );
  const [, years, months, days, hours, minutes, seconds] = ISO_PARTS.exec(iso) ?? [];
  if (Number(years) || Number(months)) return noFixedLength(run);
  const terms = [`${Number(days) * 24}h`, `${hours}h`, `${minutes}m`, `${seconds}s`];
  const total = secondsOf(terms.reduce((sum, term) => sum + (readGoDuration(term) ?? 0n), 0n));
  return kind.decode(format === 'go' ? `${total}s` : Number(total), run);
}

export function durationColumn(kind: Kind, driver: Driver): Kind {
  const format = /\((\w+)\)$/.exec(kind.label)?.[1] ?? 'iso';
  const isTemporal = kind.name === 'temporal';
  const hasIntervals = driver.name === 'postgres' || driver.name === 'typeorm';
  return deriveKind(kind, {
    decode(data, run) {
      const interval = intervalAsIso(data);
      if (format === 'iso') {
        const iso = interval ?? data;
        return kind.decode(isTemporal && typeof iso === 'string' ? withOneSign(iso) : iso, run);
      }
      if (interval) return readInterval(kind, format, interval, run);
      if (format === 'go') return kind.decode(data, run);
      return (format === 'ns' ? readLong : readNumber)(kind, data, driver, run);
    },
    encode(value, run) {
      const data = kind.encode(value, run);
      if (data === FAILED) return FAILED;
      if (format === 'ns') return driver.name === 'typeorm' ? `${data}` : BigInt(data as string);
      if (!hasIntervals || typeof data !== 'string') return data;
      return format === 'go' ? goForPostgres(data) : withEachSign(data);
    },
  });
}
