import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ajv2020 } from 'ajv/dist/2020';
import {
  AsString,
  type Check,
  type ClassDeclaration,
  DefinitionError,
  Embedded,
  Field,
  type FieldFacts,
  JsonName,
  type Kind,
  Omit,
  type Plugin,
  ReadOnly,
  Serializable,
  Serializer,
  serializer,
  type View,
  WriteOnly,
} from 'tagwire';
import { decodeError, faultsOf, mistake, readFaults } from '../../support/issues.js';
import { holder, make } from '../../support/values';

const using = (...plugins: Plugin[]) => new Serializer({ plugins });

function declaring(target, fields: Record<string, FieldFacts>, more: Partial<ClassDeclaration> = {}): Plugin {
  return {
    name: 'sample',
    declare: (type) => (type === target ? { fields: new Map(Object.entries(fields)), ...more } : undefined),
  };
}

function checking(target, check: Check): Plugin {
  return { name: 'sample', check: (type) => (type === target ? check : undefined) };
}

class Range {
  @JsonName('lower') @Field(Number) lo = 0;
  @Field(Number) hi = 0;
}
const negatives: Check = (range) =>
  Object.entries(range).flatMap(([property, value]) =>
    value < 0 ? [{ property, constraint: 'min', message: 'negative' }] : [],
  );

test('a field that only a plugin declares may be absent or null, and carries any JSON if untyped', () => {
  class Note {}
  const s = using(declaring(Note, { title: { type: String, name: 'heading' }, extra: {} }));
  for (const data of [{}, { heading: null }, { heading: 'a', extra: [{ b: 1 }] }])
    assert.deepEqual(s.toJSON(s.fromJSON(Note, data)), data);
  assert.deepEqual(
    readFaults(() => s.fromJSON(Note, { heading: 1 })),
    ['type at heading'],
  );
});

test('such a field is written by its run-time type, unless the plugin owns its type', () => {
  class Wide extends Range {
    @Field(Number) step = 1;
  }
  class Holder {
    range = new Wide();
  }
  const written = (ownsType, subclasses?: 'cut') =>
    using(declaring(Holder, { range: { type: Range, ownsType, subclasses } })).toJSON(new Holder());
  assert.deepEqual(written(false), { range: { lower: 0, hi: 0, step: 1 } });
  assert.throws(() => written(true), /this Wide would lose step/);
  assert.deepEqual(written(true, 'cut'), { range: { lower: 0, hi: 0 } });
});

test("tagwire's decorators override a plugin, but nothing shows what is hidden", () => {
  class User {
    @JsonName('ours') name = 'a';
    @Omit() token = 't';
    hash = 'h';
  }
  const shows = declaring(User, { name: { name: 'theirs' }, token: { omit: false }, hash: { omit: false } });
  const hides = declaring(User, { hash: { omit: true } });
  for (const s of [using(shows, hides), using(hides, shows)])
    assert.deepEqual(s.toJSON(new User()), { ours: 'a' });
  assert.match(using(hides).explain(User), /hash.*sample/);
});

test('hidesOthers leaves what is decorated or shown, and rejectsUnknown refuses the rest', () => {
  class User {
    @Field(String) name = 'a';
    shown = 1;
    other = 2;
  }
  const s = using(declaring(User, { shown: { omit: false } }, { hidesOthers: true, rejectsUnknown: true }));
  assert.deepEqual(s.toJSON(Object.assign(new User(), { added: 3 })), { name: 'a', shown: 1 });
  assert.deepEqual(
    readFaults(() => s.fromJSON(User, { other: 5 })),
    ['unknown_key at other'],
  );
  assert.equal(s.fromJSON(User, { other: 5 }, { unknownKeys: 'ignore' }).other, 2);
});

test('rulesOnly leaves a class with toJSON a value', () => {
  class Money {
    cents = 5;
    toJSON() {
      return '5c';
    }
  }
  const written = (rulesOnly) => using(declaring(Money, { cents: {} }, { rulesOnly })).toJSON([new Money()]);
  assert.deepEqual([written(true), written(false)], [['5c'], [{ cents: 5 }]]);
});

test('prepare runs before the type, and transform in its place', () => {
  class Row {}
  const s = using(
    declaring(Row, {
      count: { type: Number, prepare: (data) => (data === 'none' ? 0 : data) },
      echo: {
        type: Number,
        transform: (value, { owner, context }) => [value, owner.count, context],
        transformsAbsent: true,
      },
    }),
  );
  assert.deepEqual(
    { ...s.fromJSON(Row, { count: 'none' }, { context: 'c' }) },
    { count: 0, echo: [undefined, 'none', 'c'] },
  );
  assert.deepEqual(
    readFaults(() => s.fromJSON(Row, { count: 'some' })),
    ['type at count'],
  );
});

test('keywords and demanded go into the schema', () => {
  class Row {}
  const keywords = (kind) => (kind.name === 'string' ? { minLength: 2 } : {});
  const s = using(
    declaring(Row, { a: { type: String, keywords, demanded: true }, b: { type: Number, keywords } }),
  );
  const { properties, required } = s.schema(Row, { direction: 'input' });
  assert.deepEqual(properties, { a: { type: 'string', minLength: 2 }, b: { type: ['number', 'null'] } });
  assert.deepEqual(required, ['a']);
});

test('a plugin is told the view, what tagwire knows and the fields that are read, and not for each call', () => {
  @Serializable({ fields: 'all' })
  class Outer {
    @Field(Range) range = new Range();
    @ReadOnly() id = 1;
    plain = 'p';
  }
  const views: View[] = [];
  const told: unknown[] = [];
  let read: unknown;
  const s = using({
    name: 'sample',
    declare(type, _, known) {
      if (type === Outer)
        told.push([known.isDecorated('id'), known.isDecorated('plain'), known.initial('plain')]);
      return undefined;
    },
    check(type, view, fields) {
      if (type !== Outer) return undefined;
      views.push(view);
      read = fields.map(({ property, holdsClasses }) => [property, holdsClasses]);
      return undefined;
    },
  });
  for (let call = 0; call < 3; call++)
    s.fromQuery(Outer, '', { partial: true, groups: ['g'], version: 2, flags: ['f'] });
  assert.deepEqual(
    views.map(({ reading, medium, profile, partial, groups, version, flags }) => [
      reading,
      medium,
      profile,
      partial,
      groups,
      version,
      flags,
    ]),
    [[true, 'query', 'default', true, ['g'], 2, ['f']]],
  );
  assert.deepEqual(told, [[true, false, 'p']]);
  assert.deepEqual(read, [
    ['range', true],
    ['plain', false],
  ]);
});

test('a check runs on nested and embedded instances, with wire paths, beside faults of reading', () => {
  class Chart {
    @Field([Range]) bands: Range[] = [];
    @Embedded(() => Range, { prefix: 'x_' }) x = new Range();
  }
  const s = using(checking(Range, negatives));
  assert.deepEqual(
    readFaults(() => s.fromJSON(Chart, { bands: [{}, { lower: -1, hi: 'a' }], x_hi: -1 })),
    ['type at bands.1.hi', 'validation at bands.1.lower', 'validation at x_hi'],
  );
});

test('a fault may be of the whole instance or of a part of a value, and comes before afterRead', () => {
  @Serializable({ afterRead: () => assert.fail('ran') })
  class List {
    @JsonName('all') @Field([Number]) items: number[] = [];
  }
  const s = using(
    checking(List, (_, { context }) => [
      { constraint: 'whole', message: `${context}` },
      { property: 'items', path: [0], constraint: 'part', message: 'odd' },
    ]),
  );
  assert.deepEqual(decodeError(() => s.fromJSON(List, { all: [1] }, { context: 'no' })).issues, [
    { path: [], code: 'validation', constraint: 'whole', message: 'no' },
    { path: ['all', 0], code: 'validation', constraint: 'part', message: 'odd' },
  ]);
});

test('a check that gives a promise is awaited once, and is a mistake in a sync call', async () => {
  const told: boolean[] = [];
  const s = using(
    checking(Range, async (range, info) => {
      told.push(info.async);
      return negatives(range, info);
    }),
  );
  assert.deepEqual(faultsOf(await s.fromJSONAsync([Range], [{}, { hi: -1 }]).catch((error) => error)), [
    'validation at 1.hi',
  ]);
  assert.match(
    mistake(() => s.fromJSON(Range, {})),
    /fromJSONAsync/,
  );
  assert.deepEqual(told, [true, true, false]);
});

test('rows from storage and values that are written are not checked', () => {
  const s = new Serializer({
    plugins: [checking(Range, negatives)],
    profiles: { db: { storage: { carry: (kind) => kind } } },
  });
  assert.deepEqual(s.toJSON(s.fromRecord(Range, { lo: -1 }, { profile: 'db' })), { lower: -1, hi: 0 });
});

test('what a check throws is an issue, and a DefinitionError of a plugin reaches the caller', () => {
  const cause = new Error('down');
  const throwing = (error) => () => {
    throw error;
  };
  assert.equal(decodeError(() => using(checking(Range, throwing(cause))).fromJSON(Range, {})).cause, cause);
  for (const hook of ['declare', 'check']) {
    const s = using({ name: 'sample', [hook]: throwing(new DefinitionError('no such rule')) });
    assert.match(
      mistake(() => s.fromJSON(Range, {})),
      /no such rule/,
    );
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
  class Account {
    @Field(String) name = 'Ida';
    @Omit() hash = 'secret';
  }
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
  class Account {
    @Field(String) name = 'Ida';
    @Omit() hash = 'secret';
  }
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

test('a kind that is copied by spreading runs its own steps, not the shortcuts of its base', () => {
  const changed = (type, changes: Partial<Kind>) => ({
    kindAt: (site): Kind => ({ ...site.resolve(type), ...changes }),
  });
  const shouted = holder(Field(changed(String, { decode: (data) => `${data}!` })));
  assert.equal(serializer.parse(shouted, '{"x":"a"}').x, 'a!');
  const counted = holder(Field(changed([String], { encode: (list) => (list as string[]).length })));
  assert.equal(serializer.stringify(make(counted, { x: ['a', 'b'] })), '{"x":2}');
  const replaced = holder(Field(changed(holder(Field(String)), { decode: () => 'read' })));
  assert.equal(serializer.patch(new replaced(), { x: { x: 'a' } }).x, 'read');
});

test('a site tells whether a driver carries its values', () => {
  const seen: boolean[] = [];
  const type = holder(
    Field({
      kindAt(site) {
        seen.push(site.isStored);
        return site.resolve(String);
      },
    }),
  );
  const stored = new Serializer({ profiles: { db: { storage: { carry: (kind) => kind } } } });
  stored.fromJSON(type, { x: 'a' });
  stored.fromRecord(type, { x: 'a' }, { profile: 'db' });
  assert.deepEqual(seen, [false, true]);
});
