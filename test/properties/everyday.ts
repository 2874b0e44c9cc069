// The classes and values of everyday programs, which take every fast path of the generated readers.
import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import {
  Check,
  Embedded,
  Enum,
  Field,
  Nullable,
  Optional,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  t,
} from 'tagwire';
import { respelled, respellings } from './respell';
import { anyString, damage, edits } from './text';
import { changes, snapshot, spoiled } from './values';

/** The names of the classes whose constructors have run, in order. */
const constructed: string[] = [];

class Counted {
  constructor() {
    constructed.push(new.target.name);
  }
}

enum Level {
  Low,
  High,
}

class Flat extends Counted {
  @Field(t.int) id!: number;
  @Field(String) name!: string;
  @Field(Number) price!: number;
  @Field(Boolean) active = true;
  @Enum(['new', 'newer', 'né', 'a "long" one, of many letters']) status!: string;
  @Enum(Level, { names: 'lower' }) level!: Level;
  @Nullable(Date) seenAt!: Date | null;
  @Optional() @Field(t.date('rfc3339')) madeAt?: Date;
  @Optional() @Field(String) @Check({ minLength: 2, maxLength: 30 }) note?: string;
  @Optional() @Field(Date) @Check({ minimum: new Date('1000-01-01') }) since?: Date;
  @Field([String]) tags: string[] = [];
  @Optional() @Field([t.nullable(Date)]) days?: (Date | null)[];
}

@Serializable({ tag: 'kind' })
abstract class Entry extends Counted {}

@Subtype('sale')
class Sale extends Entry {
  @Field(Number) amount!: number;
  @Field(Date) at!: Date;
}

@Subtype('sales')
class Sales extends Entry {
  @Field([Number]) amount!: number[];
  @Optional() @Field(String) at?: string;
}

class Stamp extends Counted {
  @Field(Date) createdAt!: Date;
}

class Open extends Counted {
  @Field(t.int) id!: number;
  @Optional() @Field(t.json) free?: unknown;
  @Rest() rest: Record<string, unknown> = {};
}

class Nested extends Counted {
  @Field(Flat) first!: Flat;
  @Nullable(Open) open!: Open | null;
  @Field([Entry]) entries!: (Sale | Sales)[];
  @Field(t.record(Number)) totals!: Record<string, number>;
  @Optional() @Field(t.record(Stamp)) stamps?: Record<string, Stamp>;
  @Optional() @Field(t.json) free?: unknown;
  @Embedded(Stamp) stamp!: Stamp;
}

const few = <T>(item: fc.Arbitrary<T>) => fc.array(item, { maxLength: 3 });
const mostly = <T>(usual: fc.Arbitrary<T>, other: fc.Arbitrary<unknown>) =>
  fc.oneof({ weight: 30, arbitrary: usual }, { weight: 1, arbitrary: other });
const padded = (most: number, width: number) =>
  mostly(fc.integer({ min: 1, max: most }), fc.nat(10 ** width - 1)).map((n) => `${n}`.padStart(width, '0'));

const stamp = fc
  .tuple(
    mostly(padded(9999, 4), fc.constantFrom('0000', '9999')),
    padded(12, 2),
    padded(29, 2),
    mostly(fc.constant('T'), fc.constantFrom('t', ' ', '_')),
    padded(23, 2),
    padded(59, 2),
    padded(59, 2),
    mostly(fc.constantFrom('', '.000', '.588', '.5', '.123456'), fc.constantFrom('.', ',5', '.12x')),
    mostly(fc.constantFrom('Z', 'Z', '+00:00', '-03:30'), fc.constantFrom('', 'z', '+24:00', '+0200', 'ZZ')),
  )
  .map(
    ([y, m, d, between, h, min, s, part, zone]) => `${y}-${m}-${d}${between}${h}:${min}:${s}${part}${zone}`,
  );
const string = fc.oneof(fc.string({ maxLength: 70, size: 'max' }), fc.uuid(), anyString);
const number = fc.oneof(
  fc.integer(),
  fc.integer().map((cents) => cents / 100),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const record = <T>(value: fc.Arbitrary<T>) => few(fc.tuple(string, value)).map(Object.fromEntries);
const object = (required: object, optional = {}) =>
  fc.record(
    { ...required, ...optional },
    { requiredKeys: Object.keys(required) as never, noNullPrototype: true },
  );

const flat = object(
  {
    id: fc.maxSafeInteger(),
    name: string,
    price: number,
    status: mostly(fc.constantFrom('new', 'newer', 'né', 'a "long" one, of many letters'), fc.constant('ne')),
    level: mostly(fc.constantFrom('low', 'high'), fc.constantFrom('High', 0)),
    seenAt: fc.option(stamp),
  },
  {
    active: fc.boolean(),
    madeAt: stamp,
    since: stamp,
    note: string,
    tags: few(string),
    days: few(fc.option(stamp)),
  },
);
const entry = fc.oneof(
  object({ kind: fc.constant('sale'), amount: number, at: stamp }),
  object({ kind: fc.constant('sales'), amount: few(number) }, { at: stamp }),
);
const free = fc.jsonValue({ maxDepth: 2 });
const open = fc
  .tuple(object({ id: fc.nat() }, { free }), record(free))
  .map(([known, rest]) => ({ ...known, ...rest }));
const nested = object(
  { first: flat, open: fc.option(open), entries: few(entry), totals: record(number), createdAt: stamp },
  { stamps: record(object({ createdAt: stamp })), free },
);

const samples = fc.oneof(
  ...(
    [
      [Flat, flat],
      [Entry, entry],
      [Open, open],
      [Nested, nested],
      [[Flat], few(flat)],
    ] as [any, fc.Arbitrary<unknown>][]
  ).map(([type, data]) => fc.tuple(fc.constant(type), data)),
);

const engines = [{}, { maxDepth: 1 }, { maxDepth: 3 }, { maxBytes: 300 }].map((limits) =>
  [true, false].map((compile) => new Serializer({ compile, limits })),
);
const pairs = mostly(fc.constant(engines[0]), fc.constantFrom(...engines)) as fc.Arbitrary<Serializer[]>;
const options = fc.constantFrom<object>({}, {}, { unknownKeys: 'reject' }, { partial: true });

/** What each engine gives, and which constructors it runs on the way, must be the same. */
function assertAgree(pair: Serializer[], read: (using: Serializer) => any): void {
  const [generated, loop] = pair.map((using) => {
    // The first use of a class looks at a new instance.
    read(using);
    constructed.length = 0;
    const result = read(using);
    const outcome = result.ok ? { value: snapshot(result.value) } : { issues: result.error.issues };
    return { ...outcome, keys: Object.keys(result.value ?? {}), constructed: [...constructed] };
  });
  assert.deepEqual(generated, loop);
}

/** Whether the generated readers take every input that they can, as they do in `npm run fuzz`. */
const { pacing } = require(join(dirname(require.resolve('tagwire')), 'core.js'));

export const properties = {
  'sound text is read by the scanner, unless that must wait for its turn': fc.property(
    fc.oneof(fc.tuple(fc.constant(Flat), flat), fc.tuple(fc.constant(Nested), nested)),
    ([type, data]) => {
      const text = JSON.stringify(data);
      const { parse } = JSON;
      let isLeftToPlatform = false;
      JSON.parse = (given) => {
        isLeftToPlatform ||= given === text;
        return parse(given);
      };
      try {
        for (const input of [text, Buffer.from(text)]) engines[0][0].safeParse(type as any, input);
      } finally {
        JSON.parse = parse;
      }
      assert.ok(pacing.on || !isLeftToPlatform);
    },
  ),

  'text and bytes give the same values, issues and calls of constructors on both engines': fc.property(
    samples,
    pairs,
    options,
    fc.oneof(fc.constant<never[]>([]), respellings),
    fc.oneof({ weight: 3, arbitrary: fc.constant([]) }, edits()),
    ([type, data], pair, given, spelling, harm) => {
      const text = damage(respelled(JSON.stringify(data), spelling), harm);
      for (const input of [text, Buffer.from(text), Buffer.from(text, 'latin1')])
        assertAgree(pair, (using) => using.safeParse(type, input, given));
    },
  ),

  'data gives the same on both engines, and shares nothing with its result': fc.property(
    samples,
    pairs,
    options,
    fc.oneof(fc.constant([]), changes),
    ([type, sound], pair, given, list) => {
      const data = spoiled(sound, list);
      assertAgree(pair, (using) => using.safeFromJSON(type, data, given));
      const { value } = pair[0].safeFromJSON(type, data, given) as { value?: any };
      for (const key of ['tags', 'totals', 'free'])
        if (value?.[key] && typeof data[key] === 'object') assert.notEqual(value[key], data[key]);
    },
  ),
};
