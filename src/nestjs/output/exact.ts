// Written data may hold long integers and raw text, which JSON.stringify cannot print.
import { randomUUID } from 'node:crypto';
import { RawJson } from '../../index.js';
import { isPlain, type Properties, printExact } from '../../internal.js';

export type Replacer = (this: unknown, key: string, value: unknown) => unknown;

export const isExact = (value: unknown): value is bigint | RawJson =>
  typeof value === 'bigint' || value instanceof RawJson;

/** Whether plain data holds either. */
export function holdsExact(data: unknown): boolean {
  if (typeof data !== 'object') return typeof data === 'bigint';
  if (data === null) return false;
  if (Array.isArray(data)) return data.some(holdsExact);
  if (data.constructor !== Object && !isPlain(data)) return data instanceof RawJson;
  for (const key in data) {
    const item = (data as Properties)[key];
    if (typeof item !== 'string' && typeof item !== 'number' && holdsExact(item)) return true;
  }
  return false;
}

/** The data that `JSON.stringify` would print, with the exact values as they are. */
export function jsonOf(data: unknown, replacer?: Replacer, key = '', holder: object = { '': data }): unknown {
  // An application may have given BigInt a toJSON.
  const own = !isExact(data) && typeof Object(data).toJSON === 'function' ? Object(data).toJSON(key) : data;
  const value = replacer ? replacer.call(holder, key, own) : own;
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (typeof value === 'number' && !Number.isFinite(value)) return null;
  if (typeof value !== 'object' || !value || isExact(value)) return value;
  if (Array.isArray(value))
    return Array.from(value, (item, index) => jsonOf(item, replacer, `${index}`, value) ?? null);
  const entries = Object.entries(value).map(([name, item]) => [name, jsonOf(item, replacer, name, value)]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

export const printData = (data: unknown): string =>
  holdsExact(data) ? printExact(jsonOf(data)) : JSON.stringify(data);

/** Text that `unpack` turns into the data again. Strings that nobody can guess stand for the exact values. */
export function pack(data: unknown): string {
  const prefix = randomUUID();
  const values: (string | [string])[] = [];
  const mark: Replacer = (_key, value) =>
    isExact(value)
      ? `${prefix}:${values.push(typeof value === 'bigint' ? `${value}` : [value.text]) - 1}`
      : value;
  return JSON.stringify([prefix, values, jsonOf(data, mark)]);
}

export function unpack(text: string): unknown {
  const [prefix, values, data]: [string, (string | [string])[], unknown] = JSON.parse(text);
  return jsonOf(data, (_key, value) => {
    if (typeof value !== 'string' || !value.startsWith(prefix)) return value;
    const exact = values[Number(value.slice(prefix.length + 1))] ?? '';
    return typeof exact === 'string' ? BigInt(exact) : new RawJson(exact[0]);
  });
}
