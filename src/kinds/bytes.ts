import { DefinitionError } from '../errors/errors.js';
import { FAILED } from '../errors/run.js';
import { isBytes } from '../json/values.js';
import { listKind } from './array.js';
import { deriveKind, type Kind } from './kind.js';
import { intKind } from './scalars.js';

/** How bytes travel. */
export type BytesEncoding = 'base64' | 'base64url' | 'hex' | 'array';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const ALPHABETS: Record<string, string> = {
  base64: `${LETTERS}+/`,
  base64url: `${LETTERS}-_`,
  hex: '0123456789abcdef',
};

/** Repacks groups of `from` bits as groups of `to` bits, filling `target`. */
function repack(source: Uint8Array, from: number, to: number, target: Uint8Array): Uint8Array {
  let bits = 0;
  let held = 0;
  let at = 0;
  for (let index = 0; index < target.length; index++) {
    for (; held < to; held += from) bits = (bits << from) | (source[at++] ?? 0);
    held -= to;
    target[index] = (bits >> held) & ((1 << to) - 1);
  }
  return target;
}

function textKind(encoding: string, alphabet: string): Pick<Kind, 'wire' | 'decode' | 'encode' | 'schema'> {
  const hex = encoding === 'hex';
  const width = hex ? 4 : 6;
  const digitOf = new Uint8Array(256).fill(255);
  for (let digit = 0; digit < alphabet.length; digit++) digitOf[alphabet.charCodeAt(digit)] = digit;
  const letter = `[A-Za-z0-9${alphabet.slice(62).replace('-', '\\-')}]`;

  return {
    wire: 'string',
    decode(data, run) {
      if (typeof data !== 'string') return run.expected(`a ${encoding} string`, data);
      const text = hex ? data.toLowerCase() : data.length % 4 ? data : data.replace(/==?$/, '');
      const digits = new TextEncoder().encode(text).map((code) => digitOf[code] as number);
      if (digits.length % (hex ? 2 : 4) === 1 || digits.includes(255)) {
        return run.expected(`a ${encoding} string`, data, 'format');
      }
      return repack(digits, width, 8, new Uint8Array((digits.length * width) / 8));
    },
    encode(value) {
      const bytes = value as Uint8Array;
      const digits = repack(bytes, 8, width, new Uint8Array(Math.ceil((bytes.length * 8) / width)));
      const text = new TextDecoder().decode(digits.map((digit) => alphabet.charCodeAt(digit)));
      return encoding === 'base64' ? text.padEnd(Math.ceil(text.length / 4) * 4, '=') : text;
    },
    schema: ({ target, input }) => ({
      type: 'string',
      description: `${encoding} bytes`,
      ...(encoding === 'base64' &&
        (target !== 'openapi-3.0' ? { contentEncoding: encoding } : !input && { format: 'byte' })),
      pattern: hex ? '^([0-9a-fA-F]{2})*$' : `^(${letter}{4})*(${letter}{2}(==)?|${letter}{3}=?)?$`,
    }),
  };
}

const byteKind = deriveKind(intKind, {
  decode(data, run) {
    const byte = intKind.decode(data, run) as number | typeof FAILED;
    return byte === FAILED || (byte >= 0 && byte < 256)
      ? byte
      : run.expected('a byte, 0 to 255', data, 'range');
  },
  schema: () => ({ type: 'integer', minimum: 0, maximum: 255 }),
});

/** A `Uint8Array`, or with `subclass` one such as Node's `Buffer`. */
export function bytesKind(
  encoding: BytesEncoding,
  subclass: { from(bytes: Uint8Array): unknown } = Uint8Array,
): Kind {
  const alphabet = ALPHABETS[encoding];
  if (!alphabet && encoding !== 'array') {
    throw new DefinitionError("t.bytes takes 'base64', 'base64url', 'hex' or 'array'");
  }
  const carrier = alphabet ? textKind(encoding, alphabet) : listKind(byteKind);
  return {
    name: 'bytes',
    label: `bytes (${encoding})`,
    wire: carrier.wire,
    decode(data, run) {
      const bytes = isBytes(data) ? data : carrier.decode(data, run);
      return bytes === FAILED ? FAILED : subclass.from(bytes as Uint8Array);
    },
    encode(value, run) {
      if (!isBytes(value)) return run.expected('a Uint8Array', value);
      return alphabet ? carrier.encode(value, run) : [...value];
    },
    schema: carrier.schema,
  };
}
