import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  DateFormat,
  Embedded,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Omit,
  Optional,
  RawJson,
  ReadOnly,
  Rest,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { encodeError, writeFaults } from '../support/issues';
import { holder, make } from '../support/values';

class Place {
  @Optional() @Field(String) city?: string;
}
const shown = (query: URLSearchParams) => decodeURIComponent(`${query}`);
const holding = (type, x, ...decorators) => make<object>(holder(Field(type), ...decorators), { x });
const oslo = make(Place, { city: 'Oslo' });

test('scalars repeat their key, the rest gets brackets, and all is read back equal', () => {
  for (const [type, x, text, ...decorators] of [
    [String, '', 'x='],
    [Boolean, false, 'x=false'],
    [t.int64, 2n ** 60n, 'x=1152921504606846976'],
    [t.decimal(), '19.990', 'x=19.990'],
    [Date, new Date(0), 'x=1970-01-01', DateFormat('date')],
    [[Number], [1], 'x=1'],
    [t.bytes('array'), new Uint8Array([0, 255]), 'x=0&x=255'],
    [t.set(String), new Set(['a', '']), 'x=a&x='],
    [[String], [''], 'x[0]='],
    [[[Number]], [[1], [2, 3]], 'x[0]=1&x[1]=2&x[1]=3'],
    [[Place], [oslo, oslo], 'x[0][city]=Oslo&x[1][city]=Oslo'],
    [t.tuple(Number, Place), [1, oslo], 'x[0]=1&x[1][city]=Oslo'],
    [t.map(t.int, t.int), new Map([[12, 3]]), 'x[12]=3'],
    [t.union('is', { place: Place }), make(Place), 'x[is]=place'],
    [t.json, { a: ['b'], c: 'd' }, 'x[a][]=b&x[c]=d'],
    [t.oneOf(String, [String]), ['a'], 'x[0]=a'],
    [t.json, [null, 1], 'x=[null,1]', JsonString()],
    [Place, make(Place), 'x={}', JsonString()],
    [holder(Nullable(String)), { x: null }, 'x={"x":null}', JsonString()],
    [Place, oslo, 'to_city=Oslo', Embedded(Place, { prefix: 'to_' })],
    [Number, 5, 'page[size]=5', JsonName('page[size]')],
    [Number, 5, 'page[size]=5', JsonName(['page', 'size'])],
    [[Number], [1, 2], 'ids[]=1&ids[]=2', JsonName('ids[]')],
    [t.record(String), { a: 'b' }, 'a=b', Rest()],
  ] as any) {
    const value = holding(type, x?.x === null ? make(type, x) : x, ...decorators);
    const query = serializer.toQuery(value);
    assert.equal(shown(query), text);
    assert.deepEqual(serializer.fromQuery(value.constructor as any, query), value);
  }
});

test('text stays text', () => {
  assert.equal(`${serializer.toQuery({ 'a&b=': 'c&admin=1 é+#' })}`, 'a%26b%3D=c%26admin%3D1+%C3%A9%2B%23');
});

test('a plain object is written by what it holds', () => {
  const query = serializer.toQuery({ page: 2, tag: ['a'], at: new Date(0), near: oslo, unset: undefined });
  assert.equal(shown(query), 'page=2&tag=a&at=1970-01-01T00:00:00.000Z&near[city]=Oslo');
});

test('null and empty values are left out where the field may be absent', () => {
  class Search {
    @Nullable(String) text: string | null = null;
    @Field([String]) tags: string[] = [];
    @Optional() @Field(t.record(String)) labels?: Record<string, string> = undefined;
    @Field(Place) near = new Place();
    @Nullable(String, { empty: true }) note = '';
    @JsonName(['page', 'after']) @Nullable(t.bytes()) after!: Uint8Array | null;
  }
  assert.equal(`${serializer.toQuery(make(Search, { labels: {}, after: new Uint8Array() }))}`, '');
  assert.equal(`${serializer.toQuery(holding(Search, new Search(), Optional()))}`, '');
  assert.deepEqual(
    serializer.fromQuery(Search, serializer.toQuery(new Search())),
    make(Search, { after: null }),
  );
});

test('they are refused where something else would be read', () => {
  class Search {
    @Field([String]) required!: string[];
    @Field([String]) tags = ['new'];
    @Nullable(String) colour: string | null = 'red';
    @Field(Place) near = oslo;
  }
  const emptied = make(Search, { required: [], tags: [], colour: null, near: new Place() });
  assert.deepEqual(
    encodeError(() => serializer.toQuery(emptied)).issues.map(({ path, message }) => `${path}: ${message}`),
    [
      'required: a query cannot hold an empty value, and the field is required',
      'tags: a query cannot hold an empty value, and the initial value would be read in its place',
      'colour: a query cannot hold null, and the initial value would be read in its place',
      'near: a query cannot hold an empty value, and the initial value would be read in its place',
    ],
  );
  assert.deepEqual(
    writeFaults(() => serializer.toQuery(holding(String, null, Nullable()), { partial: true })),
    ['type at x'],
  );
});

test('any other value that cannot come back is refused, at its path', () => {
  for (const [type, x, fault] of [
    [[t.nullable(Number)], [1, null], 'type at x.1'],
    [[[Number]], [[1], []], 'type at x.1'],
    [[Place], [oslo, new Place()], 'type at x.1'],
    [[t.bytes()], [new Uint8Array()], 'type at x.0'],
    [t.record(String), { 'a][b': 'c' }, 'format at x.a][b'],
    [t.record(String), { '': 'c' }, 'format at x.'],
    [String, '\ud800', 'format at x'],
    [t.json, { a: 1 }, 'type at x.a'],
    [t.json, [{ a: 'b' }], 'type at x'],
    [t.raw, new RawJson('"a"'), 'type at x'],
    [t.oneOf(Number, String), '1', 'type at x'],
    [t.oneOf(String, Date), new Date(0), 'type at x'],
    [t.oneOf(Place, [Place]), [oslo], 'type at x'],
  ] as any)
    assert.deepEqual(
      writeFaults(() => serializer.toQuery(holding(type, x))),
      [fault],
    );
  assert.deepEqual(
    writeFaults(() => serializer.toQuery({ a: null })),
    ['type at a'],
  );
  assert.deepEqual(
    writeFaults(() => serializer.toQuery(new Date(0))),
    ['type'],
  );
});

test('hidden fields, sides, profiles and pick work as they do in JSON', () => {
  class Account {
    @ReadOnly() @Field(Number) accountId = 1;
    @Field(String) fullName = 'Ada';
    @WriteOnly() @Field(String) password = 'pw';
    @Omit() hash = 'x';
  }
  const api = new Serializer({ profiles: { form: { side: 'client', naming: 'snake' } } });
  assert.equal(`${api.toQuery(new Account())}`, 'accountId=1&fullName=Ada');
  assert.equal(
    `${api.for(Account, { profile: 'form' }).toQuery({ ...new Account() })}`,
    'full_name=Ada&password=pw',
  );
  assert.equal(`${api.toQuery(new Account(), { pick: ['fullName'] })}`, 'fullName=Ada');
});
