// The entry of browsers, which installs no adapter of an ORM.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';

/** For each value that a program's functions make, under the default settings and `fields: 'all'`: its text, or its error's name. */
function outcomes(program: string): string[] {
  const script = `
    const { decorate, Omit, Serializer } = require('../esm/index.mjs');
    const orm = require('node:module').createRequire(${JSON.stringify(join(__dirname, 'any.js'))});
    const write = (make, fields) => {
      const value = make();
      try { return new Serializer({ fields }).stringify(value) } catch (error) { return error.name }
    };
    (async () => { ${program} })().then((makers) =>
      console.log(JSON.stringify(makers.flatMap((make) => [write(make), write(make, 'all')]))));`;
  const cwd = dirname(require.resolve('tagwire'));
  return JSON.parse(execFileSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8' }));
}

function assertRefused(program: string): void {
  for (const outcome of outcomes(program)) assert.match(outcome, /^(Definition|Encode)Error$/);
}

describe('without the adapters', () => {
  it('a Sequelize model with a hidden column is refused, and so is one that holds it', () =>
    assertRefused(`
      const { Sequelize, DataTypes } = orm('sequelize');
      const sequelize = new Sequelize({ dialect: 'postgres' });
      const User = decorate(sequelize.define('User', { hash: DataTypes.TEXT }), { hash: Omit() });
      const Post = sequelize.define('Post', {});
      Post.belongsTo(User, { as: 'user' });
      return [() => User.build({ hash: 'x' }), () => Post.build({ user: { hash: 'x' } }, { include: 'user' })];`));

  it('a Mongoose document with a hidden path is refused, and so is one that holds it', () =>
    assertRefused(`
      const { model, Schema } = orm('mongoose');
      const schema = new Schema({ hash: String }).loadClass(decorate(class User {}, { hash: Omit() }));
      const Decorated = decorate(model('Decorated', new Schema({ hash: String })), { hash: Omit() });
      const Post = model('Post', new Schema({ user: schema }));
      const User = model('User', schema);
      return [() => new User({ hash: 'x' }), () => new Decorated({ hash: 'x' }), () => new Post({ user: { hash: 'x' } })];`));

  it('a MikroORM entity is asked for its declarations, and one that holds it is refused', () => {
    const [user, userWithAll, ...post] = outcomes(`
      const { EntitySchema, MikroORM } = orm('@mikro-orm/libsql');
      const User = decorate(class User { id = 1; hash = 'x' }, { hash: Omit() });
      class Post { id = 2; user = new User() }
      const id = { type: 'integer', primary: true };
      const entities = [
        new EntitySchema({ class: User, properties: { id, hash: { type: 'text' } } }),
        new EntitySchema({ class: Post, properties: { id, user: { kind: 'm:1', entity: () => User } } }),
      ];
      await (await MikroORM.init({ dbName: ':memory:', entities })).close();
      return [() => new User(), () => new Post()];`);
    assert.deepEqual(
      [user, userWithAll, ...post],
      ['DefinitionError', '{"id":1}', 'DefinitionError', 'DefinitionError'],
    );
  });
});
