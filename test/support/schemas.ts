import assert from 'node:assert/strict';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020';
import { type Serializer, serializer } from 'tagwire';

const [older, newer] = [Ajv, Ajv2020].map((Dialect) => new Dialect({ strict: false, logger: false }));

/** Ajv knows OpenAPI's `nullable`, but not its switches for exclusive bounds. */
function withNumericBounds(_key: string, schema) {
  const { exclusiveMinimum, exclusiveMaximum, minimum, maximum, ...rest } = schema ?? {};
  if (exclusiveMinimum !== true && exclusiveMaximum !== true) return schema;
  return {
    ...rest,
    [exclusiveMinimum ? 'exclusiveMinimum' : 'minimum']: minimum,
    [exclusiveMaximum ? 'exclusiveMaximum' : 'maximum']: maximum,
  };
}

function validatorsOf(type, options: object, api: Serializer) {
  return (['draft-2020-12', 'draft-07', 'openapi-3.0'] as const).map((target) => {
    const schema = JSON.parse(JSON.stringify(api.schema(type, { ...options, target }), withNumericBounds));
    return { target, fits: (target === 'draft-2020-12' ? newer : older).compile(schema) };
  });
}

/** In every dialect, the input schema takes `good` and refuses `bad` as reading does, and what is written fits. */
export function assertAgreement(type, good: unknown[], bad: unknown[], options = {}, api = serializer) {
  for (const { target, fits } of validatorsOf(type, { ...options, direction: 'input' }, api)) {
    for (const data of [...good, ...bad]) {
      const expected = good.includes(data);
      assert.equal(api.safeFromJSON(type, data, options).ok, expected, `reading ${JSON.stringify(data)}`);
      assert.equal(fits(data), expected, `${target} on ${JSON.stringify(data)}`);
    }
  }
  for (const { target, fits } of validatorsOf(type, options, api)) {
    for (const data of good) {
      const written = api.toJSON(api.fromJSON(type, data, options), { ...options, type });
      assert.ok(fits(written), `${target} on the output ${JSON.stringify(written)}`);
    }
  }
}
