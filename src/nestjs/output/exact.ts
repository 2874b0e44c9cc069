// Written data may hold long integers and raw text, which JSON.stringify cannot print.
import { randomUUID } from 'node:crypto';
import { RawJson } from '../../index.js';
import { isPlain, type Properties, textOf } from '../../internal.js';

type Replacer = (this: unknown, key: string, value: unknown) => unknown;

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

/** JSON text in which strings that nobody can guess stand for the exact values. */
export class Marked {
  readonly text: string;
  private readonly prefix = randomUUID();
  private readonly values: (bigint | RawJson)[] = [];

  constructor(data: unknown, replacer?: Replacer, spaces?: string | number) {
    const { prefix, values } = this;
    function mark(this: Properties, key: string, given: unknown): unknown {
      // An application may have given BigInt a toJSON.
      const held = typeof this[key] === 'bigint' ? this[key] : given;
      const value = replacer ? replacer.call(this, key, held) : held;
      return typeof value === 'bigint' || value instanceof RawJson
        ? `${prefix}:${values.push(value) - 1}`
        : value;
    }
    this.text = JSON.stringify(data, mark, spaces);
  }

  /** The exact value that a string stands for. */
  exactFor(data: unknown): bigint | RawJson | undefined {
    const isMark = typeof data === 'string' && data.startsWith(this.prefix);
    return isMark ? this.values[Number(data.slice(this.prefix.length + 1))] : undefined;
  }

  /** A text with the exact values in place of their marks. */
  filled(text: string = this.text): string {
    return text.replace(new RegExp(`"${this.prefix}:(\\d+)"`, 'g'), (_mark, index) =>
      textOf(this.values[index]),
    );
  }

  /** Text that `unpack` turns into the data again. */
  packed(): string {
    const values = this.values.map((value) => (typeof value === 'bigint' ? `${value}` : [value.text]));
    return `[${JSON.stringify(this.prefix)},${JSON.stringify(values)},${this.text}]`;
  }
}

/** JSON text of any written data. */
export const printExact = (data: unknown): string => new Marked(data).filled();

export const printData = (data: unknown): string =>
  holdsExact(data) ? printExact(data) : JSON.stringify(data);

export const pack = (data: unknown): string => new Marked(data).packed();

export function unpack(text: string): unknown {
  const [prefix, values, data]: [string, (string | [string])[], unknown] = JSON.parse(text);
  return JSON.parse(JSON.stringify(data), (_key, value) => {
    if (typeof value !== 'string' || !value.startsWith(prefix)) return value;
    const exact = values[Number(value.slice(prefix.length + 1))] ?? '';
    return typeof exact === 'string' ? BigInt(exact) : new RawJson(exact[0]);
  });
}
