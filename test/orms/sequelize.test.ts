import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Exclude, Expose, Transform } from 'class-transformer';
import { Model as BareModel, DataTypes } from 'sequelize';
import {
  BelongsTo,
  Column,
  DataType,
  ForeignKey,
  HasMany,
  Model,
  Sequelize,
  Table,
} from 'sequelize-typescript';
import { DateFormat, decorate, Field, JsonName, Omit, ReadOnly, Serializer, serializer } from 'tagwire';
import { createDatabase, mysqlServers } from '../databases/mysql-servers.js';
import { urlOf } from '../databases/sql-suite.js';
import { itNeverLeaks, written } from './outputs.js';

const table = (name: string) => ({ tableName: `tagwire_${name}_${process.pid}`, timestamps: false });

function itWritesModels(url: string): void {
  /** It has no decorator of tagwire's, and hides a column, adds a key and sorts a relation by itself. */
  @Table(table('clubs'))
  class Club extends Model {
    @Column(DataType.TEXT) declare code: string;
    @HasMany(() => Team) declare teams: Team[];

    override toJSON() {
      const { code, ...rest } = super.toJSON();
      return { ...rest, teams: [...rest.teams].reverse(), size: rest.teams.length };
    }
  }

  @Table(table('teams'))
  class Team extends Model {
    @Column(DataType.TEXT) declare name: string;
    @Omit() @Column(DataType.TEXT) declare vault: string;
    @Omit() @ForeignKey(() => Club) @Column(DataType.INTEGER) declare clubId: number;
    @HasMany(() => Member) declare members: Member[];
  }

  @Table(table('members'))
  class Member extends Model {
    @Column(DataType.TEXT) declare name: string;
    @Omit() @Column(DataType.TEXT) declare hash: string;
    @Exclude() @Column(DataType.TEXT) declare pin: string;
    @Omit() @ForeignKey(() => Team) @Column(DataType.INTEGER) declare teamId: number;
    @BelongsTo(() => Team) declare team: Team;
  }

  const sequelize = new Sequelize(url, { models: [Club, Team, Member], logging: false });
  before(() => sequelize.sync());
  after(() => sequelize.drop().finally(() => sequelize.close()));

  async function plant({ secret, names }) {
    const { id: clubId } = await Club.create({ code: secret });
    const members = names.map((name) => ({ name, hash: secret, pin: secret }));
    const created = await Team.create(
      { name: 'Reds', vault: secret, clubId, members },
      { include: [Member] },
    );
    const team = (await Team.findByPk(created.id, { include: [Member] }))!;
    const club = await Club.findByPk(clubId, { include: [{ model: Team, include: [Member] }] });
    const withTeams = await Member.findAll({ where: { teamId: team.id }, include: [Team] });
    return { team, members: team.members, others: [created, club, withTeams] };
  }

  itNeverLeaks({ Team, Member, plant });

  it('writes the columns and the included relations', async () => {
    assert.equal(serializer.stringify(Team.build({ name: 'Ida', vault: 'x' })), '{"id":null,"name":"Ida"}');
    const { team, others } = await plant({ secret: 'x', names: ['Ida'] });
    const expected = { id: team.id, name: 'Reds', members: [{ id: team.members[0].id, name: 'Ida' }] };
    assert.deepEqual(written(team), expected);
    assert.deepEqual(written(others[1]), {
      id: team.clubId,
      teams: [expected],
      size: 1,
    });
    assert.deepEqual(written(await Team.findByPk(team.id)), { id: team.id, name: 'Reds' });
  });

  it('writes what a query selects, and no more', async () => {
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    const found = await Team.findByPk(team.id, { attributes: ['vault', [Sequelize.literal('7'), 'seats']] });
    assert.deepEqual(written(found), { seats: 7 });
  });
}

describe('Sequelize on PostgreSQL', () => itWritesModels(urlOf('TAGWIRE_POSTGRES_URL')));

describe('MySQL', () => {
  const [[, url]] = mysqlServers;
  const database = createDatabase(url);
  describe('under Sequelize', () => itWritesModels(`${url}/${database}`));
});

describe('a Sequelize model', () => {
  const sequelize = new Sequelize(urlOf('TAGWIRE_POSTGRES_URL'));
  const columns = () => ({
    firstName: DataTypes.TEXT,
    hash: DataTypes.TEXT,
    pin: DataTypes.TEXT,
    bornAt: DataTypes.DATE,
  });
  const values = { firstName: 'Ida', hash: 'h', pin: 'p', bornAt: new Date('2000-01-02') };
  const build = (type) => type.init(columns(), { sequelize, timestamps: false }).build(values);

  it('with no decorator is written as JSON.stringify writes it, whatever the naming', () => {
    const user = build(class User extends BareModel {});
    assert.equal(new Serializer({ naming: 'snake' }).stringify(user), JSON.stringify(user));
  });

  it('takes names, formats and getters from its decorators', () => {
    class User extends BareModel {
      @JsonName('name') declare firstName: string;
      @DateFormat('date') declare bornAt: Date;
      @Omit() declare hash: string;
      @Omit() declare pin: string;
      @Expose() get initial(): string {
        return this.firstName[0];
      }
    }
    assert.deepEqual(written(build(User)), { id: null, name: 'Ida', bornAt: '2000-01-02', initial: 'I' });
  });

  it('is written although class fields shadow its columns', () => {
    class User extends BareModel {
      @Field(String) firstName!: string;
      @Omit() hash!: string;
      pin!: string;
    }
    assert.deepEqual(written(build(User)), {
      id: null,
      firstName: 'Ida',
      pin: 'p',
      bornAt: '2000-01-02T00:00:00.000Z',
    });
  });

  it('hides both what its own toJSON and what a decorator hides', () => {
    class User extends BareModel {
      declare hash: string;
      declare pin: string;
      override toJSON() {
        const { pin, bornAt, ...rest } = this.get();
        return rest;
      }
    }
    decorate(User, { hash: Omit(), pin: JsonName('code') });
    assert.deepEqual(written(build(User)), { id: null, firstName: 'Ida' });
  });

  it("writes under a decorator's key what its toJSON masks", () => {
    class User extends BareModel {
      @JsonName('code') declare pin: string;
      @Transform(({ value }) => `<${value}>`) declare hash: string;
      override toJSON() {
        return { pin: '*', hash: '*' };
      }
    }
    assert.deepEqual(written(build(User)), { code: '*', hash: '<*>' });
  });

  it('is refused if its toJSON adds a key beside a hidden field, until that key is declared', () => {
    class User extends BareModel {
      @Omit() declare hash: string;
      override toJSON() {
        return { copy: this.hash, sort: 'user' };
      }
    }
    const user = build(User);
    assert.throws(
      () => written(user),
      /toJSON\(\) of User makes "copy", which may hold a copy of what User hides/,
    );
    decorate(User as any, { copy: Omit(), sort: ReadOnly() });
    assert.deepEqual(written(user), { sort: 'user' });
  });

  describe('whose toJSON moves a relation that hides a field', () => {
    class Team extends BareModel {
      @Omit() declare doorCode: string;
    }
    Team.init({ name: DataTypes.TEXT, doorCode: DataTypes.TEXT }, { sequelize, timestamps: false });

    function player(toJSON: (data) => any) {
      class Player extends BareModel {
        override toJSON() {
          return toJSON(super.toJSON());
        }
      }
      build(Player);
      Player.belongsTo(Team, { as: 'team' });
      return Player.build({ team: { id: 1, name: 'Reds', doorCode: '4711' } }, { include: 'team' });
    }

    it('is refused, however much of the relation is left', () => {
      const extras = (length: number) =>
        Object.fromEntries(Array.from({ length }, (_, at) => [`key${at}`, at]));
      for (const toJSON of [
        ...[0, 5, 6, 50].map((count) => ({ team }) => ({ squad: { ...team, ...extras(count) } })),
        ({ team }) => ({ team: { ...team, copy: team.doorCode } }),
        ({ team }) => ({ team: [team] }),
        ({ team }) => ({ firstName: team }),
        ({ team }) => ({ ...team }),
        ({ team }) => [team],
        (data) => ({ data }),
      ])
        assert.throws(() => written(player(toJSON)), { name: 'DefinitionError', message: /what Team hides/ });
    });

    it('is written once a getter says what the key holds', () => {
      const model = player(({ team }) => ({ squad: team, teamName: team.name }));
      Object.defineProperty(model.constructor.prototype, 'squad', { get: () => model.get('team') });
      assert.deepEqual(written(model), { squad: { id: 1, name: 'Reds' }, teamName: 'Reds' });
    });
  });

  it('may hand its toJSON to tagwire', () => {
    class User extends BareModel {
      @JsonName('name') declare firstName: string;
      @Omit() declare hash: string;
      @Omit({ profile: 'guest' }) declare pin: string;
      @Omit() declare bornAt: Date;
      override toJSON() {
        return serializer.toJSON(this);
      }
    }
    const user = build(User);
    const guests = new Serializer({ profiles: { guest: {} } });
    assert.deepEqual(written(user, { profile: 'guest' }, guests), { id: null, name: 'Ida' });
    assert.deepEqual(JSON.parse(JSON.stringify(user)), { id: null, name: 'Ida', pin: 'p' });
  });

  it('keeps its bookkeeping out of the reach of input', () => {
    class User extends BareModel {
      @Field(String) declare firstName: string;
    }
    build(User);
    const user = serializer.fromJSON(User, {
      firstName: 'Ida',
      isNewRecord: false,
      dataValues: { hash: 'h' },
    });
    assert.deepEqual([user.isNewRecord, user.get()], [true, { id: null, firstName: 'Ida' }]);
  });
});
