import { FAILED } from '../core/issues/run.js';
import { isBytes } from '../core/json/values.js';
import { type ByteText } from './byte-texts.js';
import { type Kind } from './kind.js';
import { described } from './type-node.js';

/** How bytes travel. */
export type BytesEncoding = 'base64' | 'base64url' | 'base64url-padded' | 'hex' | 'array';

type Carrier = Pick<Kind, 'wire' | 'decode' | 'encode' | 'schema'>;

export function bytesAsText(encoding: BytesEncoding, { read, write, pattern }: ByteText): Carrier {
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

/** A `Uint8Array`, or with `subclass` one such as Node's `Buffer`. */
export function bytesKind(
  encoding: BytesEncoding,
  carrier: Carrier,
  subclass: { from(bytes: Uint8Array): unknown } = Uint8Array,
): Kind {
  const kind: Kind = {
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
  return described(kind, { form: 'bytes' });
}
