// Decorators that come late, and classes that go away.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { Min, ValidateNested } from 'class-validator';
import { Serializer } from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { readFaults } from '../../support/issues.js';

const s = new Serializer({ plugins: [classValidator(), classTransformer()] });

const LATE = {
  '@Exclude': (type) => Exclude()(type.prototype, 'hash'),
  '@Exclude on the class': (type) => Exclude()(type),
  '@Exclude on the parent': (type) => Exclude()(Object.getPrototypeOf(type).prototype, 'hash'),
  '@Expose': (type) => Expose({ groups: ['admin'] })(type.prototype, 'hash'),
  '@Transform': (type) => Transform(() => 'masked')(type.prototype, 'hash'),
  '@Type': (type) => Type(() => Number)(type.prototype, 'hash'),
};

for (const [name, decorate] of Object.entries(LATE)) {
  test(`${name} is honoured after the class's first use`, () => {
    class Parent {}
    class User extends Parent {
      @Transform(({ value }) => value) hash = '7';
    }
    const bound = s.for(User);
    const page = { users: [new User()] };
    const before = [s.stringify(page), bound.stringify(new User())];
    decorate(User);
    const expected = [page, new User()].map((value) => JSON.stringify(instanceToPlain(value)));
    assert.notDeepEqual(expected, before);
    assert.deepEqual([s.stringify(page), bound.stringify(new User())], expected);
  });
}

test("a rule holds that is added after the class's first use, also in a class that only a @Transform makes", () => {
  class Page {
    size = 0;
  }
  class Query {
    limit = 0;
    @Transform(() => new Page()) @ValidateNested() page!: Page;
  }
  const lenient = new Serializer({
    plugins: [classValidator({ forbidUnknownValues: false }), classTransformer()],
  });
  const read = () => lenient.fromJSON(Query, { page: {} });
  read();
  Min(1)(Page.prototype, 'size');
  assert.deepEqual(readFaults(read), ['validation at page.size']);
  Min(1)(Query.prototype, 'limit');
  assert.deepEqual(readFaults(read).sort(), ['validation at limit', 'validation at page.size']);
});

test('the plugins hold no class that is made at run time', () => {
  const script = `
    const { Serializer, decorate, Field } = require('tagwire');
    const { classTransformer } = require('tagwire/class-transformer');
    const { classValidator } = require('tagwire/class-validator');
    const { PartialType } = require('tagwire/nestjs');
    class Base {}
    require('class-transformer').Exclude()(Base.prototype, 'hash');
    require('class-validator').IsInt()(Base.prototype, 'id');
    const s = new Serializer({ plugins: [classValidator(), classTransformer()] });
    function use(type) {
      s.stringify(s.fromJSON(type, { id: 1, name: 'a' }));
      return new WeakRef(type);
    }
    const made = Array.from({ length: 100 }, () => [
      use(class extends Base { name = '' }),
      use(PartialType(decorate(class {}, { name: Field(String) }))),
    ]).flat();
    setTimeout(() => {
      gc();
      console.log(made.filter((reference) => reference.deref()).length, !!s);
    });`;
  const printed = execFileSync(process.execPath, ['--expose-gc', '-e', script], { encoding: 'utf8' });
  // The serializer remembers the type of its last call.
  assert.ok(Number.parseInt(printed, 10) < 5, printed);
});

test('a class is resolved once, however often it is used', () => {
  let asked = 0;
  const counting = { name: 'counting', declare: () => void asked++ };
  const own = new Serializer({ plugins: [classTransformer(), counting] });
  class User {
    @Expose() name = 'Kit';
  }
  own.stringify(new User());
  const first = asked;
  own.stringify(new User());
  assert.deepEqual([first > 0, asked], [true, first]);
});
