import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Exclude } from 'class-transformer';
import { Field, Omit, serializer } from 'tagwire';
import {
  Column,
  DataSource,
  type DataSourceOptions,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
} from 'typeorm';
import { urlOf } from '../databases/sql-suite.js';
import { api, itNeverLeaks, written } from './outputs.js';

const table = (name: string) => `tagwire_typeorm_${name}_${process.pid}`;

function itWritesEntities(options: DataSourceOptions): void {
  /** It has no decorator of tagwire's. */
  @Entity(table('clubs'))
  class Club {
    @PrimaryGeneratedColumn() id!: number;
    @OneToMany(() => Team, 'club') teams!: Promise<Team[]>;
  }

  @Entity(table('teams'))
  class Team {
    @PrimaryGeneratedColumn() id!: number;
    @Column('text') name!: string;
    @Omit() @Column('text') vault!: string;
    @Omit() @ManyToOne(() => Club, 'teams') club!: Promise<Club>;
    @Field([() => Member]) @OneToMany(() => Member, 'team') members!: Promise<Member[]>;
  }

  @Entity(table('safes'))
  class Safe {
    @PrimaryGeneratedColumn() id!: number;
    @Column('text') code!: string;
  }

  @Entity(table('members'))
  class Member {
    @PrimaryGeneratedColumn() id!: number;
    @Column('text') name!: string;
    @Omit() @Column('text') hash!: string;
    @Exclude() @Column('text') pin!: string;
    @Omit() @ManyToOne(() => Safe) safe!: Promise<Safe>;
    @ManyToOne(() => Team, 'members') team!: Promise<Team>;
  }

  const entities = [Club, Team, Safe, Member];
  const source = new DataSource({ ...options, entities, synchronize: true });
  const { manager } = source;
  before(() => source.initialize());
  after(async () => {
    for (const name of ['members', 'safes', 'teams', 'clubs'])
      await source.query(`DROP TABLE ${table(name)}`);
    await source.destroy();
  });
  const save = (type, values) => manager.save<any>(Object.assign(manager.create(type) as object, values));

  async function plant({ secret, names }) {
    const { id: clubId } = await save(Club, {});
    const safe = await save(Safe, { code: secret });
    const { id } = await save(Team, { name: 'Reds', vault: secret, club: { id: clubId } });
    for (const name of names) await save(Member, { name, hash: secret, pin: secret, safe, team: { id } });
    const team = await manager.findOneByOrFail(Team, { id });
    const members = await team.members;
    await team.club;
    for (const member of members) await member.safe;
    const club = await manager.findOneOrFail(Club, {
      where: { id: clubId },
      relations: { teams: { members: { safe: true } } },
    });
    return { team, members, others: [club] };
  }

  itNeverLeaks({ Team, Member, plant });

  it('writes a lazy relation once under its own name when it is loaded, and starts no query for it', async () => {
    const { team, members } = await plant({ secret: 'x', names: ['Ida'] });
    const ida = { id: members[0].id, name: 'Ida' };
    const reds = { id: team.id, name: 'Reds', members: [ida] };
    assert.deepEqual(written(team), reds);
    assert.deepEqual(await api.toJSONAsync(members[0]), ida);
    assert.deepEqual(
      Object.keys(members[0]).filter((key) => key.includes('team__')),
      [],
    );
    await (await members[0].team).members;
    assert.deepEqual(written(members[0]), { ...ida, team: reds });
  });

  it('loads a lazy relation that a decorator declares, in an asynchronous call', async () => {
    const { team } = await plant({ secret: 'x', names: ['Ida'] });
    assert.deepEqual(
      await api.toJSONAsync(await manager.findOneByOrFail(Team, { id: team.id })),
      written(team),
    );
  });

  it('writes nothing of a relation that is being loaded', async () => {
    const club = await manager.findOneByOrFail(Club, { id: (await save(Club, {})).id });
    const loading = club.teams;
    assert.equal(serializer.stringify(club), `{"id":${club.id}}`);
    await loading;
    assert.equal(serializer.stringify(club), `{"id":${club.id},"teams":[]}`);
  });
}

describe('TypeORM on SQLite', () => itWritesEntities({ type: 'better-sqlite3', database: ':memory:' }));

describe('TypeORM on PostgreSQL', () =>
  itWritesEntities({ type: 'postgres', url: urlOf('TAGWIRE_POSTGRES_URL') }));
