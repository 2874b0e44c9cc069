// ORMs that tagwire has no adapter for.
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { Database } from '@adonisjs/lucid/database';
import { BaseModel, belongsTo, column } from '@adonisjs/lucid/orm';
import { Exclude, instanceToPlain } from 'class-transformer';
import knex from 'knex';
import { Model } from 'objection';
import { Field, Omit, ReadOnly, Serializable, Serializer, serializer } from 'tagwire';
import { urlOf } from '../databases/sql-suite.js';
import { api, written } from './outputs.js';

const SECRET = 'top secret';
const connection = urlOf('TAGWIRE_POSTGRES_URL');
const users = `tagwire_unknown_users_${process.pid}`;
const posts = `tagwire_unknown_posts_${process.pid}`;

const client = knex({ client: 'pg', connection });
before(async () => {
  await client.raw(`CREATE TABLE ${users} (id INT, name TEXT, password TEXT, pin TEXT)`);
  await client.raw(`CREATE TABLE ${posts} (id INT, author_id INT)`);
  await client(users).insert({ id: 1, name: 'Ida', password: SECRET, pin: SECRET });
  await client(posts).insert({ id: 2, author_id: 1 });
});
after(() => client.raw(`DROP TABLE ${users}, ${posts}`).finally(() => client.destroy()));

const serializers = [
  api,
  new Serializer({ fields: 'all' }),
  new Serializer({ fields: 'all', compile: false }),
];

function assertRefused(value: object, message: RegExp, among = serializers): void {
  const isRight = (error: Error) => message.test(error.message) && !error.message.includes(SECRET);
  for (const each of among) {
    assert.throws(() => each.stringify(value), isRight);
    assert.throws(() => each.toJSON({ values: [value] }), isRight);
  }
}

class UserView {
  @Field() name!: string;
}

class PostView {
  @Field() id!: number;
  @Field(UserView) author!: UserView;
}

describe('Lucid', () => {
  const quiet = { trace() {} };
  const emitter = { emit() {}, hasListeners: () => false };
  const config = { connection: 'main', connections: { main: { client: 'pg' as const, connection } } };
  const database = new Database(config, quiet as never, emitter as never);
  after(() => database.manager.closeAll());

  class Row extends BaseModel {
    @column({ isPrimary: true }) declare id: number;
  }
  Row.useAdapter(database.modelAdapter());

  class Plain extends Row {
    static override table = users;
    @column() declare name: string;
    @column({ serializeAs: null }) declare password: string;
  }
  class User extends Plain {
    static override table = users;
    @Omit() @column() declare pin: string;
  }
  class Post extends Row {
    static override table = posts;
    @column() declare authorId: number;
    @belongsTo(() => User, { foreignKey: 'authorId' }) declare author: any;
  }

  it('writes a model with no decorator as Lucid does', async () => {
    for (const model of [
      await Plain.findOrFail(1),
      await Post.findOrFail(2),
      await Plain.query().paginate(1),
    ])
      assert.equal(serializer.stringify(model), JSON.stringify(model));
  });

  it('refuses a model with a hidden column, whose own properties are its bookkeeping', async () => {
    class Excluding extends Plain {
      static override table = users;
      @Exclude() @column() declare pin: string;
    }
    assertRefused(await User.findOrFail(1), /\$attributes/);
    assertRefused(await Excluding.findOrFail(1), /\$attributes.*fields: 'decorated'/, [api]);
  });

  it('refuses a model or a page that holds one, and writes both under a type', async () => {
    const post = await Post.query()
      .preload('author' as never)
      .firstOrFail();
    assertRefused(post, /toJSON\(\) of Post knows nothing of what User hides/);
    assertRefused(await User.query().paginate(1), /\$attributes/);
    assert.deepEqual(written(post, { type: PostView }), { id: 2, author: { name: 'Ida' } });
  });

  it("writes the declared fields of a model with fields: 'decorated'", async () => {
    @Serializable({ fields: 'decorated' })
    class Listed extends User {
      static override table = users;
      @ReadOnly() declare name: string;
    }
    assert.deepEqual(written(await Listed.findOrFail(1)), { name: 'Ida' });
  });
});

describe('Objection', () => {
  class Plain extends Model {
    static override tableName = users;
    override $formatJson(json) {
      const { password, ...rest } = super.$formatJson(json);
      return rest;
    }
  }
  class User extends Plain {
    @Omit() declare pin: string;
  }
  class Post extends Model {
    static override tableName = posts;
    static override relationMappings = {
      author: {
        relation: Model.BelongsToOneRelation,
        modelClass: User,
        join: { from: `${posts}.author_id`, to: `${users}.id` },
      },
    };
  }

  it('writes a model with no decorator as Objection does', async () => {
    for (const models of [await Plain.query(client), await Post.query(client)])
      assert.equal(serializer.stringify(models), JSON.stringify(models));
  });

  it('refuses to write by its fields a model whose $formatJson drops or masks a column', async () => {
    class Masking extends Model {
      static override tableName = users;
      @Omit() declare pin: string;
      override $formatJson(json) {
        return { ...json, password: '***' };
      }
    }
    assertRefused(await User.query(client), /password/);
    assertRefused(await Masking.query(client), /password/);
  });

  it('refuses a model that holds a decorated one, and writes it under a type', async () => {
    const [post] = await Post.query(client).withGraphFetched('author');
    assertRefused(post, /toJSON\(\) of Post knows nothing of what User hides/);
    assert.deepEqual(written(post, { type: PostView }), { id: 2, author: { name: 'Ida' } });

    class Excluding extends Plain {
      @Exclude() declare pin: string;
    }
    const [author] = await Excluding.query(client);
    assertRefused(Object.assign(post, { author }), /knows nothing of what Excluding hides/, [api]);
  });
});

describe("a class of the program's own that inherits a toJSON()", () => {
  it('is written if that calls class-transformer', () => {
    class Base {
      toJSON() {
        return instanceToPlain(this);
      }
    }
    class User extends Base {
      name = 'Ida';
      @Exclude() hash = SECRET;
    }
    class Post extends Base {
      author = new User();
    }
    assert.deepEqual(written([new User(), new Post()]), [{ name: 'Ida' }, { author: { name: 'Ida' } }]);
  });

  it('is written if that calls the serializer, or hands on what it holds', () => {
    const snake = new Serializer({ fields: 'all', naming: 'snake' });
    class Base {
      toJSON(): unknown {
        return snake.toJSON(this);
      }
    }
    class User extends Base {
      firstName = 'Ida';
      @Omit() hash = SECRET;
    }
    class Post extends Base {
      author = new User();
    }
    class Page extends Post {
      override toJSON() {
        return { data: this.author };
      }
    }
    const user = { first_name: 'Ida' };
    assert.deepEqual(written([new User(), new Post(), new Page()], {}, snake), [
      user,
      { author: user },
      { data: user },
    ]);
  });
});
