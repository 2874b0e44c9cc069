// What the default settings ask of entities, and what a hidden field does to them outside tagwire.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { inspect } from 'node:util';
import * as mikro from '@mikro-orm/core';
import { LibSqlDriver } from '@mikro-orm/libsql';
import { Prop, Schema, SchemaFactory } from '@nestjs/mongoose';
import { Mongoose } from 'mongoose';
import { DataTypes, Model, Sequelize } from 'sequelize';
import { decorate, Field, Omit, ReadOnly, Serializable, Serializer, serializer } from 'tagwire';
import { Column, DataSource, Entity, EntitySchema, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { urlOf } from '../databases/sql-suite.js';
import { written } from './outputs.js';

const SECRET = 'top secret';
const ida = { name: 'Ida', hash: SECRET };

function assertLogHides(entity: object): void {
  const log = inspect({ entity }, { depth: 5 });
  assert.match(log, /name: 'Ida'/);
  assert.match(log, /hash: \[hidden\]/);
  assert.doesNotMatch(log, /top secret/);
}

describe('a TypeORM entity under the default settings', () => {
  async function managerOf(context, ...entities) {
    const source = new DataSource({
      type: 'better-sqlite3',
      database: ':memory:',
      entities,
      synchronize: true,
    });
    context.after(() => source.destroy());
    return (await source.initialize()).manager;
  }

  class Stamped {
    @PrimaryGeneratedColumn() id!: number;
  }
  class Place {
    @Column('text') town = 'Ely';
    @Omit() @Column('text') code = SECRET;
  }
  @Entity()
  class User extends Stamped {
    @Column('text') name!: string;
    @Omit() @Column('text') hash!: string;
    @Column(() => Place) home = new Place();
  }

  it('writes its columns, is hidden in a log, and refuses JSON.stringify', async (context) => {
    const manager = await managerOf(context, User);
    await manager.save(manager.create(User, ida));
    const user = await manager.findOneByOrFail(User, { hash: SECRET });
    assert.deepEqual(written(user), { id: 1, name: 'Ida', home: { town: 'Ely' } });
    assertLogHides(user);
    assert.throws(() => JSON.stringify(user), /would reveal the hidden User\.hash/);
  });

  it('lets input set no column that is not declared, and writes no property that is not a column', () => {
    assert.throws(() => serializer.fromJSON(User, { id: 7 }), /User\.id, User\.name, User\.home: nothing/);
    const user = Object.assign(new User(), { token: SECRET });
    assert.throws(() => serializer.stringify(user), /User\.token: nothing declares/);
  });

  it('may have a constructor that takes parameters', async (context) => {
    let calls = 0;
    @Entity()
    class Author extends Stamped {
      @Column('text') name: string;
      @Omit() @Column('text') hash: string;
      constructor(name: string, hash: string) {
        super();
        calls++;
        this.name = name;
        this.hash = hash;
      }
    }
    const author = await (await managerOf(context, Author)).save(new Author('Ida', SECRET));
    calls = 0;
    assert.deepEqual([written(author), calls], [{ id: 1, name: 'Ida' }, 0]);
    assert.deepEqual(written({ id: 1, ...ida, more: 1 }, { type: Author }), { id: 1, name: 'Ida' });
  });

  it('loses no hidden field from a JSON column: the instance is refused, and a copy is stored whole', async (context) => {
    class Login {
      @Field() name: string = 'Ida';
      @Omit() hash = SECRET;
    }
    @Entity()
    class Session extends Stamped {
      @Field(Login) @Column('simple-json') login = new Login();
    }
    const manager = await managerOf(context, Session);
    await assert.rejects(manager.save(new Session()), /structuredClone\(x\) or columnTransformer/);
    await manager.save(Object.assign(new Session(), { login: structuredClone(new Login()) }));
    const [session] = await manager.find(Session);
    assert.deepEqual([session.login, written(session).login], [ida, { name: 'Ida' }]);
  });

  it('knows a lazy relation that was first written before the data source started', async (context) => {
    @Entity()
    class Post extends Stamped {
      @Omit() @ManyToOne(() => User) editor!: Promise<User>;
      @ManyToOne(() => User) author!: Promise<User>;
    }
    assert.deepEqual(written(new Post()), {});
    const manager = await managerOf(context, User, Post);
    const user = await manager.save(manager.create(User, ida));
    await manager.save(Object.assign(manager.create(Post), { editor: user, author: user }));
    const post = await manager.findOneByOrFail(Post, { id: 1 });
    assert.deepEqual(await serializer.toJSONAsync(post), { id: 1 });
    await Promise.all([post.author, post.editor]);
    assert.deepEqual(written(post), { id: 1, author: written(user) });
  });

  it('is asked for its declarations if an EntitySchema maps it, which leaves no trace on the class', async (context) => {
    class Undeclared {
      id!: number;
      name!: string;
      @Omit() hash!: string;
    }
    @Serializable({ fields: 'all' })
    class Reader extends Undeclared {
      declare friend: Promise<Reader>;
      @Omit() declare rival: Promise<Reader>;
    }
    const lazy = { type: 'many-to-one', target: 'Reader', lazy: true } as const;
    const schema = new EntitySchema<Reader>({
      name: 'Reader',
      target: Reader,
      columns: { id: { type: Number, primary: true }, name: { type: String }, hash: { type: String } },
      relations: { friend: lazy, rival: lazy },
    });
    const manager = await managerOf(context, schema);
    await manager.insert(Reader, { id: 1, ...ida, friend: { id: 1 }, rival: { id: 1 } } as never);
    const reader = await manager.findOneByOrFail(Reader, { id: 1 });
    await Promise.all([reader.friend, reader.rival]);
    assert.deepEqual(written(reader), { id: 1, name: 'Ida', friend: { id: 1, name: 'Ida' } });
    assert.throws(() => serializer.stringify(new Undeclared()), /Undeclared\.name: .*fields: 'all'/);
  });
});

describe('a Sequelize model under the default settings', () => {
  class User extends Model {
    @Omit() declare hash: string;
    declare name: string;
  }
  const sequelize = new Sequelize(urlOf('TAGWIRE_POSTGRES_URL'));
  User.init({ name: DataTypes.TEXT, hash: DataTypes.TEXT }, { sequelize, timestamps: false });
  const user = User.build(ida);

  it('writes its columns, keeps its toJSON, and is hidden in a log', () => {
    assert.deepEqual(written(user), { id: null, name: 'Ida' });
    assert.deepEqual(user.toJSON(), { id: null, ...ida });
    assertLogHides(user);
  });

  it('lets input set no column that is not declared', () => {
    assert.equal(serializer.fromJSON(User, ida).name, undefined);
  });
});

describe('a MikroORM entity under the default settings', () => {
  async function start(context, ...entities) {
    const orm = await mikro.MikroORM.init({ driver: LibSqlDriver, dbName: ':memory:', entities });
    context.after(() => orm.close());
  }

  it("is the same to tagwire before and after the ORM starts, and then has the ORM's toJSON", async (context) => {
    @mikro.Entity({ abstract: true })
    abstract class Login {
      @mikro.PrimaryKey({ type: 'integer' }) id = 1;
      @Omit() @mikro.Property({ type: 'text' }) hash = SECRET;
    }
    @mikro.Entity()
    class Person extends Login {
      @mikro.Property({ type: 'text' }) name = 'Ida';
      @mikro.Property({ type: 'text', hidden: true }) note?: string;
    }
    const expected = { id: 1, name: 'Ida' };
    for (let turn = 0; turn < 3000; turn++) assert.deepEqual(written(new Person()), expected);
    assertLogHides(new Person());
    assert.throws(() => JSON.stringify(new Person()), /would reveal the hidden Person\.hash/);

    await start(context, Login, Person);
    const person = Object.assign(new Person(), { note: 'shy' });
    assert.deepEqual(written(person), expected);
    assert.deepEqual(JSON.parse(JSON.stringify(person)), { id: 1, ...ida });
    assert.deepEqual(mikro.wrap(person).toJSON(), { id: 1, ...ida });
    assertLogHides(person);
    assert.throws(() => written(Object.assign(person, { token: SECRET })), /Person\.token: nothing declares/);
    assert.throws(() => serializer.fromJSON(Person, {}), /Person\.id, Person\.name, Person\.note: nothing/);
  });

  it("keeps what a mixin hides, and the ORM's toJSON under super", async (context) => {
    class Secretive {
      @Omit() hash!: string;
    }
    @mikro.Entity({ abstract: true })
    abstract class Base {
      @mikro.PrimaryKey({ type: 'integer' }) id = 1;
      @Omit() @mikro.Property({ type: 'text' }) pin = '4711';
    }
    @mikro.Entity()
    class Mixed extends Base {
      @mikro.Property({ type: 'text' }) hash = SECRET;
      toJSON() {
        return Reflect.get(Base.prototype, 'toJSON').call(this);
      }
    }
    const { constructor: _, toJSON, ...methods } = Object.getOwnPropertyDescriptors<any>(Secretive.prototype);
    Object.defineProperties(Mixed.prototype, methods);
    await start(context, Base, Mixed);
    assert.deepEqual(
      [written(new Mixed()), new Mixed().toJSON()],
      [{ id: 1 }, { id: 1, pin: '4711', hash: SECRET }],
    );
  });

  it('may be mapped by an EntitySchema, and have a constructor that takes parameters', async (context) => {
    class Writer {
      id = 1;
      @Omit() hash = SECRET;
      constructor(public name: string) {}
    }
    const properties = {
      id: { type: 'integer', primary: true },
      name: { type: 'text' },
      hash: { type: 'text' },
    };
    await start(context, new mikro.EntitySchema<Writer>({ class: Writer, properties }));
    assert.deepEqual(written(new Writer('Ida')), { id: 1, name: 'Ida' });
    assertLogHides(new Writer('Ida'));
  });
});

describe('a Mongoose document under the default settings', () => {
  const mongoose = new Mongoose();
  const schemaOf = () => new mongoose.Schema({ name: String, hash: String }, { _id: false });

  it("keeps Mongoose's toJSON, with its options, when its schema loads a class", () => {
    class Loaded {
      @Omit() hash!: string;
      @ReadOnly() get initial(): string {
        return 'I';
      }
    }
    const user = new (mongoose.model<any>('Loaded', schemaOf().loadClass(Loaded)))(ida);
    assert.deepEqual(JSON.parse(JSON.stringify(user)), ida);
    assert.deepEqual(user.toJSON({ transform: (_, { hash, ...rest }: any) => rest }), { name: 'Ida' });
    assert.deepEqual(written(user), { name: 'Ida', initial: 'I' });
  });

  it('keeps that toJSON, and is hidden in a log, when its model is decorated', () => {
    const Decorated = decorate(mongoose.model<any>('Decorated', schemaOf()), { hash: Omit() });
    const user = new Decorated(ida);
    assert.deepEqual([user.toJSON(), written(user)], [ida, { name: 'Ida' }]);
    assertLogHides(user);
  });

  it('needs no decorator for a @Prop, unless input is to set it', () => {
    @Schema({ _id: false })
    class Account {
      @Prop() name!: string;
      @Omit() @Prop() hash!: string;
    }
    const account = new (mongoose.model('Account', SchemaFactory.createForClass(Account)))(ida);
    for (const each of [serializer, new Serializer({ compile: false })]) {
      assert.equal(each.stringify(account), '{"name":"Ida"}');
      assert.equal(each.stringify(account.toObject(), { type: Account }), '{"name":"Ida"}');
    }
    assertLogHides(account);
    assert.throws(() => serializer.fromJSON(Account, ida), /Account\.name: nothing declares/);
  });
});
