import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import {
  AsString,
  DateFormat,
  Embedded,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Omit,
  Optional,
  Rest,
  Serializer,
  serializer,
  Trim,
  t,
} from 'tagwire';
import { decodeError, readFaults, writeFaults } from '../support/issues';
import { frozen, holder, make, setOn } from '../support/values';

enum Sort {
  Newest,
  Oldest,
}
class Filter {
  @Optional() @Trim() @Field(String) name?: string;
  @JsonName('min_age') @Optional() @Field(t.int) minAge?: number;
}
class Search {
  @JsonName('q') @Field(String) text = '';
  @Field(t.int) page = 1;
  @Field([Number]) ids: number[] = [];
  @Optional() @Field(Filter) filter?: Filter;
  @Omit() admin = false;
}
const readQuery = (type, query, ...decorators) =>
  serializer.fromQuery(holder(Field(type), ...decorators), query).x;

test('a string, URLSearchParams and a record read alike', () => {
  const text = 'q=a+b%26c%C3%A9&page=2&ids=1&ids=2&filter%5Bname%5D=+Kit&filter[min_age]=30&admin=true';
  const record = { q: 'a b&cé', page: '2', ids: ['1', '2'], admin: 'true' };
  for (const query of [
    text,
    `?${text}`,
    new URLSearchParams(text),
    frozen({ ...record, 'filter[name]': ' Kit', 'filter[min_age]': '30' }),
    frozen({ ...record, filter: { name: ' Kit', min_age: '30' } }),
  ])
    assert.deepEqual(
      serializer.fromQuery(Search, query),
      make(Search, {
        text: 'a b&cé',
        page: 2,
        ids: [1, 2],
        filter: make(Filter, { name: 'Kit', minAge: 30 }),
      }),
    );
});

test('strings become the declared types', () => {
  for (const [type, query, value, ...decorators] of [
    [String, 'x=007', '007'],
    [String, 'x=', ''],
    [String, 'x=a=b', 'a=b'],
    [Number, 'x=-1.5e2', -150],
    [t.int, 'x=007', 7],
    [Number, 'x=.5', 0.5],
    [t.int64, 'x=9007199254740993', 9007199254740993n],
    [Date, 'x=2020-01-02', new Date('2020-01-02')],
    [Date, 'x=1', new Date(1000), DateFormat('unix')],
    [t.enum(Sort, { names: 'lower' }), 'x=oldest', Sort.Oldest],
    [t.enum(Sort, { as: 'value' }), 'x=1', Sort.Oldest],
    [t.enum([10, 20]), 'x=20', 20],
    [t.bytes('hex'), 'x=ff', new Uint8Array([255])],
    [t.delimited(Number), 'x=1,2', [1, 2]],
    [[Boolean], 'x=on', [true]],
    [[Number], 'x[]=1&x[]=2', [1, 2]],
    [[String], 'x=a,b', ['a,b']],
    [t.set(Number), 'x=1', new Set([1])],
    [t.tuple(Number, Boolean), 'x=1&x=1', [1, true]],
    [t.record(Number), 'x[a]=1', { a: 1 }],
    [t.map(Number, [Number]), 'x[1]=2', new Map([[1, [2]]])],
    [t.oneOf(Number, String), 'x=1', 1],
    [t.oneOf(Number, String), 'x=a', 'a'],
    [t.union('type', { f: Filter }), 'x[type]=f&x[min_age]=3', make(Filter, { minAge: 3 })],
    [t.custom(Number, { encode: (n: number) => n / 2, decode: (n) => n * 2 }), 'x=2', 4],
    [Number, 'x=5', 5, AsString()],
    [Filter, 'x={"min_age":3}', make(Filter, { minAge: 3 }), JsonString()],
    [[Filter], 'x[0][min_age]=1&x[1][min_age]=2', [make(Filter, { minAge: 1 }), make(Filter, { minAge: 2 })]],
  ] as any)
    assert.deepEqual([query, readQuery(type, query, ...decorators)], [query, value]);
});

test('booleans have four spellings, in any letter case', () => {
  for (const word of ['true', '1', 'ON', 'Yes']) assert.equal(readQuery(Boolean, `x=${word}`), true);
  for (const word of ['FALSE', '0', 'off', 'nO']) assert.equal(readQuery(Boolean, `x=${word}`), false);
});

test('a string that is not of the type is refused', () => {
  for (const [type, ...texts] of [
    [Boolean, '2', 'y', 'null', 'constructor'],
    [Number, 'two', '1px', '0x10', '1,5', 'NaN', 'Infinity', '1e999', '+', '9007199254740993'],
    [t.int, '1.5'],
    [Filter, 'a'],
  ] as any) {
    for (const text of texts)
      assert.deepEqual(
        decodeError(() => readQuery(type, `x=${text}`)).issues.map(({ path }) => path),
        [['x']],
      );
  }
});

test('an empty value for a non-string is absent', () => {
  assert.deepEqual(serializer.fromQuery(Search, 'page=&ids=&filter='), new Search());
  for (const type of [Number, Boolean, Date, t.int64, t.enum(Sort), Filter]) {
    assert.deepEqual(
      readFaults(() => readQuery(type, 'x=')),
      ['required at x'],
    );
    assert.equal(readQuery(type, 'x', Optional()), undefined);
    assert.equal(readQuery(type, 'x=', Nullable()), null);
  }
});

test('a repeated key for a single value is refused', () => {
  for (const query of [
    'q=a&q=b',
    'q=a&q=a',
    'q=&q=a',
    'q[a]=b',
    'q=a&q[b]=c',
    'page=1&page=2',
    { page: ['1', '2'] },
  ])
    assert.equal(decodeError(() => serializer.fromQuery(Search, query)).issues.length, 1);
});

test('every fault is listed, at its wire path', () => {
  assert.deepEqual(
    readFaults(() =>
      serializer.fromQuery(Search, 'page=a&ids=1&ids=b&filter[min_age]=c&pge=1', { unknownKeys: 'reject' }),
    ),
    ['type at page', 'type at ids.1', 'type at filter.min_age', 'unknown_key at pge'],
  );
});

test('names, profiles, embedding and partial work as they do in JSON', () => {
  class Listing {
    @Field(Number) pageSize = 10;
    @Embedded(Filter, { prefix: 'f_' }) filter!: Filter;
  }
  const api = new Serializer({ profiles: { url: { naming: 'kebab' } } });
  assert.deepEqual(api.toJSON(api.fromQuery(Listing, 'page-size=5&f_min_age=3', { profile: 'url' })), {
    pageSize: 5,
    f_min_age: 3,
  });
  assert.deepEqual(setOn(serializer.fromQuery(Search, 'page=3', { partial: true })), { page: 3 });
});

test('a key with brackets can be a declared name', () => {
  assert.equal(readQuery(Number, 'page[size]=5', JsonName('page[size]')), 5);
});

test('__proto__ and constructor are ordinary keys', () => {
  const value = serializer.fromQuery(t.json, '__proto__[admin]=1&constructor[prototype][admin]=1&toString=a');
  assert.equal(
    JSON.stringify(value),
    '{"__proto__":{"admin":"1"},"constructor":{"prototype":{"admin":"1"}},"toString":"a"}',
  );
  assert.equal('admin' in {}, false);
});

test('an empty place in a tuple, and an escape that is not UTF-8, are refused', () => {
  decodeError(() => readQuery(t.tuple(String, Number), 'x=a&x='));
  decodeError(() => readQuery(String, 'x=%E9'));
});

test('any iterable of pairs is a query', () => {
  for (const query of [[['x', '1']], new URLSearchParams('x=1').entries()])
    assert.equal(readQuery(Number, query), 1);
});

test('a URL or a request path stands for its query', () => {
  const type = t.record(String);
  for (const query of [new URL('https://example.com/p?x=1#top'), 'https://example.com/p?x=1', '/p?x=1']) {
    assert.deepEqual(serializer.fromQuery(type, query), { x: '1' });
  }
  assert.deepEqual(serializer.fromQuery(type, '/p'), {});
});

test('a stray percent sign is text, and harms no letter beside it', () => {
  for (const [text, value] of [
    ['a%20é%', 'a é%'],
    ['%zz%41日本😀', '%zzA日本😀'],
    ['100%+%C3%A9é%2', '100% éé%2'],
  ]) {
    assert.deepEqual(serializer.fromQuery(t.record(String), `${text}=${text}`), { [value]: value });
  }
});

test('rows are read by their indexes, however those are spelled, or are refused', () => {
  const ages = (query: string) => readQuery([Filter], query).map(({ minAge }) => minAge);
  assert.deepEqual(ages('x[00][min_age]=1'), [1]);
  assert.deepEqual(
    ages('x[1700000000001][min_age]=3&x[1700000000000][min_age]=2&x[09][min_age]=1'),
    [1, 2, 3],
  );
  assert.deepEqual(ages('x=&x[0][min_age]=1&x[1][min_age]=2'), [1, 2]);
  assert.deepEqual(ages('x[min_age]=1&x[other][k]=2'), [1]);
  for (const query of [
    'x[][name]=a&x[][name]=b',
    'x[][name]=a',
    'x[-1][name]=a',
    'x[0][name]=a&x[name]=b',
    'x[first][name]=a&x[second][name]=b',
    'x[0][name]=a&x[00][name]=b',
  ])
    assert.deepEqual(
      [query, decodeError(() => ages(query)).issues.map(({ path }) => path)],
      [query, [['x']]],
    );
  assert.deepEqual(readQuery([t.record(String)], 'x[007]=a'), [{ '007': 'a' }]);
});

test('a declared key with brackets is found where a framework has nested it, and at any depth', () => {
  class Paging {
    @JsonName('page[size]') @Field(t.int) size = 10;
    @JsonName('page[sort][by]') @Field(String) by = 'id';
    @JsonName('ids[]') @Field([t.int]) ids: number[] = [];
  }
  const expected = make(Paging, { size: 50, by: 'name', ids: [1] });
  const nested = frozen({ page: { size: '50', sort: { by: 'name' } }, ids: ['1'] });
  const options = { unknownKeys: 'reject' } as const;
  assert.deepEqual(serializer.fromQuery(Paging, nested, options), expected);
  assert.deepEqual(
    serializer.fromQuery(t.union('is', { paging: Paging }), { ...nested, is: 'paging' }),
    expected,
  );
  assert.deepEqual(readQuery(Paging, 'x[page][size]=50&x[page][sort][by]=name&x[ids][]=1'), expected);
  assert.deepEqual(
    readFaults(() => serializer.fromQuery(Paging, { page: { size: 'a', x: '1' } }, options)),
    ['type at page[size]', 'unknown_key at page'],
  );
});

test('an array with holes keeps its indexes as keys, and one without them is no record', () => {
  const sparse = Object.assign([], { 12: '3', 999999999: '4' });
  assert.deepEqual(readQuery(t.record(t.int), { x: sparse }), { 12: 3, 999999999: 4 });
  assert.deepEqual(readQuery([t.int], { x: sparse }), [3, 4]);
  assert.deepEqual(
    readFaults(() => readQuery(t.record(t.int), { x: ['3'] })),
    ['type at x'],
  );
});

test('keys of digits take no more memory than keys of letters', () => {
  const script = `const { serializer, t } = require('tagwire');
    const pairs = Array.from({ length: 5000 }, (_, index) => 'z' + index + '[1023][1023]=1');
    console.log(Object.keys(serializer.fromQuery(t.json, pairs.join('&'))).length);`;
  assert.equal(`${execFileSync(process.execPath, ['--max-old-space-size=32', '-e', script])}`, '5000\n');
});

test('a dot leads into a field that holds keys, as brackets do', () => {
  class Row {
    @Field(t.int) typeId = 0;
    @Field([String]) tags: string[] = [];
    @JsonName('@odata.id') @Field(String) link = '';
  }
  class Form {
    @Field(Row) main = new Row();
    @Field([Row]) rows: Row[] = [];
    @Field(t.record(String)) labels: Record<string, string> = {};
    @JsonName(['page', 'size']) @Field(t.int) size = 10;
    @JsonName('main.version') @Field(t.int) version = 0;
  }
  const brackets =
    'main[typeId]=1&main[tags]=a&main[@odata.id]=l&rows[0][typeId]=2&rows[1][tags][]=b&page[size]=5';
  const others = '&labels[a.b]=c&main.version=3';
  const expected = serializer.fromQuery(Form, brackets + others);
  assert.deepEqual([expected.main.link, expected.labels, expected.version], ['l', { 'a.b': 'c' }, 3]);
  for (const query of [
    'main.typeId=1&main.tags=a&main.@odata.id=l&rows[0].typeId=2&rows[1].tags[]=b&page.size=5',
    'main.typeId=1&main[tags]=a&main[@odata.id]=l&rows.0.typeId=2&rows[1][tags][0]=b&page.size=5',
  ]) {
    for (const given of [query + others, frozen(Object.fromEntries(new URLSearchParams(query + others)))])
      assert.deepEqual(serializer.fromQuery(Form, given, { unknownKeys: 'reject' }), expected);
  }
  assert.equal(readQuery(Form, 'x[main.typeId]=1').main.typeId, 1);
  assert.equal(readQuery(t.union('is', { form: Form }), 'x.is=form&x.main.typeId=1').main.typeId, 1);
  assert.equal(new Serializer({ keyCase: 'ignore' }).fromQuery(Form, 'Rows[0].TypeId=1').rows[0].typeId, 1);
  assert.deepEqual(
    readFaults(() => serializer.fromQuery(Form, 'rows[0].typeId=a')),
    ['type at rows.0.typeId'],
  );
});

test('any other dot is part of its key', () => {
  class Open extends Search {
    @Rest() rest: Record<string, unknown> = {};
  }
  assert.deepEqual(serializer.fromQuery(Open, 'q.x=1&hub.mode=a').rest, { 'q.x': '1', 'hub.mode': 'a' });
  assert.deepEqual(serializer.fromQuery(t.record(String), 'a.b=1'), { 'a.b': '1' });
  assert.deepEqual(
    writeFaults(() => serializer.toQuery(make(Open, { rest: { 'filter.name': 'a' } }))),
    ['format at filter.name'],
  );
});

test('a checkbox wins over the hidden input before it', () => {
  for (const query of ['x=0&x=1', 'x=false&x=true', 'x=&x=on', { x: ['0', '1'] }])
    assert.equal(readQuery(Boolean, query), true);
  for (const query of ['x=1&x=0', 'x=0&x=1&x=1', 'x=a&x=1']) decodeError(() => readQuery(Boolean, query));
  assert.deepEqual(readQuery(t.oneOf(Boolean, [Number]), 'x=0&x=1'), [0, 1]);
});

test('a delimited list may repeat its key', () => {
  for (const query of ['x=a,b&x=c', 'x[]=a&x[]=&x[]=b,c', 'x[0]=a,b&x[1]=c'])
    assert.deepEqual(readQuery(t.delimited(String), query), ['a', 'b', 'c']);
  assert.deepEqual(readQuery(t.delimited(Number, '|'), 'x=1|2&x=3', Nullable()), [1, 2, 3]);
});
