// Our base64 and hex against Node's.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { serializer, t } from 'tagwire';
import { damaged } from './text';

const encoding = fc.constantFrom('base64' as const, 'base64url' as const, 'hex' as const);
const SPELLINGS = {
  base64: /^([A-Za-z\d+/]{4})*([A-Za-z\d+/]{2}(==)?|[A-Za-z\d+/]{3}=?)?$/,
  base64url: /^([\w-]{4})*([\w-]{2}(==)?|[\w-]{3}=?)?$/,
  hex: /^([\da-fA-F]{2})*$/,
};

export const properties = {
  'bytes are written and read as Buffer does': fc.property(encoding, fc.uint8Array(), (name, bytes) => {
    const text = Buffer.from(bytes).toString(name);
    assert.equal(serializer.toJSON(bytes, { type: t.bytes(name) }), text);
    assert.deepEqual(serializer.fromJSON(t.bytes(name), text), bytes);
  }),

  'damaged bytes are refused unless they are still well spelled': fc.property(
    encoding.chain((name) => {
      const text = fc.uint8Array().map((bytes) => Buffer.from(bytes).toString(name));
      return fc.tuple(fc.constant(name), damaged(text, '=+/-_Aafg0 \né\u212a\0'));
    }),
    ([name, text]) => {
      const result = serializer.safeFromJSON(t.bytes(name), text);
      const expected = SPELLINGS[name].test(text) ? new Uint8Array(Buffer.from(text, name)) : 'format';
      assert.deepEqual(result.ok ? result.value : result.error.issues[0].code, expected);
    },
  ),
};
