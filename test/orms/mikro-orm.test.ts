import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import {
  BigIntType,
  Collection,
  Embeddable,
  Embedded,
  Entity,
  ManyToOne,
  MikroORM,
  OneToMany,
  type Options,
  PrimaryKey,
  Property,
  type Ref,
  serialize,
  wrap,
} from '@mikro-orm/core';
import { LibSqlDriver } from '@mikro-orm/libsql';
import { PostgreSqlDriver } from '@mikro-orm/postgresql';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { Field, JsonName, Nullable, Omit, Optional, ReadOnly, Serializer, serializer, t } from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { urlOf } from '../databases/sql-suite.js';
import { api, itNeverLeaks, written } from './outputs.js';

const table = (name: string) => ({ tableName: `tagwire_mikro_${name}_${process.pid}` });

@Embeddable()
class Door {
  @Property({ type: 'text' }) street = 'High Street';
  @Omit() @Property({ type: 'text' }) code = '';
}

/** It has no decorator of tagwire's. */
@Entity(table('clubs'))
class Club {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @Property({ type: 'text', hidden: true }) code = '';
  @Embedded(() => Door) door = new Door();
  @OneToMany(() => Team, 'club', { serializedName: 'sides' }) teams = new Collection<Team>(this);
}

@Entity(table('teams'))
class Team {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @Property({ type: 'text' }) name = '';
  @Omit() @Property({ type: 'text', serializedName: 'safe' }) vault = '';
  @ManyToOne(() => Club, { ref: true }) club!: Ref<Club>;
  @Field([() => Member]) @OneToMany(() => Member, 'team') members = new Collection<Member>(this);
}

@Entity(table('members'))
class Member {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @Property({ type: 'text' }) name = '';
  @Omit() @Property({ type: 'text' }) hash = '';
  @Exclude() @Property({ type: 'text' }) pin = '';
  @Property({ type: 'text', hidden: true }) note = '';
  @Field(() => Team) @ManyToOne(() => Team) team!: Team;
}

@Entity(table('badges'))
class Badge {
  @PrimaryKey({ type: 'integer' }) id = 1;
  @JsonName('title') @Property({ type: 'text' }) name = 'Gold';
  @Omit() @Property({ type: 'text' }) code = 'x';
  @ReadOnly() unmapped = 2;

  toJSON() {
    return serializer.toJSON(this);
  }
}

@Entity(table('cards'))
class Card {
  @PrimaryKey({ type: 'integer' }) id = 1;
  @JsonName('pan') @Property({ type: 'text', serializer: (text) => `*${text.slice(-2)}` }) number = '4111';
  @JsonName('check') @Property({ type: 'text' }) cvc = '123';
  @JsonName('limit') @Field(BigInt) @Property({ type: new BigIntType() }) credit = 5n;
  @JsonName('holder') @ManyToOne(() => Badge, { serializer: (badge) => badge.name }) badge: any = new Badge();
}

// An ORM marks its classes only when it starts.
api.stringify(new Member());

function itWritesEntities(options: Options): void {
  let orm: MikroORM;
  before(async () => {
    orm = await MikroORM.init({ ...options, entities: [Door, Club, Team, Member, Badge, Card] });
    await orm.schema.createSchema();
  });
  after(() => orm.schema.dropSchema().finally(() => orm.close()));
  const find = (type, id, ...populate) => orm.em.fork().findOneOrFail<any, any>(type, id, { populate });

  async function plant({ secret, names }) {
    const em = orm.em.fork();
    const members = names.map((name) => ({ name, hash: secret, pin: secret, note: secret }));
    const club = { code: secret, door: { street: 'High Street', code: secret } };
    const created = em.create(Team, { name: 'Reds', vault: secret, club, members } as never);
    await em.flush();
    const team: Team = await find(Team, created.id, 'members', 'club');
    const others = [
      created,
      wrap(team).toReference(),
      await find(Club, team.club.id, 'teams.members'),
      await orm.em.fork().find(Member, { team: team.id }, { populate: ['team.club'] }),
    ];
    return { team, members: team.members, others };
  }

  itNeverLeaks({ Team, Member, plant });

  it('writes populated relations whole, the way back as its key, and no collection that is not loaded', async () => {
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    const [id, clubId] = [team.id, team.club.id];
    const members = [{ id: team.members[0].id, name: 'Ida', team: { id } }];
    const club = { id: clubId, door: { street: 'High Street' } };
    assert.deepEqual(written(team), { id, name: 'Reds', club, members });
    assert.deepEqual(written(await find(Team, id)), { id, name: 'Reds', club: clubId });
    assert.deepEqual(written(await find(Club, clubId, 'teams.members')), {
      ...club,
      sides: [{ id, name: 'Reds', club: clubId, members }],
    });
    assert.deepEqual(written(await find(Member, members[0].id)), members[0]);
  });

  it('writes entities that are not stored yet, whose relations lead back to each other', () => {
    const values = {
      name: 'Reds',
      vault: 'x',
      club: {},
      members: [
        { name: 'Ida', hash: 'x' },
        { name: 'Kit', hash: 'x' },
      ],
    };
    const team = orm.em.fork().create(Team, values as never);
    assert.match(api.stringify(team), /"Ida".*"Kit"/);
    assert.match(api.stringify(team.members[0]), /"Reds"/);
    assert.doesNotMatch(api.stringify([team, team.members[0]]), /"x"/);
  });

  it('leaves out a collection that is not loaded, wherever it stands', async () => {
    const { members } = await find(Team, (await plant({ secret: 'x', names: ['Ida'] })).team.id);
    class Page {
      @Field([Member]) items = members;
    }
    assert.deepEqual(written([{ members }, new Page()]), [{}, {}]);
  });

  it('hides a hidden property from a view class that declares it', async () => {
    class View {
      @Field(String) name!: string;
      @Optional() @Field(String) note?: string;
    }
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    assert.deepEqual(written(team.members[0], { type: View }), { name: 'Ida' });
  });

  it("gives a user's function the collection and the entity themselves", async () => {
    class View {
      @Transform(({ value, obj }) => `${value.count()} in ${obj.club.id}`) members: unknown;
    }
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    assert.deepEqual(written(team, { type: View }), { members: `1 in ${team.club.id}` });
  });

  it('writes a collection and a reference however their fields are declared', async () => {
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    const unloaded: Team = await find(Team, team.id);
    class Declared {
      @Field() byCompiler: Collection<Member>;
      @Expose() exposed: Collection<Member>;
      @Type(() => Member) typed: Collection<Member>;
      @Field(t.set(Member)) asSet: unknown;
      @Nullable([Member]) nullable: unknown;

      constructor(members: Collection<Member>) {
        this.byCompiler = this.exposed = this.typed = this.asSet = this.nullable = members;
      }
    }
    const members = written(team.members);
    assert.deepEqual(Object.values(written(new Declared(team.members))), Array(5).fill(members));
    assert.deepEqual(written(new Declared(unloaded.members)), {});

    class View {
      @Type(() => Member) members!: Collection<Member>;
    }
    assert.deepEqual(
      [written(team, { type: View }), written(unloaded, { type: View })],
      [{ members: written(team).members }, {}],
    );
    assert.deepEqual(written(wrap(team).toReference(), { type: Team }), written(team));
  });

  it('leaves a collection to a type that is listed for it', async () => {
    const count = t.custom(t.int, {
      encode: (items: Collection<Member>) => items.count(),
      decode: assert.fail as never,
    });
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    assert.equal(
      new Serializer({ plugins: [], types: [[Collection, count]] }).stringify([team.members]),
      '[1]',
    );
  });

  it("writes under a decorator's key what a serializer masks, and nothing of what is excluded", async () => {
    const masked = { id: 1, pan: '*11', limit: '5', holder: 'Gold' };
    assert.deepEqual(written(new Card()), { ...masked, check: '123' });
    class View {
      @Transform(({ value }) => `<${value}>`) number!: string;
    }
    assert.deepEqual(written(new Card(), { type: View }), { number: '<*11>' });

    const em = orm.em.fork();
    await em.persist(new Card()).flush();
    assert.deepEqual(written(await em.fork().find(Card, {}, { exclude: ['cvc'], populate: ['badge'] })), [
      masked,
    ]);
    const excluding = Object.assign(new Card(), {
      toJSON: () => serialize(new Card(), { exclude: ['cvc'] }),
    });
    assert.deepEqual(written(excluding), masked);
  });

  it('picks keys of an entity', async () => {
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    assert.deepEqual(written(team, { pick: ['name', 'members.name'] }), {
      name: 'Reds',
      members: [{ name: 'Ida' }],
    });
  });

  it('lets an entity hand its toJSON to tagwire, and keeps what is not mapped', () => {
    const expected = { id: 1, title: 'Gold', unmapped: 2 };
    assert.deepEqual([written(new Badge()), JSON.parse(JSON.stringify(new Badge()))], [expected, expected]);
  });

  it('stores hidden columns under a storage profile', () => {
    const rows = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
    const member = Object.assign(new Member(), { name: 'Ida', hash: 'h', pin: 'p', note: 'n' });
    assert.deepEqual(rows.toRecord(member, { profile: 'db' }), {
      name: 'Ida',
      hash: 'h',
      pin: 'p',
      note: 'n',
    });
  });
}

describe('MikroORM on SQLite', () => itWritesEntities({ driver: LibSqlDriver, dbName: ':memory:' }));

describe('MikroORM on PostgreSQL', () =>
  itWritesEntities({ driver: PostgreSqlDriver, clientUrl: urlOf('TAGWIRE_POSTGRES_URL') }));
