// The encodings that only `t.bytes` offers.

import { DefinitionError } from '../core/issues/errors.js';
import { FAILED } from '../core/issues/run.js';
import { listKind } from './array.js';
import { BASE64, type ByteText, base64Pattern, readBase64, writeBase64 } from './byte-texts.js';
import { type BytesEncoding, bytesAsText, bytesKind } from './bytes.js';
import { type Kind } from './kind.js';
import { intKind } from './scalars.js';
import { deriveKind } from './type-node.js';

const HEX_DIGITS = '0123456789abcdef';

const HEX_VALUES = Int8Array.from({ length: 128 }, (_, code) =>
  HEX_DIGITS.indexOf(String.fromCharCode(code).toLowerCase()),
);

function readHex(text: string): Uint8Array | undefined {
  if (text.length % 2) return undefined;
  const bytes = new Uint8Array(text.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    const high = HEX_VALUES[text.charCodeAt(2 * at)] ?? -1;
    const low = HEX_VALUES[text.charCodeAt(2 * at + 1)] ?? -1;
    if ((high | low) < 0) return undefined;
    bytes[at] = high * 16 + low;
  }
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
    text.includes('+') || text.includes('/')
      ? undefined
      : readBase64(text.replaceAll('-', '+').replaceAll('_', '/')),
  write: (bytes) => writeBase64(bytes).replaceAll('+', '-').replaceAll('/', '_'),
  pattern: base64Pattern('\\-_'),
};

const BYTE_TEXTS: Record<'base64' | 'base64url' | 'base64url-padded' | 'hex', ByteText> = {
  base64: BASE64,
  base64url: { ...PADDED_URL, write: (bytes) => PADDED_URL.write(bytes).replaceAll('=', '') },
  'base64url-padded': PADDED_URL,
  hex: { read: readHex, write: writeHex, pattern: '^(?:[0-9a-fA-F][0-9a-fA-F])*$' },
};

const byteKind = deriveKind(intKind, {
  decode(data, run) {
    const byte = intKind.decode(data, run) as number | typeof FAILED;
    return byte === FAILED || (byte >= 0 && byte < 256)
      ? byte
      : run.expected('a byte, 0 to 255', data, 'range', 'integer');
  },
  schema: () => ({ type: 'integer', minimum: 0, maximum: 255 }),
});

export function encodedBytesKind(encoding: BytesEncoding): Kind {
  if (encoding === 'array') return bytesKind(encoding, listKind(byteKind));
  if (!Object.hasOwn(BYTE_TEXTS, encoding))
    throw new DefinitionError("t.bytes takes 'base64', 'base64url', 'base64url-padded', 'hex' or 'array'");
  return bytesKind(encoding, bytesAsText(encoding, BYTE_TEXTS[encoding]));
}
