// The shortcuts for usual patches, copies and queries do what the general way does.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  Check,
  Convert,
  Embedded,
  Field,
  JsonName,
  Nullable,
  Optional,
  ReadOnly,
  Serializable,
  Serializer,
  serializer,
  Trim,
  t,
} from 'tagwire';
import { readFaults } from '../support/issues';
import { make } from '../support/values';

const general = new Serializer({ compile: false });
const SEEDED = { seed: 24, numRuns: 600 };

/** What a call gives, or its issues. */
function outcome(call: () => unknown): unknown {
  try {
    return call();
  } catch (error: any) {
    return error.issues ?? error.message;
  }
}

function assertAlike(call: (api: Serializer) => unknown): void {
  assert.deepEqual(
    outcome(() => call(serializer)),
    outcome(() => call(general)),
  );
}

class Place {
  @Field(String) city = 'Oslo';
  @Optional() @Field(t.int) zip?: number;
}
const SHARED = new Place();
class Shop {
  @ReadOnly() @Field(t.int) id = 1;
  @Trim() @Field(String) @Check({ minLength: 1 }) name = 'a';
  @JsonName('size', { aliases: ['area'] }) @Field(Number) size = 1;
  @Nullable(Place) home: Place | null = new Place();
  @Field(Place) post = SHARED;
  @Embedded(Place) place = new Place();
  @Field([Place]) stores: Place[] = [];
  @Field(t.record(t.int)) stock: Record<string, number> = { zip: 1 };
  @Optional() @Field(Date, { absent: [''] }) opens?: Date;
}

const KEYS = ['id', 'name', 'size', 'area', 'home', 'post', 'city', 'zip', 'stores', 'stock', 'opens', 'x'];
const scalar = fc.constantFrom(null, undefined, '', ' b ', 2, 2.5, '2024-03-10T08:15:00.000Z');
const objectOf = (keys: string[], value: fc.Arbitrary<unknown>) =>
  fc.dictionary(fc.constantFrom(...keys), value, { maxKeys: 2, noNullPrototype: true });

test('a patch gives the same instance and the same issues', () => {
  const inner = objectOf(['city', 'zip'], scalar);
  const patches = objectOf(KEYS, fc.oneof(scalar, inner, fc.array(inner, { maxLength: 1 })));
  fc.assert(
    fc.property(patches, fc.constantFrom('ignore', 'reject'), (data, unknownKeys) => {
      assertAlike((api) => {
        const shop = new Shop();
        return [outcome(() => api.patch(shop, data, { unknownKeys })), shop];
      });
      assert.deepEqual(SHARED, new Place());
    }),
    SEEDED,
  );
});

test("a patch that is refused runs the user's code once", () => {
  const calls: string[] = [];
  const noted = (text: string): string => {
    calls.push(text);
    return text;
  };
  class Item {
    @Field(String) @Check((name) => !!noted(name)) name!: string;
  }
  class Basket {
    @Field(String) @Convert({ decode: noted }) label = '';
    @Field(t.custom(String, { encode: (text: string) => text, decode: noted })) code = '';
    @Field([Item]) items: Item[] = [];
    @Field(Number) size = 0;
  }
  for (const data of [{ label: 'a' }, { code: 'b' }, { items: [{ name: 'c' }] }])
    assert.deepEqual(
      readFaults(() => serializer.patch(new Basket(), { ...data, size: 'x' })),
      ['type at size'],
    );
  assert.deepEqual(calls, ['a', 'b', 'c']);
});

test('a property that refuses its value takes the others back', () => {
  const shop = new Shop();
  delete shop.opens;
  Object.freeze(shop.home);
  const before = general.clone(shop);
  const data = { name: 'b', opens: '2024-03-10T08:15:00.000Z', home: { city: 'Rome' } };
  assert.deepEqual(
    readFaults(() => serializer.patch(shop, data)),
    ['custom at home.city'],
  );
  assert.deepEqual(shop, before);
});

test('a key that every object inherits is not sent', () => {
  const place = serializer.patch(new Place(), { city: 'Rome' });
  Object.assign(Object.prototype, { city: 'Nowhere' });
  try {
    serializer.patch(place, { zip: 1 });
  } finally {
    Reflect.deleteProperty(Object.prototype, 'city');
  }
  assert.deepEqual(place, make(Place, { city: 'Rome', zip: 1 }));
});

test('a query is nested and spelled alike', () => {
  const pieces = [
    'a',
    'b',
    '0',
    '1',
    '7',
    '[',
    ']',
    '[]',
    '[0]',
    '[a]',
    '=',
    '=x&',
    '=y&',
    '&',
    '%5B',
    '%',
    '+',
    '?',
    '__proto__',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
      const text = parts.join('');
      for (const query of [text, new URLSearchParams(text), Object.fromEntries(new URLSearchParams(text))])
        assertAlike((api) => api.fromQuery(t.json, query));
      assertAlike((api) => `${api.toQuery(api.fromQuery(t.json, text) as object)}`);
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

test('a copy has the same properties, whatever was done to the original', () => {
  @Serializable({ construct: ['zip'] })
  class Area {
    @Field(t.int) zip: number;
    constructor(zip: number) {
      this.zip = zip;
      if (zip) Object.assign(this, { isKnown: true });
    }
  }
  const changes: ((value: any) => unknown)[] = [
    () => {},
    (value) => Reflect.deleteProperty(value, Object.keys(value).at(-1) as string),
    (value) => Reflect.deleteProperty(value, Object.keys(value)[0]),
    (value) => Object.assign(value, { more: [new Date(1)] }),
    (value) => Object.assign(value, { [Symbol.for('more')]: 1 }),
    (value) => Object.defineProperty(value, 'more', { get: Math.random, enumerable: true }),
    (value) => Array.isArray(value) || Object.defineProperty(value, 'more', { value: 1 }),
  ];
  for (const change of changes) {
    for (const value of [make(Place, { zip: 1 }), new Area(0), new Area(1), { a: 1, b: {} }, [1, {}]]) {
      change(value);
      assertAlike((api) => Object.getOwnPropertyDescriptors(api.clone(value)));
    }
  }
});
