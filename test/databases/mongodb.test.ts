import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, describe, it } from 'node:test';
import { Binary, MongoClient, ObjectId, UUID } from 'mongodb';
import { DateFormat, Field, Nullable, Serializer, serializer, t } from 'tagwire';
import { bsonProfile, objectId } from 'tagwire/bson';
import { Temporal } from 'temporal-polyfill';
import { decodeError } from '../support/issues.js';
import { DECIMALS, durationOf, NANOSECONDS, withTemporal } from './exact-values.js';
import { Character, comparable, holderOf, instance, Parcel, Product, parcel } from './models.js';
import { urlOf } from './sql-suite.js';

const client = new MongoClient(urlOf('TAGWIRE_MONGODB_URL'));
const database = client.db(`tagwire_${randomUUID().slice(0, 8)}`);
after(() => database.dropDatabase().finally(() => client.close()));

const api = new Serializer({
  types: withTemporal.types,
  profiles: { mongo: bsonProfile({ naming: 'snake' }) },
});
const mongo = { profile: 'mongo' };
const collection = database.collection('things');

async function store(value: object) {
  await collection.deleteMany();
  return (await collection.insertOne(api.toRecord(value, mongo))).insertedId;
}

/** What the server computes from the stored document. */
async function ask(expression: object) {
  return (await collection.aggregate([{ $project: { answer: expression } }]).next())?.answer;
}

for (const mode of [
  {},
  { promoteLongs: false },
  { useBigInt64: true },
  { promoteValues: false },
  { promoteBuffers: true },
]) {
  describe(`mongodb with ${JSON.stringify(mode)}`, () => {
    const load = async <T extends object>(type: new () => T) =>
      api.fromRecord(type, await collection.findOne({}, mode), mongo) as T;

    it('stores every sort of field as its BSON type, and reads it back', async () => {
      await store(parcel());
      assert.deepEqual(comparable(await load(Parcel)), comparable(parcel()));
      const types = {
        id: 'long',
        count: 'long',
        weight: 'double',
        fragile: 'bool',
        rank: 'int',
        sent_at: 'date',
        seen_at: 'date',
        seal: 'binData',
        price: 'decimal',
        secret: 'string',
        memo: 'null',
        code: 'missing',
        size_width: 'int',
        stops: 'array',
        tally: 'object',
      };
      for (const [key, type] of Object.entries(types))
        assert.equal(await ask({ $type: `$${key}` }), type, key);
      assert.equal(await ask({ $toString: { $first: '$stops.arrived_at' } }), '2024-03-11T08:00:00.500Z');
    });

    it('scenario: one class, three homes: a document has an ObjectId that JSON never shows', async () => {
      for (const [allianceId, type, text] of [
        [2n ** 63n - 1n, 'long', '{"name":"Kit","alliance_id":9223372036854775807}'],
        [null, 'null', '{"name":"Kit"}'],
      ] as const) {
        const id = await store(instance(Character, { name: 'Kit', allianceId }));
        assert.equal(await ask({ $type: '$alliance_id' }), type);
        const character = await load(Character);
        assert.deepEqual(character, instance(Character, { _id: id.toHexString(), name: 'Kit', allianceId }));
        assert.equal(serializer.stringify(character), text);
        assert.equal(
          (await collection.replaceOne({ _id: id }, api.toRecord(character, mongo))).matchedCount,
          1,
        );
        assert.equal(await ask({ $type: '$_id' }), 'objectId');
      }
    });

    it('scenario: exact money', async () => {
      await store(serializer.parse(Product, '{"price":"19.99"}'));
      assert.equal(await ask({ $toString: { $multiply: ['$price', 3] } }), '59.97');
      assert.equal(serializer.stringify(await load(Product)), '{"price":"19.99"}');
    });

    it('keeps every digit of an integer, in a number that the server can compare', async () => {
      const Holder = holderOf(t.uint64);
      for (const value of [2n ** 53n, 2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n]) {
        await store(instance(Holder, { value }));
        assert.equal(await ask({ $toString: '$value' }), `${value}`);
        assert.equal(await collection.countDocuments({ value: { $gt: 2 ** 52 } }), 1);
        assert.equal((await load(Holder)).value, value);
      }
    });

    async function trip(type, value: unknown, ...decorators) {
      const Holder = holderOf(type, ...decorators);
      await store(instance(Holder, { value }));
      return (await load(Holder)).value;
    }

    it('keeps a decimal as a Decimal128', async () => {
      for (const text of [...DECIMALS, '0.00000001']) {
        assert.equal(await trip(t.decimal(), text), text);
        assert.equal(await ask({ $type: '$value' }), 'decimal');
      }
    });

    it('keeps an instant as a date, and nanoseconds as text or a long', async () => {
      const exact = '2024-06-09T07:45:00.123456789';
      for (const [type, text, expected, bsonType, ...decorators] of [
        [Temporal.Instant, '2024-06-09T07:45:00.123Z', '2024-06-09T07:45:00.123Z', 'date'],
        [Temporal.Instant, `${exact}Z`, `${exact}Z`, 'long', DateFormat('unix-ns', mongo)],
        [Temporal.Instant, `${exact}Z`, `${exact}Z`, 'string', DateFormat('rfc3339', mongo)],
        [Temporal.ZonedDateTime, `${exact}[Asia/Tokyo]`, `${exact}+09:00[Asia/Tokyo]`, 'string'],
        [Temporal.PlainDateTime, exact, exact, 'string'],
        [Temporal.PlainDate, exact, exact.slice(0, 10), 'string'],
        [Temporal.PlainTime, exact, exact.slice(11), 'string'],
        [Temporal.Duration, '-PT0.000000001S', '-PT0.000000001S', 'string'],
      ] as const) {
        assert.equal(`${await trip(type, type.from(text), ...decorators)}`, expected);
        assert.equal(await ask({ $type: '$value' }), bsonType);
      }
      for (const nanos of NANOSECONDS) {
        const read = await trip(Temporal.Duration, durationOf(nanos), DateFormat('ns', mongo));
        assert.equal(Temporal.Duration.compare(read as Temporal.Duration, durationOf(nanos)), 0);
        assert.deepEqual(
          await ask({ $concat: [{ $type: '$value' }, { $toString: '$value' }] }),
          `long${nanos}`,
        );
      }
    });

    it('keeps a UUID, or names the setting that hides what it is', async () => {
      const id = new UUID();
      assert.deepEqual(await trip(UUID, id), id);
      for (const [type, value, expected] of [
        [t.json, { ids: [id] }, { ids: [`${id}`] }],
        [Binary, new Binary(Buffer.of(1), 128), new Binary(Buffer.of(1), 128)],
      ]) {
        await store(instance(holderOf(type), { value }));
        const document = await collection.findOne({}, mode);
        const read = () => api.fromRecord(holderOf(type), document, mongo).value;
        if (mode.promoteBuffers)
          assert.match(decodeError(read).message, /value(\.ids\[0\])?: .*promoteBuffers/);
        else assert.deepEqual(read(), expected);
      }
    });

    it("reads the driver's ObjectId into properties of that class", async () => {
      class Link {
        @Field(objectId.as(ObjectId)) _id!: ObjectId;
        @Field() from!: ObjectId;
        @Nullable(objectId.as(ObjectId)) to!: ObjectId | null;
      }
      const link = instance(Link, { _id: new ObjectId(), from: new ObjectId(), to: new ObjectId() });
      await store(link);
      assert.equal(await collection.countDocuments({ ...link }), 1);
      assert.deepEqual(await load(Link), link);
    });
  });
}

it('changes only the given fields in a partial update', async () => {
  await store(parcel({ memo: 'keep' }));
  const changes = api.fromJSON(Parcel, { count: 2 }, { partial: true });
  await collection.updateOne({}, { $set: api.toRecord(changes, mongo) });
  const read = api.fromRecord(Parcel, await collection.findOne(), mongo);
  assert.deepEqual(comparable(read), comparable(parcel({ memo: 'keep', count: 2 })));
});
