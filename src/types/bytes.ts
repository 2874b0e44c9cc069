import { DefinitionError } from '../core/issues/errors.js';
import { FAILED } from '../core/issues/run.js';
import { isBytes } from '../core/json/values.js';
import { listKind } from './array.js';
import { BYTE_TEXTS } from './byte-texts.js';
import { type Kind } from './kind.js';
import { intKind } from './scalars.js';
import { deriveKind } from './type-node.js';

/** How bytes travel. */
export type BytesEncoding = 'base64' | 'base64url' | 'base64url-padded' | 'hex' | 'array';

function textKind(encoding: keyof typeof BYTE_TEXTS): Pick<Kind, 'wire' | 'decode' | 'encode' | 'schema'> {
  const { read, write, pattern } = BYTE_TEXTS[encoding];
  return {
    wire: 'string',
    decode(data, run) {
      if (typeof data !== 'string') return run.expected(`a ${encoding} string`, data, 'type', 'bytes');
      return read(data) ?? run.expected(`a ${encoding} string`, data, 'format', 'bytes');
    },
    encode: (value) => write(value as Uint8Array),
    schema: ({ target, input }) => ({
      type: 'string',
      description: `${encoding} bytes`,
      ...(encoding === 'base64' &&
        (target !== 'openapi-3.0' ? { contentEncoding: encoding } : !input && { format: 'byte' })),
      pattern,
    }),
  };
}

const byteKind = deriveKind(intKind, {
  decode(data, run) {
    const byte = intKind.decode(data, run) as number | typeof FAILED;
    return byte === FAILED || (byte >= 0 && byte < 256)
      ? byte
      : run.expected('a byte, 0 to 255', data, 'range', 'integer');
  },
  schema: () => ({ type: 'integer', minimum: 0, maximum: 255 }),
});

/** A `Uint8Array`, or with `subclass` one such as Node's `Buffer`. */
export function bytesKind(
  encoding: BytesEncoding,
  subclass: { from(bytes: Uint8Array): unknown } = Uint8Array,
): Kind {
  if (encoding !== 'array' && !Object.hasOwn(BYTE_TEXTS, encoding)) {
    throw new DefinitionError("t.bytes takes 'base64', 'base64url', 'base64url-padded', 'hex' or 'array'");
  }
  const carrier = encoding === 'array' ? listKind(byteKind) : textKind(encoding);
  return {
    name: 'bytes',
    label: `bytes (${encoding})`,
    wire: carrier.wire,
    decode(data, run) {
      const bytes = isBytes(data) ? data : carrier.decode(data, run);
      const isReady = bytes === FAILED || (typeof data === 'string' && subclass === Uint8Array);
      return isReady ? bytes : subclass.from(bytes as Uint8Array);
    },
    encode(value, run) {
      if (!isBytes(value)) return run.expected('a Uint8Array', value, 'type', 'bytes');
      return encoding === 'array' ? [...value] : carrier.encode(value, run);
    },
    schema: carrier.schema,
  };
}
