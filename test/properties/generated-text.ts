// The generated readers of text against `JSON.parse` and `fromJSON`.
import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { Field, Optional, Serializer, t } from 'tagwire';
import { PROFILES } from './fields';
import { types } from './models';
import { assertPrototypesIntact } from './prototypes';
import { respelled, respellings } from './respell';
import { anyString, damage, edits, jsonText, soundOrDamaged } from './text';
import { snapshot } from './values';

const profiles = {
  admin: {},
  partner: { extends: 'admin', naming: 'snake', dateFormat: 'unix-ms' },
} as const;

const { ownCode } = require(join(dirname(require.resolve('tagwire')), 'core.js'));

/** The second leaves every text to `JSON.parse`. The third is for `byTables`. */
const engines = (limits = {}) =>
  [true, false, true].map((compile) => new Serializer({ compile, profiles, limits }));

const outcome = (result) => (result.ok ? { value: snapshot(result.value) } : { issues: result.error.issues });

/** Reads as a program of many classes does, in which none has code of its own for its objects. */
function byTables<T>(read: () => T): T {
  const before = { ...ownCode };
  Object.assign(ownCode, { free: 0, uses: Number.POSITIVE_INFINITY });
  try {
    return read();
  } finally {
    Object.assign(ownCode, before);
  }
}

function assertAgrees([generated, loop, crowded]: Serializer[], type, text: string, options = {}) {
  const actual = outcome(generated.safeParse(type, text, options));
  assert.deepEqual(actual, outcome(loop.safeParse(type, text, options)));
  const bytes = Buffer.from(text);
  const ofBytes = outcome(loop.safeParse(type, bytes, options));
  assert.deepEqual(outcome(generated.safeParse(type, bytes, options)), ofBytes);
  assert.deepEqual(outcome(byTables(() => crowded.safeParse(type, text, options))), actual);
  assert.deepEqual(outcome(byTables(() => crowded.safeParse(type, bytes, options))), ofBytes);
  return actual;
}

const depthOf = (data: unknown): number =>
  typeof data === 'object' && data !== null ? 1 + Math.max(0, ...Object.values(data).map(depthOf)) : 0;

function assertAsFromJSON(actual, using: Serializer, type, text: string, options = {}) {
  let data: unknown;
  try {
    data = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    return assert.ok(actual.issues?.some(({ code }) => code === 'syntax' || code === 'limit'));
  }
  // The limit holds for all of a text, but only for the parts of data that are read.
  if (depthOf(data) > using.limits.maxDepth)
    return assert.deepEqual(
      actual.issues?.map(({ code }) => code),
      ['limit'],
    );
  // Data has lost the digits of a long number, and the messages about one differ.
  if (!/\d{16}|\d[eE]/.test(text)) assert.deepEqual(actual, outcome(using.safeFromJSON(type, data, options)));
}

class Holder {
  @Optional() @Field(t.json) any?: unknown;
  @Optional() @Field(String) text?: string;
  @Optional() @Field([Number]) numbers?: number[];
  @Optional() @Field(t.record(String)) texts?: Record<string, string>;
  @Optional() @Field([() => Holder]) holders?: Holder[];
}

class Exact {
  @Optional() @Field(t.raw) raw?: unknown;
  @Optional() @Field([BigInt]) integers?: bigint[];
  @Optional() @Field(String) text?: string;
}

const fixed = engines();
const digits = (most: number) =>
  fc.string({ unit: fc.constantFrom(...'0012345678999'), minLength: 1, maxLength: most });
const optional = (text: fc.Arbitrary<string>) => fc.oneof(fc.constant(''), text);
const edges = fc
  .tuple(fc.constantFrom(31n, 32n, 53n, 63n, 64n), fc.bigInt(-3000n, 3000n))
  .map(([bits, off]) => `${2n ** bits + off}`);
const numberText = fc
  .tuple(
    fc.constantFrom('', '', '-'),
    fc.oneof(
      digits(3),
      digits(10),
      edges,
      fc.bigInt(0n, 2n ** 65n).map(String),
      fc.bigInt(0n, 10n ** 17n).map(String),
    ),
    optional(digits(17).map((places) => `.${places}`)),
    fc.constantFrom('', '', '', '', 'e2', 'E-7', 'e+400', 'e'),
  )
  .map((parts) => parts.join(''));
const longString = fc
  .array(fc.oneof(anyString, fc.string({ size: 'medium' })), { maxLength: 4 })
  .map((parts) => parts.join(''));
const stringText = fc.oneof(
  longString.map((text) => JSON.stringify(text)),
  longString.map((text) => `"${text}"`),
);

export const properties = {
  'any class reads any text as it does after JSON.parse': fc.property(
    types,
    fc.constantFrom(...PROFILES),
    fc.constantFrom({}, {}, { unknownKeys: 'reject' }, { partial: true }),
    fc.constantFrom({}, {}, {}, { maxDepth: 3 }, { maxIssues: 1 }, { maxDigits: 17 }),
    fc.array(fc.tuple(respellings, fc.oneof(fc.constant([]), fc.constant([]), edits())), {
      minLength: 6,
      maxLength: 6,
    }),
    fc.gen(),
    ({ type, source, values }, profile, more, limits, variants, generate) => {
      const pair = engines(limits);
      const written = fixed[1].stringify(
        generate(() => values),
        { profile, type },
      );
      const options = { profile, ...more };
      for (const text of [
        written,
        ...variants.map(([list, harm]) => damage(respelled(written, list), harm)),
      ]) {
        const actual = assertAgrees(pair, type, text, options);
        if (!/t\.(raw|decimal)/.test(source)) assertAsFromJSON(actual, pair[0], type, text, options);
      }
      assertPrototypesIntact();
    },
  ),

  'any value is read, skipped or kept raw, wherever it stands': fc.property(
    soundOrDamaged(jsonText),
    fc.constantFrom('any', 'text', 'numbers', 'texts', 'holders', 'unknown'),
    (value, key) => {
      const text = `{"${key}":${value},"text":"é and what follows it"}`;
      assertAsFromJSON(assertAgrees(fixed, Holder, text), fixed[0], Holder, text);
      assertAgrees(fixed, Exact, `{"text":"€","raw":${value},"integers":[1]}`);
    },
  ),

  'a number has the value that its text spells': fc.property(numberText, (number) => {
    const actual = assertAgrees(fixed, Holder, `{"numbers":[${number}]}`);
    assertAsFromJSON(actual, fixed[0], Holder, `{"numbers":[${number}]}`);
    if (actual.value)
      assert.equal(fixed[0].parse(Holder, `{"numbers":[${number}]}`).numbers![0], Number(number));
    const text = `{"integers":[${number}]}`;
    assertAgrees(fixed, Exact, text);
    if (/^-?[1-9]\d*$/.test(number)) assert.deepEqual(fixed[0].parse(Exact, text).integers, [BigInt(number)]);
  }),

  'a string is what its text spells, whatever came before it': fc.property(
    fc.array(stringText, { maxLength: 6 }),
    (strings) => {
      const text = `{"texts":{${strings.map((one, place) => `${one}:${strings.at(place - 1)}`)}}}`;
      assertAsFromJSON(assertAgrees(fixed, Holder, text), fixed[0], Holder, text);
    },
  ),

  'a text of any length is read whole': fc.property(
    fc.array(fc.tuple(longString, jsonText), { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 100_000, max: 300_000 }),
    fc.oneof(fc.constant(0), fc.nat(300_000)),
    (parts, length, padding) => {
      const items = `${parts.map(([text, raw]) => `{"raw":${raw},"text":${JSON.stringify(text.repeat(20))},"more":"${'é😀a'.repeat(90)}"}`)},`;
      const text = `[${items.repeat(length / items.length)}{"text":"${'x'.repeat(padding)}"},${items}{}]`;
      const [generated, loop, crowded] = fixed;
      const again = (engine: Serializer) => engine.stringify(engine.parse([Exact], text));
      const expected = again(loop);
      assert.ok(again(generated) === expected && byTables(() => again(crowded)) === expected);
    },
  ),
};
