import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Expose, Transform, Type } from 'class-transformer';
import {
  Allow,
  ArrayMinSize,
  IsArray,
  IsDateString,
  IsDefined,
  IsEmail,
  IsIn,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  Length,
  Matches,
  Min,
  MinLength,
  useContainer,
  Validate,
  ValidateBy,
  ValidateIf,
  ValidateNested,
  ValidatePromise,
  ValidatorConstraint,
} from 'class-validator';
import {
  DecodeError,
  DefinitionError,
  Embedded,
  Field,
  JsonName,
  Nullable,
  Omit,
  Optional,
  ReadOnly,
  Serializer,
  Trim,
  t,
  WriteOnly,
} from 'tagwire';
import { classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { decodeError, mistake, readFaults } from '../../support/issues.js';

const withOptions = (options?) => new Serializer({ plugins: [classValidator(options), classTransformer()] });
const s = withOptions();
const listed = ({ issues }) =>
  issues.map(({ path, code, constraint }) => `${constraint ?? code} at ${path.join('.')}`);
const broken = (action) => listed(decodeError(action));
const rule = (name, validate) =>
  ValidateBy({ name, validator: { validate, defaultMessage: () => `not ${name}` } });

class Address {
  @JsonName('zip_code') @Length(5, 5) zip!: string;
}

test('a broken rule is an issue at the key that the client sent, with its own message', () => {
  assert.deepEqual(decodeError(() => s.fromJSON(Address, { zip_code: '1' })).issues, [
    {
      path: ['zip_code'],
      code: 'validation',
      constraint: 'isLength',
      message: 'zip must be longer than or equal to 5 characters',
    },
  ]);
});

test('scenario: the same for a query: a string is trimmed before @IsNotEmpty sees it, in a body and in a query', () => {
  class Search {
    @Trim() @IsNotEmpty() foo!: string;
  }
  assert.equal(s.fromQuery(Search, 'foo=%20bar%20').foo, 'bar');
  assert.deepEqual(
    broken(() => s.fromJSON(Search, { foo: '   ' })),
    ['isNotEmpty at foo'],
  );
  assert.deepEqual(
    broken(() => s.fromQuery(Search, 'foo=%20%20%20')),
    ['isNotEmpty at foo'],
  );
});

test('nested, embedded and union instances are checked with no @ValidateNested', () => {
  class Order {
    @Field() home!: Address;
    @Field([Address]) stops!: Address[];
    @Embedded(() => Address, { prefix: 'bill_' }) bill!: Address;
    @Field(t.union('kind', { post: Address })) via!: Address;
  }
  const bad = { zip_code: '1' };
  const data = {
    home: bad,
    stops: [{ zip_code: '12345' }, bad],
    bill_zip_code: '1',
    via: { kind: 'post', ...bad },
  };
  assert.deepEqual(
    broken(() => s.fromJSON(Order, data)),
    [
      'isLength at home.zip_code',
      'isLength at stops.1.zip_code',
      'isLength at bill_zip_code',
      'isLength at via.zip_code',
    ],
  );
});

test('rules are listed beside faults of reading, and say nothing of a field that failed', () => {
  class User {
    @IsString() @MinLength(2) name!: string;
    @IsEmail() email!: string;
  }
  assert.deepEqual(
    broken(() => s.fromJSON(User, { name: 7, email: 'x' })),
    ['type at name', 'isEmail at email'],
  );
});

test('each instance is checked once, however deep @ValidateNested goes', () => {
  let calls = 0;
  class Link {
    @rule('counted', () => ++calls > 0) id!: number;
    @IsOptional() @ValidateNested() @Type(() => Link) next?: Link;
  }
  let data: object = { id: 0 };
  for (let id = 1; id < 30; id++) data = { id, next: data };
  s.fromJSON(Link, data);
  assert.equal(calls, 30);
});

test('an instance that a @Transform makes is checked through @ValidateNested, even one that holds itself', () => {
  class Filter {
    @Min(1) page!: number;
    @ValidateNested() self?: Filter;
  }
  const make = (page) => {
    const filter = Object.assign(new Filter(), { page });
    return Object.assign(filter, { self: filter });
  };
  class Query {
    @Transform(({ value }) => value.map(make)) @ValidateNested({ each: true }) filters!: Filter[];
  }
  assert.deepEqual(
    decodeError(() => s.fromJSON(Query, { filters: [1, 0] })).issues.map(({ path }) => path),
    [['filters', 1, 'page']],
  );
});

test('plain data under @ValidateNested is refused, unless forbidUnknownValues is off', () => {
  class Cart {
    @ValidateNested({ each: true }) stops!: Address[];
  }
  const data = { stops: [{ constructor: 'x' }] };
  assert.deepEqual(
    broken(() => s.fromJSON(Cart, data)),
    ['unknownValue at stops.0'],
  );
  assert.deepEqual(withOptions({ forbidUnknownValues: false }).fromJSON(Cart, data).stops, data.stops);
});

test('a field with only rules may be absent or null unless they refuse that, and carries any JSON if untyped', () => {
  class Note {
    @Allow() extra: unknown;
    @IsOptional() @IsString() title?: string;
    @IsString() body!: string;
  }
  assert.deepEqual(
    { ...s.fromJSON(Note, { extra: [{ a: 1 }], title: null, body: '' }) },
    { extra: [{ a: 1 }], title: null, body: '' },
  );
  assert.deepEqual(
    broken(() => s.fromJSON(Note, {})),
    ['isString at body'],
  );
  assert.deepEqual(
    broken(() => s.fromJSON(Note, { body: null })),
    ['isString at body'],
  );
});

test("@IsOptional makes a field of tagwire's optional and nullable, in its groups", () => {
  class User {
    @JsonName('nick_name') @IsOptional() nick?: string;
    @Field() @IsOptional({ groups: ['update'] }) name!: string;
  }
  assert.deepEqual(s.toJSON(s.fromJSON(User, { nick_name: null }, { groups: ['update'] })), {
    nick_name: null,
  });
  assert.deepEqual(
    readFaults(() => s.fromJSON(User, {}, { groups: ['create'] })),
    ['required at name'],
  );
});

test("tagwire's @Optional and @Nullable spare a missing value every rule but those that ask for one", () => {
  class Form {
    @Optional() @Length(5, 5) zip?: string;
    @Nullable(Address) @ValidateNested() home!: Address | null;
    @Optional() @IsNotEmpty() name?: string;
    @Nullable(Number) @IsDefined() @Min(1) age!: number | null;
    @Optional() @ValidateIf(({ zip }) => !!zip) @Length(2, 2) state?: string;
  }
  assert.deepEqual(
    broken(() => s.fromJSON(Form, {})),
    ['isNotEmpty at name', 'isDefined at age'],
  );
  assert.deepEqual(
    broken(() => s.fromJSON(Form, { zip: '1', name: 'a', age: 1 })),
    ['isLength at zip', 'isLength at state'],
  );
  assert.deepEqual(s.schema(Form, { direction: 'input' }).required, ['name', 'age']);
});

test('a text rule keeps the text, whatever type the property was given', () => {
  class Slot {
    @IsDateString() at!: Date;
  }
  assert.equal(s.fromJSON(Slot, { at: '2024-03-10' }).at, '2024-03-10');
});

test('rules of fields that are not read never run', () => {
  const never = rule('never', () => assert.fail('ran'));
  class Row {
    @ReadOnly() @never id!: number;
    @Omit() @never hash!: string;
    @IsString() name!: string;
  }
  assert.equal(s.fromJSON(Row, { name: 'a', id: 1, hash: 'h' }).name, 'a');
});

test('a rule on a getter judges the instance, and does not make the getter a field', () => {
  class Signup {
    @IsString() password!: string;
    @IsString() again!: string;
    @IsIn([true]) get same(): boolean {
      return this.password === this.again;
    }
  }
  assert.deepEqual(
    broken(() => s.fromJSON(Signup, { password: 'a', again: 'b' })),
    ['isIn at same'],
  );
  assert.deepEqual(s.toJSON(s.fromJSON(Signup, { password: 'a', again: 'a' })), {
    password: 'a',
    again: 'a',
  });
  assert.equal(s.fromJSON(Signup, { password: 'a' }, { partial: true }).password, 'a');
});

test('a rule on a setter lets it be read, but does not show its getter', () => {
  class Login {
    #password = '';
    @MinLength(3) get password(): string {
      return this.#password;
    }
    set password(value) {
      this.#password = value;
    }
  }
  const login = s.fromJSON(Login, { password: 'abc' });
  assert.deepEqual([login.password, s.toJSON(login)], ['abc', {}]);
  assert.deepEqual(
    broken(() => s.fromJSON(Login, { password: 'a' })),
    ['minLength at password'],
  );
});

test('partial skips what is absent, but not null and not the items of arrays', () => {
  class Line {
    @IsDefined() @IsInt() qty!: number;
  }
  class Order {
    @IsDefined() @IsString() name!: string;
    @ValidateNested() @Type(() => Line) first!: Line;
    @ValidateNested() @Type(() => Line) lines!: Line[];
  }
  const read = (data) => () => s.fromJSON(Order, data, { partial: true });
  assert.ok(read({ first: {} })().first instanceof Line);
  assert.deepEqual(broken(read({ name: null })), ['isDefined at name', 'isString at name']);
  assert.deepEqual(broken(read({ lines: [{}] })), ['isDefined at lines.0.qty', 'isInt at lines.0.qty']);
});

test('a patch that breaks a rule changes nothing', () => {
  const address = s.fromJSON(Address, { zip_code: '12345' });
  assert.deepEqual(
    broken(() => s.patch(address, { zip_code: '1' })),
    ['isLength at zip_code'],
  );
  assert.equal(address.zip, '12345');
});

test('whitelist reads only properties with a rule or a decorator of tagwire, and forbidNonWhitelisted refuses the rest', () => {
  class User {
    @IsString() name!: string;
    @Field() age = 0;
    @IsString({ groups: ['admin'] }) @IsOptional({ groups: ['admin'] }) team?: string;
    @Expose() role = 'user';
  }
  const data = { name: 'Kit', age: 3, role: 'admin' };
  const listing = withOptions({ whitelist: true, strictGroups: true });
  assert.deepEqual(listing.toJSON(listing.fromJSON(User, { ...data, team: 'a' })), {
    name: 'Kit',
    age: 3,
    role: 'user',
  });
  assert.deepEqual(
    readFaults(() => withOptions({ whitelist: true, forbidNonWhitelisted: true }).fromJSON(User, data)),
    ['unknown_key at role'],
  );
});

test("a client's text stays text in a message, and a write-only value stays out of it", () => {
  class Login {
    @Matches(/^\w+$/, { message: '$property: $value' }) name!: string;
    @WriteOnly() @MinLength(12, { message: '$value is short' }) password!: string;
  }
  const { issues } = decodeError(() => s.fromJSON(Login, { name: "$' $target", password: 'hunter2' }));
  assert.deepEqual(
    issues.map(({ message }) => message),
    ["name: $' $target", '… is short'],
  );
});

test("a constraint class comes from the application's container at each use", (context) => {
  @ValidatorConstraint({ name: 'free' })
  class Free {
    constructor(private readonly taken: string[]) {}
    validate = (name) => !this.taken.includes(name);
  }
  class User {
    @Validate(Free) @IsString() name!: string;
  }
  context.after(() => useContainer(undefined as never));
  const provide = (taken) =>
    useContainer({ get: (type) => (type === Free ? new Free(taken) : undefined) }, { fallback: true });
  provide(['kit']);
  assert.deepEqual(
    broken(() => s.fromJSON(User, { name: 'kit' })),
    ['free at name'],
  );
  provide([]);
  assert.equal(s.fromJSON(User, { name: 'kit' }).name, 'kit');
});

test('what a rule throws is an issue that keeps its cause', () => {
  const cause = new Error('no database');
  class User {
    @rule('throws', () => {
      throw cause;
    })
    name!: string;
  }
  assert.equal(decodeError(() => s.fromJSON(User, { name: 'a' })).cause, cause);
});

test('a class with toJSON and rules stays a value', () => {
  class Money {
    @Min(0) cents = 0;
    toJSON() {
      return `${this.cents}c`;
    }
  }
  assert.deepEqual(s.toJSON({ price: new Money() }), { price: '0c' });
});

@ValidatorConstraint({ name: 'unused', async: true })
class Unused {
  async validate(name) {
    return name !== 'kit';
  }
}

test('asynchronous rules are awaited, at any depth, and each is asked once', async () => {
  let asked = 0;
  class Member {
    @JsonName('user_name') @Validate(Unused) @rule('counted', async () => ++asked) name!: string;
  }
  class Team {
    @Field([Member]) @IsArray() @ArrayMinSize(1) members!: Member[];
    @Validate(Unused, { each: true }) guests!: string[];
  }
  const error = await s
    .parseAsync(Team, '{"members":[{"user_name":"ada"},{"user_name":"kit"}],"guests":["a","kit"]}')
    .catch((error) => error);
  assert.ok(error instanceof DecodeError);
  assert.deepEqual(listed(error), ['unused at members.1.user_name', 'unused at guests']);
  assert.equal(asked, 2);
  assert.equal((await s.fromJSONAsync(Member, { user_name: 'ada' })).name, 'ada');
});

test('@ValidatePromise judges what a promise gives', async () => {
  class Lazy {
    #count: unknown;
    @ValidatePromise() @Min(1) get count(): unknown {
      return Promise.resolve(this.#count);
    }
    set count(value) {
      this.#count = value;
    }
  }
  assert.deepEqual(listed(await s.fromJSONAsync(Lazy, { count: 0 }).catch((error) => error)), [
    'min at count',
  ]);
  assert.match(
    mistake(() => s.fromJSON(Lazy, { count: 1 })),
    /Lazy\.count.*fromJSONAsync/,
  );
});

test('a sync call that meets an asynchronous rule is a mistake, and leaves no rejection unhandled', async (context) => {
  const unhandled: unknown[] = [];
  const note = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', note);
  context.after(() => process.off('unhandledRejection', note));
  const rejects = { name: 'rejects', validator: { validate: () => Promise.reject(new Error('down')) } };
  class Declared {
    @Validate(Unused) name!: string;
  }
  class Undeclared {
    @ValidateBy(rejects) name!: string;
  }
  class Each {
    @ValidateBy(rejects, { each: true }) name: unknown;
  }
  class ThenThrows {
    @rule('throws', () => assert.fail('thrown')) @ValidateBy(rejects) name!: string;
  }
  assert.match(
    mistake(() => s.fromJSON(Declared, { name: 'a' })),
    /Declared\.name.*fromJSONAsync/,
  );
  assert.match(
    mistake(() => s.fromJSON(Undeclared, { name: 'a' })),
    /fromJSONAsync/,
  );
  assert.throws(() => s.safeFromJSON(Each, { name: ['a', 'b'] }), DefinitionError);
  await assert.rejects(s.fromJSONAsync(Undeclared, { name: 'a' }), /down/);
  await assert.rejects(s.fromJSONAsync(ThenThrows, { name: 'a' }), /thrown/);
  await new Promise(setImmediate);
  assert.deepEqual(unhandled, []);
});
