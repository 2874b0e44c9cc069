// What holds for every class and every value, on both engines and in every profile.
import assert from 'node:assert/strict';
import { Ajv2020 } from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { DecodeError, decorate, EncodeError, Field, Serializer } from 'tagwire';
import { HIDDEN, PROFILES, secretOf } from './fields';
import { models, types } from './models';
import { assertPrototypesIntact } from './prototypes';
import { changes, snapshot, spoiled } from './values';

const profiles = {
  admin: {},
  partner: { extends: 'admin', naming: 'snake', dateFormat: 'unix-ms' },
  kebab: { naming: 'kebab' },
  both: { extends: ['partner', 'kebab'] },
} as const;
const engines = () => [true, false].map((compile) => new Serializer({ compile, profiles }));

/** A property of a generated type. `draw` gives a value of the type, a new one each time. */
function forAll(shapes: typeof types, check: (given: any) => void) {
  return fc.property(
    shapes,
    fc.constantFrom(...PROFILES),
    changes,
    fc.gen(),
    (shape, profile, list, generate) => {
      const [generated, loop] = engines();
      const draw = () => generate(() => shape.values);
      const spoil = (data) => spoiled(data, list);
      check({ ...shape, generated, loop, draw, spoil, profile, options: { profile, type: shape.type } });
      assertPrototypesIntact();
    },
  );
}

function outcome(action: () => unknown, errorClass: typeof DecodeError | typeof EncodeError = DecodeError) {
  try {
    return { value: snapshot(action()) };
  } catch (error) {
    if (!(error instanceof errorClass)) throw error;
    assert.ok(error.issues.length > 0);
    return { issues: error.issues, message: error.message };
  }
}

function validatorFor(schema: object) {
  // Ajv passes over a property named `__proto__` or `''`, and throws at a name with half of a surrogate pair.
  fc.pre(!/__proto__|[[,]""[\],]|\\ud[89a-f]/.test(JSON.stringify(schema)));
  const options = {
    strict: false,
    meta: false,
    validateSchema: false,
    ownProperties: true,
    code: { optimize: false },
  };
  return addFormats(new Ajv2020(options)).compile(schema);
}

const isObject = (data: unknown) => typeof data === 'object' && data !== null && !Array.isArray(data);
const isHidden = (field, profile) => field.hidden && HIDDEN[field.hidden].from.includes(profile);
const hiddenWays = (profile) => Object.keys(HIDDEN).filter((way) => HIDDEN[way].from.includes(profile));
// Plain data can hold neither a bare long integer nor the spelling of raw text.
const needsText = (source: string) => /int64|t\.raw/.test(source);

export const properties = {
  'what is written reads back equal': forAll(
    types,
    ({ type, source, generated, loop, draw, profile, options }) => {
      const value = draw();
      const lost = (field) => field.oneWay || isHidden(field, profile);
      const expected = snapshot(value, lost);
      for (const engine of [generated, loop]) {
        const read = engine.parse(type, engine.stringify(value, options), { profile, unknownKeys: 'reject' });
        assert.deepEqual(snapshot(read, lost), expected);
        if (source.includes('t.raw')) continue;
        assert.deepEqual(
          snapshot(engine.fromJSON(type, engine.toJSON(value, options), { profile }), lost),
          expected,
        );
      }
    },
  ),

  'both engines write the same, and stringify is JSON.stringify of toJSON': forAll(
    types,
    ({ source, generated, loop, draw, options }) => {
      const value = draw();
      const before = snapshot(value);
      const data = generated.toJSON(value, options);
      assert.deepEqual(loop.toJSON(value, options), data);
      for (const indent of [undefined, 2]) {
        const text = generated.stringify(value, { ...options, indent });
        assert.equal(loop.stringify(value, { ...options, indent }), text);
        if (!needsText(source)) assert.equal(text, JSON.stringify(data, undefined, indent));
      }
      assert.deepEqual(snapshot(value), before);
    },
  ),

  'any input gives a value or a DecodeError, the same on both engines, and is not changed': forAll(
    types,
    ({ type, generated, loop, draw, spoil, profile, options }) => {
      const data = spoil(generated.toJSON(draw(), options));
      const before = snapshot(data);
      const text = JSON.stringify(data, (_, item) => (typeof item === 'bigint' ? `${item}` : item)) ?? '';
      for (const more of [{}, { unknownKeys: 'reject' }, { partial: true }]) {
        for (const [call, input] of [
          ['fromJSON', data],
          ['parse', text],
          ['fromQuery', data],
        ]) {
          const [first, second] = [generated, loop].map((engine) =>
            outcome(() => engine[call](type, input, { profile, ...more })),
          );
          assert.deepEqual(first, second);
        }
      }
      assert.deepEqual(snapshot(data), before);
    },
  ),

  'any value gives JSON or an EncodeError, the same on both engines': forAll(
    models,
    ({ fields, generated, loop, draw, spoil, options }) => {
      const value = draw();
      const row = spoil(Object.fromEntries(Object.keys(fields).map((name) => [name, value[name]])));
      const [first, second] = [generated, loop].map((engine) => [
        outcome(() => engine.toJSON(row, options), EncodeError),
        outcome(() => JSON.parse(engine.stringify(row, options)), EncodeError),
      ]);
      assert.deepEqual(first, second);
      assert.deepEqual(first[0].issues, first[1].issues);
    },
  ),

  'a hidden field is in no output, error or schema of its profile': forAll(
    types,
    ({ type, fields = {}, generated, loop, draw, spoil, profile, options }) => {
      const value = draw();
      const text = generated.stringify(value, options);
      for (const field of Object.values<any>(fields))
        if (field.hidden && !isHidden(field, profile)) assert.ok(text.includes(secretOf(field.hidden)));

      const data = generated.toJSON(value, options);
      const outputs = [text, data, loop.toJSON(value, options), generated.schema(type, { profile })];
      for (const way of hiddenWays(profile)) {
        const secret = secretOf(way);
        assert.ok(!JSON.stringify(outputs).includes(secret));
        // A write-only field is read, so its key is no secret from those who send it.
        if (way === 'password') continue;
        const errors = [spoil(data), { ...data, [secret.slice(0, -1)]: 1 }].map(
          (input) =>
            outcome(() => generated.fromJSON(type, input, { profile, unknownKeys: 'reject' })).message,
        );
        const schema = generated.schema(type, { profile, direction: 'input' });
        assert.ok(!JSON.stringify([errors, schema]).includes(secret));
      }
    },
  ),

  'what is written fits the output schema and the input schema': forAll(
    types,
    ({ type, generated, draw, profile, options }) => {
      const value = draw();
      const written = [generated.toJSON(value, options), JSON.parse(generated.stringify(value, options))];
      for (const more of [{}, { direction: 'input' }, { direction: 'input', unknownKeys: 'reject' }]) {
        const validate = validatorFor(generated.schema(type, { profile, ...more }));
        for (const data of written) assert.ok(validate(data), JSON.stringify([more, validate.errors]));
      }
    },
  ),

  'input that lacks a key fits the input schema if and only if it is read': forAll(
    types,
    ({ type, generated, draw, profile, options }) => {
      const validate = validatorFor(generated.schema(type, { profile, direction: 'input' }));
      const data = generated.toJSON(draw(), options);
      for (const key of isObject(data) ? Object.keys(data) : []) {
        const { [key]: _, ...rest } = data;
        assert.equal(validate(rest), generated.safeFromJSON(type, rest, { profile }).ok, `without ${key}`);
      }
    },
  ),

  'a list of profiles is the profile that extends them': forAll(types, ({ type, generated, draw }) => {
    const value = draw();
    const textIn = (profile) => generated.stringify(value, { type, profile });
    for (const list of [
      ['admin', 'partner'],
      ['default', 'partner', 'default'],
    ])
      assert.equal(textIn(list), textIn('partner'));
    assert.equal(textIn(['partner', 'kebab']), textIn('both'));
  }),

  'pick gives a part of what is written, and omitting cycles changes no tree': forAll(
    types,
    ({ generated, loop, draw, options }) => {
      const value = draw();
      const data = generated.toJSON(value, options);
      // A dot in a picked key leads downwards.
      const pick = isObject(data)
        ? Object.keys(data).filter((key, place) => place % 2 && !key.includes('.'))
        : [];
      for (const engine of [generated, loop]) {
        assert.deepEqual(engine.toJSON(value, { ...options, cycles: 'omit' }), data);
        if (!pick.length || Object.keys(data).some((key) => key.includes('.'))) continue;
        const part = Object.fromEntries(pick.map((key) => [key, data[key]]));
        assert.deepEqual(engine.toJSON(value, { ...options, pick }), part);
        assert.deepEqual(Object.keys(JSON.parse(engine.stringify(value, { ...options, pick }))), pick);
      }
    },
  ),

  'a client reads what a server writes, in any letter case too': forAll(
    types,
    ({ type, source, generated, draw, profile, options }) => {
      const value = draw();
      const lost = (field) => isHidden(field, profile);
      // @Rest drops a key that is a declared one in another case.
      const keyCase = source.includes('@Rest') ? 'exact' : 'ignore';
      for (const compile of [true, false]) {
        const client = new Serializer({ compile, profiles, side: 'client', keyCase });
        const read = client.parse(type, generated.stringify(value, options), {
          profile,
          unknownKeys: 'reject',
        });
        assert.deepEqual(snapshot(read, lost), snapshot(value, lost));
      }
    },
  ),

  'a patch with what a value writes leaves it equal': forAll(
    types,
    ({ type, source, generated, draw, profile }) => {
      // Plain data has no raw text.
      fc.pre(!source.includes('t.raw'));
      const Holder = decorate(class {}, { x: Field(type) });
      const text = generated.stringify(Object.assign(new Holder(), { x: draw() }), { profile });
      // In a patch, `null` deletes an entry.
      fc.pre(!text.includes('null'));
      const target = generated.parse(Holder, text, { profile });
      const before = snapshot(target);
      assert.deepEqual(
        snapshot(generated.patch(target, generated.toJSON(target, { profile }), { profile })),
        before,
      );
    },
  ),

  'a clone is equal, and is written the same': forAll(types, ({ generated, draw, options }) => {
    const value = draw();
    const copy = generated.clone(value);
    assert.deepEqual(snapshot(copy), snapshot(value));
    assert.equal(generated.stringify(copy, options), generated.stringify(value, options));
  }),

  'patch is all or nothing': forAll(models, ({ generated, loop, draw, spoil, profile, options }) => {
    const patch = spoil(generated.toJSON(draw(), options));
    const sent = snapshot(patch);
    for (const engine of [generated, loop]) {
      // Read again, so that the patch changes nothing that fast-check keeps.
      const target = engine.parse(options.type, engine.stringify(draw(), options), { profile });
      const before = snapshot(target);
      const held = Object.values(target);
      if (!outcome(() => engine.patch(target, patch, { profile })).issues) continue;
      assert.deepEqual(snapshot(target), before);
      assert.ok(Object.values(target).every((item, place) => Object.is(item, held[place])));
    }
    assert.deepEqual(snapshot(patch), sent);
  }),
};
