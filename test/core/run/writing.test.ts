import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  AsString,
  Convert,
  DateFormat,
  Enum,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  Serializable,
  Serializer,
  serializer,
  t,
} from 'tagwire';
import { encodeError, writeFaults } from '../../support/issues';
import { frozen, holder, make, writeX } from '../../support/values';

class Tag {
  @Field(String) label = '';
}

test('keys come as decorated fields, base class first, then other properties, then getters', () => {
  @Serializable({ fields: 'all' })
  class Base {
    loose = 1;
    @Field(Number) get computed() {
      return 9;
    }
    @Field(Number) first = 2;
  }
  class Child extends Base {
    extra = 3;
    @Field(Number) second = 4;
  }
  assert.equal(
    serializer.stringify(make(Child, { added: 5 })),
    '{"first":2,"second":4,"loose":1,"extra":3,"added":5,"computed":9}',
  );
});

test('only decorated fields are written when the serializer, a profile or the class says so', () => {
  class Loose {
    @Field(Number) id = 1;
    cache = 'x';
  }
  @Serializable({ fields: 'decorated' })
  class Tight extends Loose {}
  assert.deepEqual(new Serializer({ fields: 'decorated' }).toJSON(new Loose()), { id: 1 });
  assert.deepEqual(
    new Serializer({ profiles: { tight: { fields: 'decorated' } } }).toJSON(new Loose(), {
      profile: 'tight',
    }),
    { id: 1 },
  );
  assert.deepEqual(serializer.toJSON(new Tight()), { id: 1 });
  assert.deepEqual(serializer.toJSON(new Loose(), { fields: 'all' }), { id: 1, cache: 'x' });
});

test('functions, symbols and non-enumerable properties are not written', () => {
  const tag = make(Tag, { run: () => 1, mark: Symbol('m'), [Symbol('key')]: 1 });
  Object.defineProperty(tag, 'quiet', { value: 1 });
  assert.deepEqual(serializer.toJSON(tag, { fields: 'all' }), { label: '' });
});

test('undefined is left out, but is null in a field that is nullable and not optional', () => {
  assert.deepEqual(serializer.toJSON(make(holder(Field(String)))), {});
  assert.deepEqual(serializer.toJSON(make(holder(Nullable(String)))), { x: null });
  assert.deepEqual(serializer.toJSON(make(holder(Nullable(String), Optional()))), {});
  assert.deepEqual(serializer.toJSON(make(holder(Nullable(String))), { partial: true }), {});
});

test('arrays and plain objects that hold instances are walked', () => {
  const Secret = holder(Field(String), Omit());
  const value = {
    list: [make(Tag, { label: 'a' }), { deep: make(Secret, { x: 's' }) }],
    gone: undefined,
    holes: [undefined],
  };
  assert.deepEqual(serializer.toJSON(value), { list: [{ label: 'a' }, { deep: {} }], holes: [null] });
});

test('a field of unknown type is written by its run-time type', () => {
  const Any = holder(JsonName('x'));
  for (const [value, wire] of [
    [new Date(0), '1970-01-01T00:00:00.000Z'],
    [new Set([1, 2]), [1, 2]],
    [new Map([['a', new Tag()]]), { a: { label: '' } }],
    [new Uint8Array([1, 2, 3]), 'AQID'],
    [new URL('https://example.com/a'), 'https://example.com/a'],
    [5n, 5],
    [null, null],
  ])
    assert.deepEqual(writeX(Any, value), wire);
});

test('anything else under a declared class gives only the declared fields', () => {
  class Person {
    @JsonName('full_name') @Field(String) name = '';
    @Field(String) email = '';
  }
  class Staff extends Person {
    @Field(Number) salary = 1;
    @Omit() override email = 'e';
  }
  class Document {
    get name() {
      return 'n';
    }
    email = 'e';
    internals = {};
    toJSON() {
      return { everything: true };
    }
  }
  const Owner = holder(Field(Person, { subclasses: 'cut' }));
  assert.deepEqual(writeX(Owner, { name: 'n', email: 'e', hash: 'h' }), { full_name: 'n', email: 'e' });
  assert.deepEqual(writeX(Owner, make(Staff, { name: 'n', hash: 'h' })), { full_name: 'n' });
  assert.deepEqual(writeX(Owner, new Document()), { full_name: 'n', email: 'e' });
  assert.deepEqual(serializer.toJSON([{ name: 'n', hash: 'h' }], { type: [Person] }), [{ full_name: 'n' }]);
});

test('a value that does not fit its field is an EncodeError', () => {
  for (const [type, value, fault] of [
    [String, 1, 'type at x'],
    [String, {}, 'type at x'],
    [String, null, 'type at x'],
    [Number, '1', 'type at x'],
    [Boolean, 0, 'type at x'],
    [Date, 0, 'type at x'],
    [Tag, 'a', 'type at x'],
    [Tag, [], 'type at x'],
    [[Number], 1, 'type at x'],
    [[Number], [1, 'a'], 'type at x.1'],
    [[Number], [1, undefined], 'type at x.1'],
    [[Tag], [null], 'type at x.0'],
  ] as any)
    assert.deepEqual(
      writeFaults(() => writeX(holder(Field(type)), value)),
      [fault],
    );
});

test('NaN, infinities and invalid dates are refused, whether or not the type is known', () => {
  for (const [type, value] of [
    [Number, Number.NaN],
    [Number, -Infinity],
    [Date, new Date(Number.NaN)],
  ] as any) {
    for (const Holder of [holder(Field(type)), holder(JsonName('x'))]) {
      assert.deepEqual(encodeError(() => writeX(Holder, value)).issues[0].path, ['x']);
      assert.deepEqual(encodeError(() => serializer.stringify(make(Holder, { x: value }))).issues[0].path, [
        'x',
      ]);
    }
  }
});

test('null is left out of a field that may be absent', () => {
  for (const absent of [Optional(), OmitEmpty(), OmitZero()])
    assert.deepEqual(serializer.toJSON(make(holder(Field(String), absent), { x: null })), {});
});

test('a cycle is an error, and an object that appears twice is not', () => {
  class Link {
    @Optional() @Field(() => Link) next?: any;
  }
  const link = new Link();
  link.next = make(Link, { next: link });
  const list: unknown[] = [];
  list.push({ list });
  for (const value of [link, list]) {
    for (const write of [() => serializer.toJSON(value), () => serializer.stringify(value)]) {
      const { issues } = encodeError(write);
      assert.deepEqual(
        issues.map(({ code }) => code),
        ['cycle'],
      );
      assert.equal(issues[0].path.length, 2);
    }
  }
  const tag = new Tag();
  assert.deepEqual(serializer.toJSON([tag, { tag }]), [{ label: '' }, { tag: { label: '' } }]);
});

test('@OmitEmpty and @OmitZero each leave out their own values', () => {
  class Blank {
    @Optional() @Field(String) note?: string;
  }
  for (const [value, empty, zero] of [
    [null, true, true],
    ['', true, true],
    [[], true, false],
    [new Map(), true, false],
    [new Set(), true, false],
    [{}, true, false],
    [new Blank(), true, false],
    [0, false, true],
    [0n, false, true],
    [false, false, true],
    [new Date(0), false, false],
    [' ', false, false],
    [[0], false, false],
    [make(Blank, { note: '' }), false, false],
  ]) {
    const leftOut = (decorator) => writeX(holder(decorator), value) === undefined;
    assert.deepEqual([value, leftOut(OmitEmpty()), leftOut(OmitZero())], [value, empty, zero]);
  }
});

test('@OmitEmpty and @OmitZero test the value before it is converted', () => {
  enum Level {
    Off,
    On,
  }
  assert.equal(writeX(holder(Enum(Level), OmitZero()), Level.Off), undefined);
  assert.equal(writeX(holder(Field(Number), AsString(), OmitZero()), 0), undefined);
  assert.equal(writeX(holder(DateFormat('unix'), OmitZero()), new Date(0)), 0);
  assert.equal(writeX(holder(JsonString([Number]), OmitEmpty()), []), undefined);
  assert.equal(writeX(holder(Field(t.delimited(String)), OmitZero()), []), '');
  assert.equal(writeX(holder(Field(String), Convert({ encode: () => '' }), OmitEmpty()), 'a'), '');
});

test('stringify prints what toJSON gives, and indents as JSON.stringify does', () => {
  const value = {
    tags: [make(Tag, { label: '"\\\n\u2028\ud800😀' })],
    none: [],
    empty: {},
    n: [-0, 1e21, 1e-7],
    at: new Date(0),
  };
  for (const indent of [undefined, 0, 2, 20, '\t'])
    assert.equal(
      serializer.stringify(value, { indent }),
      JSON.stringify(serializer.toJSON(value), null, indent),
    );
});

test('the result shares no object with the value', () => {
  for (const [type, value] of [
    [[Number], [1]],
    [t.json, { a: 1 }],
    [t.record(String), { a: 'b' }],
  ] as any) {
    const written = writeX(holder(Field(type)), frozen(value));
    assert.deepEqual(written, value);
    assert.notEqual(written, value);
  }
});

test('what the getter of an undeclared property throws is an issue at its key', () => {
  const faulty = {
    enumerable: true,
    get() {
      throw new Error('no');
    },
  };
  for (const owner of [{}, new Tag()])
    assert.deepEqual(
      writeFaults(() => serializer.toJSON([Object.defineProperty(owner, 'a', faulty)])),
      ['custom at 0.a'],
    );
});

test('@OmitEmpty leaves out an instance with nothing set, and keeps the epoch', () => {
  const Inner = holder(Optional(), Field(String));
  assert.equal(writeX(holder(OmitEmpty(), Field(Inner)), new Inner()), undefined);
  assert.equal(writeX(holder(OmitEmpty(), Field(Date)), new Date(0)), '1970-01-01T00:00:00.000Z');
});

test('scenario: zero is not unset', () => {
  class Stats {
    @OmitEmpty() @Field(Number) count?: number;
    @OmitEmpty() @Field(Date) at?: Date;
  }
  assert.deepEqual(serializer.toJSON(new Stats()), {});
  assert.deepEqual(serializer.toJSON(serializer.fromJSON(Stats, { count: 0 })), { count: 0 });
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
