// Values that are unusual, and must be neither lost nor shown nor wrongly refused.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ajv2020 } from 'ajv/dist/2020';
import {
  AsString,
  copyFields,
  DateFormat,
  Enum,
  Field,
  type Kind,
  Omit,
  type Plugin,
  ReadOnly,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { decodeError, mistake, readFaults, writeFaults } from '../support/issues';
import { holder, make, readX, writeX } from '../support/values';

class Account {
  @Field(String) name = 'Ida';
  @Omit() hash = 'secret';
}

class Id {
  toJSON() {
    return '65f0';
  }
}

test("what an array's own toJSON gives keeps its decorators", () => {
  const list = Object.assign([1], { toJSON: () => new Account() });
  const hidden = Object.defineProperty({}, 'toJSON', { value: () => [new Account()] });
  for (const [value, text] of [
    [list, '{"name":"Ida"}'],
    [{ list, hidden }, '{"list":{"name":"Ida"},"hidden":[{"name":"Ida"}]}'],
    [make(holder(Field(t.json)), { x: { list } }), '{"x":{"list":{"name":"Ida"}}}'],
  ]) {
    assert.equal(serializer.stringify(value), text);
    assert.equal(JSON.stringify(serializer.toJSON(value)), text);
  }
});

test('the property behind an accessor stays hidden in a class that got its fields', () => {
  class Session {
    _token = 'secret';
    _role = 'user';
    @Field(String) name = '';
    @Omit() get token(): string {
      return this._token;
    }
    @ReadOnly() @Field(String) get role(): string {
      return this._role;
    }
  }
  for (const keep of [() => true, (property) => property === 'name']) {
    class Copy {
      _token = 'secret';
      _role = 'user';
      name = '';
    }
    copyFields(Copy, Session, keep);
    const copy = serializer.fromJSON(Copy, { name: 'Ida', _role: 'admin' });
    assert.deepEqual([copy._role, serializer.stringify(copy)], ['user', '{"name":"Ida"}']);
  }
});

test("a plugin's message never quotes a write-only value, of any sort or length", () => {
  const quoting: Plugin = {
    name: 'quoting',
    check: () => (instance: any) => [
      { property: 'x', constraint: 'pin', message: `${instance.x} is no PIN` },
    ],
  };
  const api = new Serializer({ plugins: [quoting] });
  for (const [type, x] of [
    [String, '737'],
    [String, '7-3'],
    [Number, 737],
    [[Number], [7, 3]],
    [BigInt, '737'],
  ] as const) {
    const { message } = decodeError(() => api.fromJSON(holder(Field(type), WriteOnly()), { x })).issues[0];
    assert.equal(message, '… is no PIN');
  }
});

test('an id that writes itself is never written as an empty object', () => {
  assert.equal(writeX(holder(Field(t.oneOf(String, Account))), new Id()), '65f0');
  assert.deepEqual(
    writeFaults(() => writeX(holder(Field(Account)), new Id())),
    ['type at x'],
  );
});

test("the platform's raw JSON is written as its text", {
  skip: !('rawJSON' in JSON) && 'this Node has no JSON.rawJSON',
}, () => {
  const price = (JSON as any).rawJSON('1.10');
  assert.equal(serializer.stringify({ price, list: [price] }), '{"price":1.10,"list":[1.10]}');
  assert.equal(serializer.stringify(make(holder(Field(t.raw)), { x: price })), '{"x":1.10}');
  assert.deepEqual(serializer.toJSON({ price }), { price: 1.1 });
});

test('a live Map or Set is read as a live date is, and checked', () => {
  const scores = new Map([[1, new Set(['a'])]]);
  const read = readX(holder(Field(t.map(t.int, t.set(String)))), scores);
  assert.deepEqual(read, scores);
  assert.notEqual(read.get(1), scores.get(1));
  assert.deepEqual(serializer.fromJSON(t.record(Number), new Map([['a', 1]])), { a: 1 });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(t.map(String, t.set(Number)), new Map([['a', new Set(['x'])]]))),
    ['type at a.0'],
  );
  for (const entries of [
    [[{}, 1]],
    [
      [1, 1],
      ['1', 2],
    ],
  ] as any)
    assert.deepEqual(
      readFaults(() => serializer.fromJSON(t.map(String, Number), new Map(entries))),
      ['type'],
    );
});

test('a constructor that freezes its instance is a mistake with a remedy', () => {
  class Point {
    @Field(Number) x = 0;
    constructor() {
      Object.freeze(this);
    }
  }
  assert.match(
    mistake(() => serializer.fromJSON(Point, { x: 1 })),
    /Point cannot be read: its constructor freezes.*construct/,
  );
  assert.equal(serializer.stringify(new Point()), '{"x":0}');
});

test('a word that JSON lacks is named', () => {
  for (const word of ['NaN', '-Infinity', 'undefined', 'None'])
    assert.match(
      decodeError(() => serializer.parse(t.json, `[${word}]`)).message,
      new RegExp(`JSON has no ${word}$`),
    );
});

test('null in a field with an initial value agrees with the output schema', () => {
  class Note {
    @Field(String) title = 'untitled';
    @Field(String) memo = null as unknown as string;
  }
  const fits = new Ajv2020().compile(serializer.schema(Note));
  assert.ok(fits(serializer.toJSON(new Note())));
  // Left out, it would be read back as the initial value.
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(make(Note, { title: null }))),
    ['type at title'],
  );
});

test("a third party's kind is never taken for another by its name", () => {
  const kind = (name): Kind => ({
    name,
    label: name,
    wire: 'number',
    decode: (data) => data,
    encode: (value) => value,
    schema: () => ({ type: 'number' }),
  });
  for (const name of ['point', 'string', 'class']) {
    const Holder = holder(Field({ kindAt: () => kind(name) }), AsString());
    const data = serializer.toJSON(make(Holder, { x: 1.5 }));
    assert.deepEqual(data, { x: '1.5' });
    assert.ok(new Ajv2020().validate(serializer.schema(Holder), data));
  }
});

test('a version is a number, and each has its own models', () => {
  const versioned: Plugin = {
    name: 'versioned',
    declare: (_, { version }) => ({ fields: new Map([['name', { name: `name_${version}` }]]) }),
  };
  const api = new Serializer({ plugins: [versioned] });
  assert.match(
    mistake(() => api.toJSON(new Account(), { version: Number.NaN })),
    /version is a number, not NaN/,
  );
  const keys = [Infinity, undefined, -Infinity].flatMap((version) =>
    Object.keys(api.toJSON(new Account(), { version })),
  );
  assert.deepEqual(keys, ['name_Infinity', 'name_undefined', 'name_-Infinity']);
});

test('a list of groups that the caller changes between calls is read anew', () => {
  const grouped: Plugin = {
    name: 'grouped',
    declare: (_, { groups }) => ({ fields: new Map([['name', { omit: !groups?.includes('admin') }]]) }),
  };
  const api = new Serializer({ plugins: [grouped] });
  const options = { groups: ['admin'] };
  assert.deepEqual(api.toJSON(new Account(), options), { name: 'Ida' });
  options.groups[0] = 'guest';
  assert.deepEqual(api.toJSON(new Account(), options), {});
});

test('an undecorated property is written as what it holds', () => {
  class Row {
    price = 0;
    born = new Date(0);
    deleted = new Date(0);
  }
  const row = make(Row, { price: '9.5', born: '2000-01-02', deleted: null });
  assert.equal(serializer.stringify(row), '{"price":"9.5","born":"2000-01-02","deleted":null}');
});

test('issues have words to translate by, which never reach a client', () => {
  const wordsOf = (decorator, x) => {
    const [issue] = decodeError(() => readX(holder(decorator), x)).issues;
    assert.deepEqual(Object.keys(issue), ['path', 'code', 'message']);
    return `${issue.code} ${issue.expected} ${issue.received}`;
  };
  assert.deepEqual(
    [
      wordsOf(Field(Number), 'secret'),
      wordsOf(Field(t.int), 1.5),
      wordsOf(Field(t.int), 2 ** 60),
      wordsOf(Field(String), null),
      wordsOf(Field([String]), {}),
      wordsOf(Field(Account), []),
      wordsOf(Field(Account), undefined),
      wordsOf(Field([Date]), undefined),
      wordsOf(Field(Boolean), undefined),
      wordsOf(DateFormat('date'), 'soon'),
      wordsOf(DateFormat('date'), ''),
      wordsOf(DateFormat('date'), true),
      wordsOf(Enum(['date', 'array']), 'c'),
      wordsOf(Field(t.oneOf(String, Number)), true),
    ],
    [
      'type number string',
      'type integer number',
      'range integer number',
      'type string null',
      'type array object',
      'type object array',
      'required object undefined',
      'required array undefined',
      'required boolean undefined',
      'format date string',
      'format date string',
      'type date boolean',
      'enum enum string',
      'type value boolean',
    ],
  );
});

test('a class whose prototype alone is linked to its parent keeps what that hides', () => {
  function Legacy(this: any) {
    Object.assign(this, new Account());
  }
  Object.setPrototypeOf(Legacy.prototype, Account.prototype);
  assert.equal(serializer.stringify(new (Legacy as any)()), '{"name":"Ida"}');
});
