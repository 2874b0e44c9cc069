import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, describe, it } from 'node:test';
import { MongoClient, ObjectId } from 'mongodb';
import { Field, Nullable, Serializer, serializer, t } from 'tagwire';
import { bsonProfile, objectId } from 'tagwire/bson';
import { Character, comparable, holderOf, instance, Parcel, Product, parcel } from './models.js';
import { urlOf } from './sql-suite.js';

const client = new MongoClient(urlOf('TAGWIRE_MONGODB_URL'));
const database = client.db(`tagwire_${randomUUID().slice(0, 8)}`);
after(() => database.dropDatabase().finally(() => client.close()));

const api = new Serializer({ profiles: { mongo: bsonProfile({ naming: 'snake' }) } });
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

    it('gives a character an ObjectId that JSON never shows', async () => {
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

    it('keeps money exact', async () => {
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

    it("reads the driver's ObjectId into properties of that class", async () => {
      class Link {
        @Field(objectId) _id!: ObjectId;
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
