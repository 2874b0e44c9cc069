import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, describe, it } from 'node:test';
import { buildSchema, getDiscriminatorModelForClass, getModelForClass, prop } from '@typegoose/typegoose';
import { createConnection } from 'mongoose';
import { Omit } from 'tagwire';
import { urlOf } from '../databases/sql-suite.js';
import { itNeverLeaks, written } from './outputs.js';

const connection = createConnection(urlOf('TAGWIRE_MONGODB_URL'), {
  dbName: `tagwire_${randomUUID().slice(0, 8)}`,
});
after(() => connection.dropDatabase().finally(() => connection.close()));

const modelFor = (type, customName?: string): any =>
  getModelForClass(type, {
    existingConnection: connection,
    options: { customName },
    schemaOptions: { versionKey: false },
  });

class Door {
  @prop() street!: string;
  @Omit() @prop() code!: string;
}

class Login {
  @Omit() @prop() hash!: string;
}

class Member extends Login {
  @prop() name!: string;
  @prop({ _id: false }) door!: Door;
  @prop({ type: () => [Door], _id: false }) doors!: Door[];
  @prop({ type: () => Door, _id: false }) doorsByTown!: Map<string, Door>;
}

class Team {
  @prop() name!: string;
  @prop({ ref: 'Person' }) members!: Member[];
}

const Members = modelFor(Member, 'Person');
const Teams = modelFor(Team);

function valuesOf(name: string, secret: string) {
  const door = { street: 'High Street', code: secret };
  return { name, hash: secret, door, doors: [door], doorsByTown: { Ely: door } };
}

describe('Typegoose', () => {
  itNeverLeaks({
    Team: Teams,
    Member: Members,
    async plant({ secret, names }) {
      const members = await Members.create(names.map((name) => valuesOf(name, secret)));
      const { id } = await Teams.create({ name: 'Reds', members });
      const team = await Teams.findById(id).populate('members');
      return { team, members: team.members };
    },
  });

  it('hides what a class inherits and what its subdocuments hide, under a name of its own', () => {
    const member = new Members(valuesOf('Ida', 'x'));
    const door = { street: 'High Street' };
    assert.deepEqual(written(member), {
      _id: member.id,
      name: 'Ida',
      door,
      doors: [door],
      doorsByTown: { Ely: door },
    });
    assert.equal(member.toJSON().hash, 'x');
    assert.deepEqual(written(member.toObject().door, { type: Door }), door);
  });

  it('hides in a discriminator, and in a part of the schema', () => {
    class Coach extends Member {
      @Omit() @prop() licence!: string;
    }
    const Coaches: any = getDiscriminatorModelForClass(Members, Coach);
    const Parts = connection.model('Part', buildSchema(Member).pick(['name', 'hash']));
    for (const Model of [Coaches, Parts]) {
      const { name, hash, licence } = written(new Model({ name: 'Ida', hash: 'x', licence: 'x' }));
      assert.deepEqual([name, hash, licence], ['Ida', undefined, undefined]);
    }
  });
});
