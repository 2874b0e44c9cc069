// Describes values so that the results of different libraries, in different processes, can be compared.
import { createHash } from 'node:crypto';
import { DateTime } from 'luxon';

/**
 * Plain data that keeps class names, dates and maps apart, and ignores key order and `undefined`.
 * Undeclared keys count alike in an instance's `rest` and on the instance, where class-transformer puts them.
 */
export function snapshot(value: unknown): unknown {
  if (typeof value === 'bigint') return { bigint: `${value}` };
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(snapshot);
  if (value instanceof Date) return { date: value.getTime() };
  if (DateTime.isDateTime(value)) return { dateTime: value.toISO() };
  if (value instanceof Map) return { map: snapshot([...value]) };
  const className = value.constructor?.name ?? 'Object';
  const { rest, ...declared } = value as { rest?: object };
  const entries = Object.entries(className === 'Object' ? value : { ...declared, ...rest })
    .filter(([, member]) => member !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, member]) => [key, snapshot(member)]);
  return { [className]: Object.fromEntries(entries) };
}

export function digestOf(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify(snapshot(value)))
    .digest('hex');
}
