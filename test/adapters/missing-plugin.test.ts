// The decorators of class-transformer and class-validator, met by a serializer that lacks their plugin.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsEmail, IsOptional } from 'class-validator';
import { Field, Serializer, serializer } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { sqlProfile } from 'tagwire/sql';
import { mistake, readFaults } from '../support/issues.js';

class Hiding {
  @Field(String) name = 'Kit';
  @Exclude() password = 'secret';
}
class Ruled {
  @Field(String) @IsEmail() email = 'a@b.co';
}
class Both extends Hiding {
  @IsEmail() email: string = 'a@b.co';
}

const TRANSFORMER = /has decorators of class-transformer.*plugins: \[classTransformer\(\)\]/;
const VALIDATOR = /has decorators of class-validator.*plugins: \[classValidator\(\)\]/;

const reads = (type) => [
  () => serializer.fromJSON(type, {}),
  () => serializer.safeParse([type], '[]'),
  () => serializer.fromQuery(type, ''),
  () => serializer.patch(new type(), {}),
  () => serializer.for(type, { direction: 'input' }),
];

test("class-transformer's decorators refuse reading and writing, wherever the instance stands", async () => {
  class Card {
    @Field(String) name!: string;
    @Field(String) password!: string;
  }
  class Heir extends Hiding {}
  const writes = [
    () => serializer.stringify(new Hiding()),
    () => serializer.toJSON({ users: [new Heir()] }),
    () => serializer.toQuery(new Hiding()),
    () => serializer.toJSON(new Hiding(), { type: Card }),
  ];
  for (const call of [...reads(Hiding), ...writes]) assert.match(mistake(call), TRANSFORMER);
  await assert.rejects(serializer.toJSONAsync(Promise.resolve(new Hiding())), TRANSFORMER);
});

test('each of its decorators counts, also on a class that writes itself', () => {
  for (const decorator of [Exclude(), Expose(), Type(() => Date), Transform(() => 1)]) {
    class Entity {
      at = 1;
      toJSON() {
        return { ...this };
      }
    }
    decorator(Entity.prototype, 'at');
    assert.match(
      mistake(() => serializer.toJSON(new Entity())),
      TRANSFORMER,
    );
  }
  @Exclude()
  class Closed {
    at = 1;
  }
  assert.match(
    mistake(() => serializer.toJSON(new Closed())),
    TRANSFORMER,
  );
});

test("class-validator's rules refuse only reading, and a condition alone refuses nothing", () => {
  for (const call of reads(Ruled)) assert.match(mistake(call), VALIDATOR);
  assert.equal(serializer.stringify(new Ruled()), '{"email":"a@b.co"}');
  class Loose {
    @Field(String) @IsOptional() name = '';
  }
  assert.equal(serializer.fromJSON(Loose, { name: 'Kit' }).name, 'Kit');
});

test('each library is judged alone', () => {
  const readWith = (plugin) => mistake(() => new Serializer({ plugins: [plugin] }).fromJSON(Both, {}));
  assert.match(readWith(classValidator()), new RegExp(`^Both ${TRANSFORMER.source}.*$`));
  assert.match(readWith(classTransformer()), new RegExp(`^Both ${VALIDATOR.source}.*$`));
  const full = new Serializer({ plugins: [classValidator(), classTransformer()] });
  assert.deepEqual(full.toJSON(new Both()), { name: 'Kit', email: 'a@b.co' });
  assert.deepEqual(
    readFaults(() => full.fromJSON(Both, { email: 'no' })),
    ['validation at email'],
  );
});

test('an empty list of plugins ignores both', () => {
  const ignoring = new Serializer({ plugins: [], fields: 'all' });
  const data = { name: 'Kit', password: 'sent', email: 'no' };
  assert.deepEqual(ignoring.toJSON(ignoring.fromJSON(Both, data)), data);
});

test('storage and copies are never refused', () => {
  class Row {
    @Field(Both) user = new Both();
  }
  const rows = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  const db = { profile: 'db' };
  assert.deepEqual(rows.fromRecord(Row, rows.toRecord(new Row(), db), db), new Row());
  assert.deepEqual(serializer.clone(new Row()), new Row());
});

const DEFINE = `
  class User { password = 'secret' }
  Exclude()(User.prototype, 'password');
  try { console.log(serializer.stringify(new User())) } catch (error) { console.log(error.message) }`;

const run = (type: string, code: string) =>
  execFileSync(process.execPath, [`--input-type=${type}`, '-e', code], { encoding: 'utf8' });

test('they are seen under import, and if the library loads after the first call', () => {
  const imports = `import { serializer } from 'tagwire'; import { Exclude } from 'class-transformer';`;
  assert.match(run('module', imports + DEFINE), TRANSFORMER);
  const late = `
    const { serializer } = require('tagwire');
    serializer.stringify(new (class { id = 1 })());
    const { Exclude } = require('class-transformer');`;
  assert.match(run('commonjs', late + DEFINE), TRANSFORMER);
});

test('the decorators of a second installed copy are refused, not overlooked', (context) => {
  const folder = mkdtempSync(join(__dirname, 'copy-'));
  context.after(() => rmSync(folder, { recursive: true }));
  const copy = join(folder, 'class-transformer/cjs');
  cpSync(dirname(require.resolve('class-transformer')), copy, { recursive: true });
  const prelude = `
    const { classTransformer } = require('tagwire/class-transformer');
    const serializer = new (require('tagwire').Serializer)({ plugins: [classTransformer()] });
    const { Exclude } = require(${JSON.stringify(copy)});`;
  assert.match(run('commonjs', prelude + DEFINE), /^User has decorators from a second copy/);
});
