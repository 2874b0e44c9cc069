import type { Run } from '../issues/run.js';
import { RawJson } from './raw.js';
import type { Properties } from './values.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
const NEEDS_ESCAPE = /["\\\x00-\x1f\ud800-\udfff]/;

/** A string as it stands between the quotes of JSON text. */
export function escapeString(text: string): string {
  return NEEDS_ESCAPE.test(text) ? JSON.stringify(text).slice(1, -1) : text;
}

/** A string as JSON text. */
export function printString(text: string): string {
  return '"' + escapeString(text) + '"';
}

/** JSON text for data that may hold long integers and raw text. */
export function printExact(data: unknown, gap = '', margin = ''): string {
  if (typeof data === 'string') return printString(data);
  if (typeof data !== 'object' || data === null) return String(data);
  if (data instanceof RawJson) return data.text;
  const inner = margin + gap;
  const isArray = Array.isArray(data);
  let body = '';
  if (isArray) for (const item of data) body += (body && ',') + inner + printExact(item, gap, inner);
  else {
    for (const key of Object.keys(data))
      body += `${body && ','}${inner}${printString(key)}:${gap && ' '}${printExact((data as Properties)[key], gap, inner)}`;
  }
  return (isArray ? '[' : '{') + body + (body && margin) + (isArray ? ']' : '}');
}

/** Written data as JSON text. The platform prints it, unless the run has put a long integer or raw text in it. */
export function printData(data: unknown, run: Run, indent?: number | string): string {
  if (typeof data === 'string') return printString(data);
  if (typeof data === 'number' || data === null) return `${data}`;
  if (!run.wroteExact) return JSON.stringify(data, undefined, indent);
  run.wroteExact = false;
  // The platform knows which indents count.
  const gap = JSON.stringify([0], undefined, indent).slice(2, -3);
  return printExact(data, gap, gap && '\n');
}
