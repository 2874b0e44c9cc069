import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, describe, it } from 'node:test';
import { Exclude } from 'class-transformer';
import { createConnection, Document, Schema } from 'mongoose';
import { decorate, Field, Omit, Optional, Serializer, t } from 'tagwire';
import { bsonProfile, objectId } from 'tagwire/bson';
import { urlOf } from '../databases/sql-suite.js';
import { api, itNeverLeaks, written } from './outputs.js';

const connection = createConnection(urlOf('TAGWIRE_MONGODB_URL'), {
  dbName: `tagwire_${randomUUID().slice(0, 8)}`,
});
after(() => connection.dropDatabase().finally(() => connection.close()));

const without = (key: string) => ({
  versionKey: false as const,
  toJSON: { virtuals: true, transform: (_, { [key]: hidden, _id, ...rest }) => rest },
});

const Member = connection.model<any>(
  'Member',
  new Schema({ name: String, hash: String, pin: String, note: String }, without('note')),
);
decorate(Member, { hash: Omit() });
Exclude()(Member.prototype, 'pin');

const Team = connection.model<any>(
  'Team',
  new Schema(
    {
      name: String,
      vault: String,
      members: [{ type: Schema.Types.ObjectId, ref: 'Member' }],
      doors: {
        type: Map,
        of: new Schema({ street: String, code: String }, { ...without('code'), _id: false }),
      },
      scores: { type: Map, of: Number },
    },
    { versionKey: false },
  ),
);
decorate(Team, { vault: Omit() });

/** It has no decorator of tagwire's, and hides one path and adds a key by itself. */
const clubSchema = new Schema({
  code: String,
  champion: { type: Schema.Types.ObjectId, ref: 'Team' },
  league: { teams: [{ type: Schema.Types.ObjectId, ref: 'Team' }] },
  roles: { type: Map, of: { type: Schema.Types.ObjectId, ref: 'Member' } },
});
clubSchema.methods.toJSON = function () {
  const { code, ...rest } = Document.prototype.toJSON.call(this, {}) as any;
  return { ...rest, sort: 'club' };
};
const Club = connection.model<any>('Club', clubSchema);

async function plant({ secret, names }) {
  const members = await Member.create(
    names.map((name) => ({ name, hash: secret, pin: secret, note: secret })),
  );
  const doors = { front: { street: 'High Street', code: secret } };
  const created = await Team.create({ name: 'Reds', vault: secret, members, doors, scores: { may: 3 } });
  const team = await Team.findById(created.id).populate('members');
  const { id } = await Club.create({
    code: secret,
    champion: team,
    league: { teams: [team] },
    roles: { head: members[0] },
  });
  const club = await Club.findById(id).populate([
    { path: 'league.teams', populate: 'members' },
    { path: 'roles.$*' },
    { path: 'champion', populate: 'members' },
  ]);
  return { team, members: team.members, others: [created, club] };
}

describe('Mongoose', () => {
  itNeverLeaks({ Team, Member, plant });

  it("writes a document as its schema's toJSON has it, less what tagwire hides", async () => {
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    const { id } = team.members[0];
    const expected = {
      _id: team.id,
      name: 'Reds',
      doors: { front: { street: 'High Street' } },
      scores: { may: 3 },
    };
    assert.deepEqual(written(team), { ...expected, members: [{ id, name: 'Ida' }] });
    assert.deepEqual(written(await Team.findById(team.id)), { ...expected, members: [id] });
  });

  it('writes a document with no decorator as JSON.stringify does', () => {
    const Note = connection.model(
      'Note',
      new Schema({ at: Date, tags: [String], meta: { byName: String }, file: Buffer }),
    );
    const note = new Note({ at: new Date(0), tags: ['a'], meta: { byName: 'Ida' } });
    assert.equal(new Serializer({ naming: 'snake' }).stringify(note), JSON.stringify(note));
  });

  it('writes a document through the class that its schema was made from', async () => {
    class Person {
      @Field(objectId) _id!: string;
      @Field() name!: string;
      @Exclude() hash!: string;
      @Optional() note?: string;
    }
    const { members } = await plant({ secret: 'x', names: ['Ida'] });
    assert.deepEqual(written(members[0], { type: Person }), { _id: members[0].id, name: 'Ida' });
  });

  it('writes nested paths and subdocuments, alone and under classes', () => {
    const schema = new Schema(
      {
        code: String,
        home: { code: String, owner: { type: Schema.Types.ObjectId, ref: 'Member' } },
        rooms: [new Schema({ size: Number, code: String }, { _id: false })],
      },
      { _id: false },
    );
    const House = connection.model<any>('House', schema);
    decorate(House, { code: Omit() });
    const owner = new Member({ name: 'Ida', hash: 'x', note: 'x' });
    const house = new House({ code: 'x', home: { code: 'N1', owner }, rooms: [{ size: 2, code: 'R1' }] });
    const home = { code: 'N1', owner: { id: owner.id, name: 'Ida' } };
    assert.deepEqual(written(house), { home, rooms: [{ size: 2, code: 'R1' }] });
    assert.deepEqual(written(house.home), home);

    class Home {
      @Field(String) code!: string;
      @Field(Member) owner: unknown;
    }
    class Room {
      @Field(Number) size!: number;
    }
    class View {
      @Field(Home) home!: Home;
      @Field([Room]) rooms!: Room[];
    }
    assert.deepEqual(written(house, { type: View }), { home, rooms: [{ size: 2 }] });
  });

  it("keeps a model's decorators in its discriminators and under a populated virtual", async () => {
    const Coach = Member.discriminator<any>('Coach', new Schema({ licence: String, teamName: String }));
    const schema = new Schema({ name: String }, { toJSON: { virtuals: true } });
    schema.virtual('coaches', { ref: 'Coach', localField: 'name', foreignField: 'teamName' });
    const Side = connection.model<any>('Side', schema);
    await Coach.create({ name: 'Ida', licence: 'A', teamName: 'Blues', hash: 'secret' });
    const side = await (await Side.create({ name: 'Blues' })).populate('coaches');
    const text = api.stringify(side);
    assert.match(text, /"licence":"A"/);
    assert.doesNotMatch(text, /secret/);

    side.toJSON = () => ({ staff: side.coaches.map((coach) => coach.toObject()) });
    assert.throws(() => api.stringify(side), /makes "staff", which may hold a copy of what Coach hides/);
  });

  it('takes its maps for maps and records, in both directions', async () => {
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    const documents = new Serializer({ profiles: { mongo: bsonProfile() } });
    for (const [type, expected] of [
      [t.record(t.int), { may: 3 }],
      [t.map(String, t.int), new Map([['may', 3]])],
    ] as const) {
      class Scores {
        @Field(type) scores: unknown;
      }
      for (const source of [team, team.toObject()])
        assert.deepEqual(documents.fromRecord(Scores, source, { profile: 'mongo' }).scores, expected);
      assert.equal(api.stringify(team, { type: Scores }), '{"scores":{"may":3}}');
    }
  });
});
