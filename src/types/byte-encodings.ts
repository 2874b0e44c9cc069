// The encodings that only `t.bytes` offers.

import { DefinitionError } from '../core/issues/errors.js';
import { FAILED } from '../core/issues/run.js';
import { isBytes } from '../core/json/values.js';
import { listKind } from './array.js';
import { BASE64, type BytesEncoding, type ByteText, base64Pattern, bytesKind } from './bytes.js';
import { type Kind } from './kind.js';
import { intKind } from './scalars.js';
import { type Site } from './type.js';
import { defineKind, deriveKind } from './type-node.js';

const HEX_DIGITS = '0123456789abcdef';
const HEX_PATTERN = /^[0-9a-fA-F]*$/;

/** A letter's code has bit 6 set, and its value less 9 in the low bits. */
const hexValue = (code: number): number => (code & 15) + (code >> 6) * 9;

function readHex(text: string): Uint8Array | undefined {
  if (text.length % 2 || !HEX_PATTERN.test(text)) return undefined;
  const bytes = new Uint8Array(text.length / 2);
  for (let at = 0; at < bytes.length; at++)
    bytes[at] = hexValue(text.charCodeAt(2 * at)) * 16 + hexValue(text.charCodeAt(2 * at + 1));
  return bytes;
}

function writeHex(bytes: Uint8Array): string {
  const codes = new Uint8Array(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    codes[2 * at] = HEX_DIGITS.charCodeAt(byte >> 4);
    codes[2 * at + 1] = HEX_DIGITS.charCodeAt(byte & 15);
  }
  return new TextDecoder().decode(codes);
}

const PADDED_URL: ByteText = {
  read: (text) =>
    /[+/]/.test(text) ? undefined : BASE64.read(text.replaceAll('-', '+').replaceAll('_', '/')),
  write: (bytes) => BASE64.write(bytes).replaceAll('+', '-').replaceAll('/', '_'),
  pattern: base64Pattern('\\-_'),
};

const BYTE_TEXTS: Record<string, ByteText> = {
  base64: BASE64,
  base64url: { ...PADDED_URL, write: (bytes) => PADDED_URL.write(bytes).replaceAll('=', '') },
  'base64url-padded': PADDED_URL,
  hex: { read: readHex, write: writeHex, pattern: '^(?:[0-9a-fA-F][0-9a-fA-F])*$' },
};

const byteKind = /* @__PURE__ */ deriveKind(intKind, {
  decode(data, run) {
    const byte = intKind.decode(data, run) as number | typeof FAILED;
    return byte === FAILED || (byte >= 0 && byte < 256)
      ? byte
      : run.expected('a byte, 0 to 255', data, 'range', 'integer');
  },
  schema: () => ({ type: 'integer', minimum: 0, maximum: 255 }),
});

export function encodedBytesKind(_: Site, encoding: BytesEncoding): Kind {
  if (Object.hasOwn(BYTE_TEXTS, encoding)) return bytesKind(Uint8Array, encoding, BYTE_TEXTS[encoding]);
  if (encoding !== 'array')
    throw new DefinitionError("t.bytes takes 'base64', 'base64url', 'base64url-padded', 'hex' or 'array'");
  const list = listKind(byteKind);
  return defineKind({
    is: { form: 'bytes' },
    label: 'bytes (array)',
    wire: 'array',
    decode(data, run) {
      const bytes = isBytes(data) ? data : list.decode(data, run);
      return bytes === FAILED ? FAILED : Uint8Array.from(bytes as number[]);
    },
    encode: (value, run) => (isBytes(value) ? [...value] : bytesKind().encode(value, run)),
    schema: list.schema,
  });
}
