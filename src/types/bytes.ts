// Bytes as text. `atob` and `btoa` are what Node 20 and browsers have in common.

import { isBytes } from '../core/json/values.js';
import { type Kind } from './kind.js';
import { defineKind } from './type-node.js';

/** How bytes travel. */
export type BytesEncoding = 'base64' | 'base64url' | 'base64url-padded' | 'hex' | 'array';

export interface ByteText {
  /** The bytes, unless the text is misspelled. */
  read(text: string): Uint8Array | undefined;
  write(bytes: Uint8Array): string;
  /** What `read` takes. */
  readonly pattern: string;
}

/** How many arguments one call may safely have. */
const CHUNK = 8192;

function readBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  // `atob` skips white space, and the result is then shorter than the text promises.
  const digits = text.length - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0);
  if (digits !== Math.ceil((binary.length * 4) / 3)) return undefined;
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

function writeBase64(bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += CHUNK)
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

/** With a group that captures, or with `{4}`, V8 needs stack for each round, and megabytes overflow it. */
export function base64Pattern(signs: string): string {
  const digit = `[A-Za-z0-9${signs}]`;
  return `^(?:${digit.repeat(4)})*(?:${digit}{2}(?:==)?|${digit}{3}=?)?$`;
}

export const BASE64: ByteText = { read: readBase64, write: writeBase64, pattern: base64Pattern('+/') };

/** A `Uint8Array`, or a `subclass` such as Node's `Buffer`, as text. */
export function bytesKind(
  subclass = Uint8Array,
  encoding: BytesEncoding = 'base64',
  { read, write, pattern } = BASE64,
): Kind {
  return defineKind({
    is: { form: 'bytes' },
    label: `bytes (${encoding})`,
    wire: 'string',
    decode(data, run) {
      const isText = typeof data === 'string';
      const bytes = isText ? read(data) : isBytes(data) && data;
      if (!bytes) return run.expected(`a ${encoding} string`, data, isText ? 'format' : 'type', 'bytes');
      return isText && subclass === Uint8Array ? bytes : subclass.from(bytes);
    },
    encode: (value, run) =>
      isBytes(value) ? write(value) : run.expected('a Uint8Array', value, 'type', 'bytes'),
    schema: ({ target, input }) => ({
      type: 'string',
      description: `${encoding} bytes`,
      ...(encoding === 'base64' &&
        (target !== 'openapi-3.0' ? { contentEncoding: encoding } : !input && { format: 'byte' })),
      pattern,
    }),
  });
}
