import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { compileFunction } from 'node:vm';
import {
  Binary,
  Decimal128,
  Double,
  deserialize,
  EJSON,
  Long,
  ObjectId,
  serialize,
  Timestamp,
  UUID,
} from 'bson';
import { Decimal } from 'decimal.js';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { AsString, DateFormat, Field, JsonString, RawJson, Serializer, serializer, t } from 'tagwire';
import { bsonProfile, decimal128, objectId } from 'tagwire/bson';
import {
  Character,
  comparable,
  holderOf,
  instance,
  Parcel,
  Product,
  parcel,
  Size,
} from '../../databases/models.js';
import { decodeError, readFaults, writeFaults } from '../../support/issues.js';

const api = new Serializer({ profiles: { mongo: bsonProfile({ naming: 'snake' }) } });
const mongo = { profile: 'mongo' };
const hex = '65ed1b2c3d4e5f6a7b8c9d0e';
const at = new Date('2024-03-10T02:30:00.123Z');

const bytesOf = (value: object) => serialize(api.toRecord(value, mongo));
/** What the bytes hold, with each value's BSON type spelled out. */
const stored = (value: object) =>
  EJSON.serialize(deserialize(bytesOf(value), { promoteValues: false }), { relaxed: false });
const write = (type, value, ...decorators) =>
  stored(instance(holderOf(type, ...decorators), { value })).value;
const read = (type, value) => api.fromRecord(holderOf(type), { value }, mongo).value;

for (const mode of [
  {},
  { promoteLongs: false },
  { useBigInt64: true },
  { promoteValues: false },
  { promoteBuffers: true },
]) {
  describe(`BSON bytes read with ${JSON.stringify(mode)}`, () => {
    const again = (value: object) =>
      api.fromRecord(value.constructor as new () => object, deserialize(bytesOf(value), mode), mongo);
    function assertSurvives(type, value, ...decorators): void {
      const holder = instance(holderOf(type, ...decorators), { value });
      assert.deepEqual(again(holder), holder);
    }

    it('give back every sort of field', () => {
      assert.deepEqual(comparable(again(parcel()) as Parcel), comparable(parcel()));
      assertSurvives(t.set(objectId), new Set([hex]));
      assertSurvives(t.tuple(t.int64, t.nullable(Date), t.bytes()), [1n, null, new Uint8Array()]);
      assertSurvives(t.union('k', { s: Size }), instance(Size, { width: 1, height: 2.5 }));
      assertSurvives([t.oneOf(Number, Date, objectId, [Boolean])], [1, at, hex, [true]]);
      assertSurvives(t.json, JSON.parse('{"__proto__":{"a":[1,1.5,null]},"a.b":""}'));
      assertSurvives(t.json, { long: 2n ** 60n + 1n });
      assertSurvives(t.raw, new RawJson('{"a":[9007199254740993]}'));
      assertSurvives(Date, at, DateFormat('unix-ms', mongo));
      assertSurvives(t.uint64, 2n ** 64n - 1n, AsString(mongo));
      assertSurvives(Long, Long.fromNumber(5));
      assertSurvives(Timestamp, new Timestamp({ t: 1, i: 2 }));
    });

    it('give back every digit', () => {
      for (const value of [2n ** 53n, -(2n ** 53n), -(2n ** 63n), 2n ** 63n, 10n ** 34n - 1n])
        assertSurvives(BigInt, value);
      const numbers = [
        fc.bigInt(0n, 2n ** 64n - 1n),
        fc.maxSafeInteger(),
        fc.stringMatching(/^-?(0|[1-9]\d{0,12})\.0{0,9}\d{1,10}$/),
      ] as const;
      const property = fc.property(...numbers, (...values) =>
        assertSurvives(t.tuple(t.uint64, t.int, decimal128), values),
      );
      fc.assert(property, { seed: 11, numRuns: 60 });
      assertSurvives(decimal128, '0.000000010');
    });

    it('give an untyped field its dates, ids and numbers', () => {
      class Loose {
        id?: ObjectId;
        seen?: Date[];
        count?: number;
      }
      const loose = instance(Loose, { id: new ObjectId(hex), seen: [at], count: 2 });
      assert.deepEqual(again(loose), loose);
    });
  });
}

describe('bsonProfile', () => {
  it('writes a character and a price in BSON types', () => {
    assert.deepEqual(stored(instance(Character, { _id: hex, name: 'Kit', allianceId: 7n })), {
      _id: { $oid: hex },
      name: 'Kit',
      alliance_id: { $numberLong: '7' },
    });
    assert.deepEqual(stored(instance(Character, { name: 'Kit' })), { name: 'Kit', alliance_id: null });
    assert.deepEqual(stored(instance(Product, { price: '19.99' })), { price: { $numberDecimal: '19.99' } });
    assert.deepEqual(write(t.int, 2 ** 40), { $numberLong: `${2 ** 40}` });
    assert.deepEqual(write(Date, at), { $date: { $numberLong: `${at.getTime()}` } });
  });

  it("leaves the driver's other classes whole", () => {
    class Loose {
      id = new UUID();
      stamp = new Timestamp({ t: 1, i: 2 });
      blob = new Binary(Uint8Array.of(1), 128);
    }
    const loose = new Loose();
    assert.deepEqual(api.toRecord(loose, mongo), { ...loose });
    const { id, blob } = deserialize(bytesOf(loose));
    assert.deepEqual([read(UUID, id), read(Binary, blob)], [loose.id, loose.blob]);
    assert.deepEqual(
      readFaults(() => read(UUID, `${id}`)),
      ['type at value'],
    );
  });

  it('refuses what it cannot store exactly', () => {
    assert.deepEqual(
      writeFaults(() => write(decimal128, `0.${'1'.repeat(35)}`)),
      ['range at value'],
    );
    assert.deepEqual(
      writeFaults(() => write(BigInt, 10n ** 34n)),
      ['range at value'],
    );
    assert.deepEqual(
      writeFaults(() => write([String], ['\ud800'])),
      ['format at value.0'],
    );
  });

  it('refuses what it cannot read exactly, and says what to declare', () => {
    assert.match(
      decodeError(() => read(Number, Decimal128.fromString('19.99'))).message,
      /declare the field as decimal128/,
    );
    assert.match(decodeError(() => read(String, new ObjectId())).message, /declare the field as objectId/);
    assert.match(decodeError(() => read(decimal128, new Double(19.99))).message, /got a double/);
    assert.deepEqual(
      readFaults(() => read(Number, Long.fromString('9007199254740993'))),
      ['range at value'],
    );
    assert.deepEqual(
      readFaults(() => read(decimal128, Decimal128.fromString('NaN'))),
      ['format at value'],
    );
    assert.deepEqual(
      readFaults(() => read(Date, new Date(Number.NaN))),
      ['range at value'],
    );
  });

  it('refuses keys that would not stay text, unless the field is stored as JSON text', () => {
    for (const key of ['$ne', '$ref', '_bsontype', 'a\0b']) {
      assert.deepEqual(
        writeFaults(() => write(t.json, [{ [key]: 1 }])),
        [`format at value.0.${key}`],
      );
      assert.deepEqual(
        writeFaults(() => write(t.map(String, Number), new Map([[key, 1]]))),
        [`format at value.${key}`],
      );
      assert.equal(write(t.json, { [key]: 1 }, JsonString(mongo)), JSON.stringify({ [key]: 1 }));
    }
  });

  it("reads BSON's own types in free-form JSON as their text", () => {
    const data = [
      new ObjectId(hex),
      at,
      Decimal128.fromString('1.50'),
      new Binary(Uint8Array.of(255)),
      Buffer.of(255),
    ];
    assert.deepEqual(read(t.json, data), [hex, at.toISOString(), '1.50', '/w==', '/w==']);
  });

  it('stops at the depth limit', () => {
    const deep = JSON.parse(`${'['.repeat(20_000)}${']'.repeat(20_000)}`);
    assert.equal(decodeError(() => read(t.json, deep)).issues[0].code, 'limit');
  });
});

describe('objectId and decimal128', () => {
  it('are checked text in JSON', () => {
    assert.equal(serializer.fromJSON(objectId, hex.toUpperCase()), hex);
    assert.equal(serializer.toJSON(new ObjectId(hex), { type: objectId }), hex);
    for (const text of ['', 'twelve bytes', `${hex}\n`])
      assert.deepEqual(
        readFaults(() => serializer.fromJSON(objectId, text)),
        ['format'],
      );
    for (const text of ['', '1,5', 'NaN', '.5'])
      assert.deepEqual(
        readFaults(() => serializer.fromJSON(decimal128, text)),
        ['format'],
      );
    for (const data of [19.99, { _bsontype: 'Decimal128' }])
      assert.deepEqual(
        readFaults(() => serializer.fromJSON(decimal128, data)),
        ['type'],
      );
    assert.equal(serializer.schema(objectId).pattern, '^[0-9a-fA-F]{24}$');
  });

  it('give instances to properties that are declared as a class', () => {
    class Sale {
      // @ts-expect-error only the recorded type tells
      @Field(objectId) id!: ObjectId;
      // @ts-expect-error only the recorded type tells
      @Field(decimal128) net!: Decimal128;
      @Field(decimal128.as(Decimal)) tax!: Decimal;
      @Field([objectId.as(ObjectId)]) items!: ObjectId[];
    }
    const data = { id: hex, net: '19.90', tax: '0.1', items: [hex] };
    const sale = serializer.fromJSON(Sale, data);
    const id = new ObjectId(hex);
    assert.deepEqual(
      sale,
      instance(Sale, { id, net: new Decimal128('19.90'), tax: new Decimal('0.1'), items: [id] }),
    );
    assert.deepEqual(serializer.toJSON(sale), data);
    assert.deepEqual(stored(sale).tax, { $numberDecimal: '0.1' });
    assert.deepEqual(api.fromRecord(Sale, deserialize(bytesOf(sale)), mongo), sale);
  });

  it('hand their text to a custom type around them', () => {
    const seen: unknown[] = [];
    const exact = t.custom(decimal128, {
      encode: String,
      decode: (text) => seen.push(text) && new Decimal(text),
    });
    class Sale {
      @Field(exact) tax!: Decimal;
    }
    assert.deepEqual(api.fromRecord(Sale, { tax: new Decimal128('0.10') }, mongo).tax, new Decimal('0.1'));
    assert.deepEqual(seen, ['0.10']);
  });

  it("know the values of bson's other build", async () => {
    const other = await import('bson');
    assert.notEqual(other.ObjectId, ObjectId);
    const id = new other.ObjectId(hex);
    assert.deepEqual(write(objectId, id), { $oid: hex });
    assert.deepEqual(stored(Object.assign(new Product(), { id })), { id: { $oid: hex } });
    assert.deepEqual([read(objectId, id), read(t.int64, other.Long.fromNumber(5))], [hex, 5n]);
    assert.ok(read(objectId.as(other.ObjectId), new ObjectId(hex)) instanceof other.ObjectId);
  });
});

describe("the classes of bson's other builds", () => {
  function assertCarried(other): void {
    const id = new other.UUID();
    for (const [type, value, form] of [
      [other.ObjectId, new other.ObjectId(hex), { $oid: hex }],
      [other.Decimal128, new other.Decimal128('19.90'), { $numberDecimal: '19.90' }],
      [other.UUID, id, { $binary: { base64: id.toString('base64'), subType: '04' } }],
      [other.Long, other.Long.fromNumber(5), { $numberLong: '5' }],
    ]) {
      const holder = instance(holderOf([type]), { value: [value] });
      assert.deepEqual(stored(holder).value, [form]);
      assert.deepEqual(stored(Object.assign(new Product(), { value })).value, form);
      const [again] = read([type], deserialize(bytesOf(holder)).value) as object[];
      assert.ok(again instanceof type);
      assert.equal(`${again}`, `${value}`);
    }
  }

  it('are types when an ES module imports them', async () => assertCarried(await import('bson')));

  it('are types when a bundler has renamed them', () => {
    const entryPoints = [require.resolve('bson')];
    const { outputFiles } = buildSync({
      entryPoints,
      bundle: true,
      minify: true,
      platform: 'node',
      write: false,
    });
    const module = { exports: {} as typeof import('bson') };
    compileFunction(outputFiles[0].text, ['module', 'exports', 'require'])(module, module.exports, require);
    assert.notEqual(module.exports.UUID.name, 'UUID');
    assertCarried(module.exports);
  });
});
