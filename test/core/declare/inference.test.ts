import assert from 'node:assert/strict';
import { test } from 'node:test';
import { DateTime, Duration } from 'luxon';
import {
  DecodeError,
  Enum,
  Field,
  type Infer,
  JsonName,
  type JsonValue,
  Omit,
  RawJson,
  Serializer,
  serializer,
  TagwireError,
  t,
} from 'tagwire';
import { holder } from '../../support/values';

// The compiler is the judge here: a wrong type, or an expected error that does not come, fails the build.

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the value has exactly the expected type. */
const exactly =
  <Expected>() =>
  <Actual>(value: Actual, ..._mismatch: Same<Actual, Expected> extends true ? [] : [never]) =>
    value;

enum Level {
  Low,
  High,
}
class User {
  @Field(String) name = '';
  @Omit() hash = '';
}
class Team {
  @Field([User]) members: User[] = [];
}
class Page<T> {
  @Field() items: T[] = [];
  @Field() total = 0;
}
const read = serializer.fromJSON.bind(serializer);

test('each type infers what it carries', () => {
  exactly<string>()(read(String, ''));
  exactly<number>()(read(Number, 1));
  exactly<boolean>()(read(Boolean, true));
  exactly<bigint>()(read(BigInt, 1));
  exactly<Date>()(read(Date, '2020-01-01'));
  exactly<DateTime>()(read(DateTime, '2020-01-01'));
  exactly<User[][]>()(read([[User]], []));
  exactly<User[]>()(read([() => User], []));
  exactly<User[]>()(read(() => [User], []));
  exactly<number>()(read(t.int, 1));
  exactly<bigint>()(read(t.int64, 1));
  exactly<bigint>()(read(t.uint64, 1));
  exactly<Uint8Array>()(read(t.bytes(), ''));
  exactly<Date>()(read(t.date('unix'), 1));
  exactly<DateTime>()(read(t.dateTime('unix'), 1));
  exactly<Duration>()(read(t.duration('ms'), 1));
  exactly<Level.Low | Level.High>()(read(t.enum(Level), 'Low'));
  exactly<'a' | 'b'>()(read(t.enum(['a', 'b']), 'a'));
  exactly<1 | 2>()(read(t.enum({ One: 1, Two: 2 }, { fallback: 1 }), 'One'));
  exactly<User | null>()(read(t.nullable(User), null));
  exactly<User[]>()(read(t.array(User), []));
  exactly<Set<string>>()(read(t.set(String), []));
  exactly<[string, User[]]>()(read(t.tuple(String, [User]), ['', []]));
  exactly<Record<string, Date>>()(read(t.record(Date), {}));
  exactly<Map<Level.Low | Level.High, User>>()(read(t.map(t.enum(Level), User), {}));
  exactly<User | Team>()(read(t.union('type', { user: User, team: () => Team }), { type: 'user' }));
  exactly<User | Team>()(read(t.union('type', { user: User }, { fallback: Team }), { type: 'user' }));
  exactly<string | number[]>()(read(t.oneOf(String, [Number]), ''));
  exactly<number[]>()(read(t.delimited(Number), ''));
  exactly<JsonValue>()(read(t.json, 1));
  exactly<RawJson>()(read(t.raw, 1));
  const url = t.custom(String, {
    encode: (value: URL) => value.href,
    decode: (text) => new URL(exactly<string>()(text)),
  });
  const value: Infer<typeof url> = read(url, 'https://example.com');
  assert.equal(exactly<URL>()(value).host, 'example.com');
});

test('t.generic infers the fields that it fills in', () => {
  const page = read(t.generic(Page, { items: [User] }), { items: [{ name: 'Kit' }] });
  const asPage: Page<User> = page;
  exactly<number>()(asPage.total);
  assert.equal(exactly<User[]>()(page.items)[0].name, 'Kit');
});

test('each call is typed from its type', async () => {
  exactly<User>()(serializer.parse(User, '{}'));
  exactly<User[]>()(serializer.parse([User], '[]'));
  exactly<User[]>()(await serializer.parseAsync([User], '[]'));
  exactly<User>()(serializer.fromQuery(User, ''));
  exactly<User>()(serializer.patch(new User(), {}));
  exactly<User[]>()(serializer.for([User]).parse('[]'));
  const result = serializer.safeParse(User, '{}');
  assert.deepEqual(
    result.ok ? exactly<User>()(result.value) : exactly<DecodeError>()(result.error),
    new User(),
  );
});

test('importing @Omit leaves the Omit type usable', () => {
  const shown: Omit<User, 'hash'> = { name: '' };
  assert.deepEqual(serializer.toJSON(new User()), shown);
});

test('private, protected and readonly fields take decorators', () => {
  class Safe {
    @JsonName('a') private first = 1;
    @Field(Number) protected second = 2;
    @Enum(Level) readonly third = Level.Low;
    sum() {
      return this.first + this.second + this.third;
    }
  }
  assert.equal(read(Safe, { a: 10, second: 20, third: 'High' }).sum(), 31);
});

test('a value class may keep its constructor private', () => {
  class Id {
    private constructor(readonly text: string) {}
    toJSON() {
      return this.text;
    }
    static fromJSON(text: string) {
      return new Id(text);
    }
  }
  assert.equal(exactly<Id>()(read(Id, 'a')).text, 'a');
});

test('what does not compile is refused at run time too', () => {
  const users = serializer.for([User]);
  for (const wrong of [
    // @ts-expect-error a string is no type
    () => read('string', ''),
    // @ts-expect-error an array has one item type
    () => read([String, Number], []),
    // @ts-expect-error an enum needs t.enum
    () => read(Level, 'Low'),
    // @ts-expect-error an instance is no type
    () => read(new User(), {}),
    // @ts-expect-error parse takes text
    () => serializer.parse(User, {}),
    // @ts-expect-error no such encoding
    () => read(t.bytes('base32'), ''),
    // @ts-expect-error no such member
    () => read(t.enum(['a'], { fallback: 'b' }), 'a'),
    // @ts-expect-error no such member
    () => read(t.enum(Level, { names: { Middle: 'm' } }), 'Low'),
    // @ts-expect-error no such field
    () => read(t.generic(Page, { itmes: [User] }), {}),
    // @ts-expect-error encode must give the wire type
    () => serializer.toJSON(1, { type: t.custom(String, { encode: (n: number) => n, decode: Number }) }),
    // @ts-expect-error bound to an array
    () => users.toJSON(new User()),
    // @ts-expect-error no such naming
    () => new Serializer({ naming: 'snek' }),
    // @ts-expect-error no such option
    () => holder(Omit({ profle: 'admin' })),
    // @ts-expect-error no such target
    () => serializer.schema(User, { target: 'draft-04' }),
  ])
    assert.throws(wrong, TagwireError);
});
