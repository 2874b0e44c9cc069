import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020';
import {
  AsString,
  Check,
  Convert,
  decorate,
  Embedded,
  Enum,
  Field,
  JsonName,
  Nullable,
  Omit,
  OmitEmpty,
  OmitZero,
  Optional,
  ReadOnly,
  Rest,
  Serializable,
  Subtype,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { writeFaults } from '../support/issues';
import { holder, make } from '../support/values';

const targets = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;
const ajvOptions = { strict: true, validateFormats: false, keywords: ['example'] };
const modern = new Ajv2020(ajvOptions);
const older = new Ajv(ajvOptions);
const validator = (type, options) =>
  (options.target === 'draft-2020-12' ? modern : older).compile(serializer.schema(type, options));

enum Level {
  Low,
  High,
}
class Cat {
  @Field(t.int) lives!: number;
}
class Dog {
  @JsonName('breed', { aliases: ['kind'] }) @Field(String) breed!: string;
  @Nullable(Number) age!: number | null;
}
class Stray {
  @Field(String) type!: string;
}
class Tree {
  @Field([() => Tree]) children!: Tree[];
}
class Account {
  @ReadOnly() id = 1;
  @WriteOnly() @Field(String) password!: string;
  @Omit({ except: 'admin' }) hash = 'h';
  @OmitEmpty() note = '';
  @Field() title = '';
}
@Serializable({ unknownKeys: 'reject' })
class Strict extends Account {}

const inputs = [
  null,
  true,
  0,
  1,
  -1,
  1.5,
  300,
  '',
  'a',
  '1',
  '-1',
  'true',
  'High',
  'a,b',
  [],
  [1],
  [300],
  ['a'],
  ['a', 1],
  [null],
  [{ lives: 1 }],
  {},
  { a: 1 },
  { a: 'b' },
  { 1: 1 },
  { High: 1 },
  { lives: 1 },
  { lives: 1.5 },
  { lives: null },
  { lives: 1, a: 1 },
  { lives: 1, a: 'b' },
  { breed: 'b' },
  { kind: 'b', age: null },
  { age: 1 },
  { breed: null, age: null },
  { type: 'cat', lives: 1 },
  { type: 'dog', breed: 'b' },
  { type: 'cat', breed: 'b' },
  { type: 'fish' },
  { type: 'cat', data: { lives: 1 } },
  { type: 'cat', data: {} },
  { children: [{ children: [] }] },
  { children: [{}] },
  { password: 'p' },
  { password: 'p', id: 'x', note: 'n' },
  { password: 'p', hash: 'x' },
  { password: 'p', title: 1 },
  { x: null },
  { x: 1 },
  { x: '1' },
  { x: 'High' },
  { x: ['a'] },
  { x: { lives: 1 } },
];

const types: Record<string, any> = {
  String,
  Number,
  Boolean,
  BigInt,
  't.int': t.int,
  't.int64': t.int64,
  't.uint64': t.uint64,
  'bytes in an array': t.bytes('array'),
  'a unix date': t.date('unix'),
  'an enum': t.enum(Level),
  'a nullable enum': t.nullable(t.enum(Level, { as: 'value' })),
  'an enum with a fallback': t.enum(Level, { fallback: Level.Low }),
  'an array': [t.nullable(Number)],
  'a set': t.set(Cat),
  'a tuple': t.tuple(String, Number),
  'a record': t.record(Number),
  'a map with number keys': t.map(t.int, Number),
  'a map with enum keys': t.map(t.enum(Level), Number),
  'a delimited list': t.delimited(String),
  't.json': t.json,
  't.raw': t.raw,
  't.custom': t.custom(t.int, { encode: Number, decode: String }),
  't.oneOf': t.oneOf(String, [Number], Cat, Dog),
  'a nullable t.oneOf': t.nullable(t.oneOf(String, Number)),
  'a union': t.union('type', { cat: Cat, dog: Dog }),
  'a union with content': t.union('type', { cat: Cat }, { content: 'data' }),
  'a union with a fallback': t.union('type', { cat: Cat }, { fallback: Stray }),
  't.generic': t.generic(holder(Field()), { x: Cat }),
  'a class with an alias': Dog,
  'a recursive class': Tree,
  'a nullable recursive class': t.nullable(Tree),
  'a class with one-way fields': Account,
  'a class that rejects unknown keys': Strict,
  'a nullable class in a field': holder(Nullable(Cat)),
  'a nullable enum in a field': holder(Nullable(), Enum(Level)),
  'an optional field': holder(Optional(), Field(Number)),
  '@OmitZero': holder(Nullable(Number), OmitZero()),
  '@AsString': holder(AsString()),
  'null as empty': holder(Nullable([String], { empty: true })),
  'an embedded class': holder(Embedded(Dog)),
  'a nullable embedded class': holder(Embedded(Dog), Nullable()),
  '@Rest': decorate(class {}, { lives: Field(t.int), rest: [Rest(), Field(t.record(Number))] }),
};

for (const [name, type] of Object.entries(types)) {
  test(`the schemas of ${name} agree with reading and writing`, () => {
    const results = inputs.map((input) => serializer.safeFromJSON(type, input));
    assert.ok(results.some(({ ok }) => ok));
    for (const target of targets) {
      const accepts = validator(type, { direction: 'input', target });
      const describes = validator(type, { target });
      // OpenAPI 3.0 has no words for the keys of a map or the places of a tuple.
      const exact = target !== 'openapi-3.0' || !/map|tuple/.test(name);
      for (const [index, result] of results.entries()) {
        const label = `${target}: ${JSON.stringify(inputs[index])}`;
        if (result.ok || exact) assert.equal(accepts(inputs[index]), result.ok, label);
        if (result.ok) assert.ok(describes(serializer.toJSON(result.value, { type })), label);
      }
    }
  });
}

test('an embedded object with no key in one direction adds nothing to that schema', () => {
  const type = holder(Embedded(holder(Field(Number), ReadOnly())), Optional());
  const { properties, allOf } = serializer.schema(type, { direction: 'input' });
  assert.deepEqual([properties, allOf], [{}, undefined]);
});

test('each direction and profile shows only what travels in it', () => {
  const shape = (options) => {
    const { properties, required }: any = serializer.schema(Account, options);
    return [Object.keys(properties), required];
  };
  assert.deepEqual(shape({}), [
    ['id', 'note', 'title'],
    ['id', 'title'],
  ]);
  assert.deepEqual(shape({ direction: 'input' }), [['password', 'note', 'title'], ['password']]);
  assert.deepEqual(shape({ direction: 'input', partial: true }), [['password', 'note', 'title'], undefined]);
  assert.deepEqual(shape({ profile: 'admin' }), [
    ['id', 'hash', 'note', 'title'],
    ['id', 'hash', 'title'],
  ]);
  assert.doesNotMatch(JSON.stringify(serializer.schema(Strict, { direction: 'input' })), /hash/);
});

test('a class is inlined when used once, and defined under its name when shared', () => {
  @Serializable({ name: 'Feline' })
  class Named extends Cat {}
  assert.equal(serializer.schema([Cat]).$defs, undefined);
  const Pair = decorate(class {}, { a: Field(Named), b: Field([Named]) });
  const { properties, $defs }: any = serializer.schema(Pair);
  assert.deepEqual(
    [properties.a, properties.b.items, Object.keys($defs)],
    [{ $ref: '#/$defs/Feline' }, { $ref: '#/$defs/Feline' }, ['Feline']],
  );
});

test('each target has its own dialect', () => {
  const Holder = holder(Nullable(String), Field({ description: 'A note', example: 'hi', deprecated: true }));
  const [latest, draft7, openapi] = targets.map((target): any => serializer.schema(Holder, { target }));
  assert.deepEqual(
    [latest.$schema, draft7.$schema, openapi.$schema],
    ['https://json-schema.org/draft/2020-12/schema', 'http://json-schema.org/draft-07/schema#', undefined],
  );
  assert.deepEqual(serializer.schema(Holder), latest);
  assert.deepEqual(latest.properties.x, {
    type: ['string', 'null'],
    description: 'A note',
    examples: ['hi'],
    deprecated: true,
  });
  assert.deepEqual(openapi.properties.x, {
    type: 'string',
    nullable: true,
    description: 'A note',
    example: 'hi',
    deprecated: true,
  });
});

test('dates say their format', () => {
  assert.deepEqual(
    [Date, t.date('date')].map((type) => serializer.schema(type).format),
    ['date-time', 'date'],
  );
});

test('a schema is plain data that the caller may change', () => {
  const type = t.tuple(types['a union'], Tree, t.enum(Level), Date, t.int64);
  const schema = serializer.schema(type);
  const copy = JSON.parse(JSON.stringify(schema));
  assert.deepEqual(schema, copy);
  (function empty(node: any) {
    for (const key of typeof node === 'object' && node ? Object.keys(node) : []) {
      empty(node[key]);
      delete node[key];
    }
  })(schema);
  assert.deepEqual(serializer.schema(type), copy);
});

test('bytes say their encoding', () => {
  assert.equal(serializer.schema(t.bytes()).contentEncoding, 'base64');
  assert.equal(serializer.schema(t.bytes(), { target: 'openapi-3.0' }).format, 'byte');
});

test('the bounds of a decimal or a long integer are valid, and hold for a number', () => {
  for (const type of [t.decimal(), t.int64, t.uint64] as any[]) {
    const Bounded = holder(Field(type), Check({ minimum: 5, maximum: 9 }));
    for (const target of targets) {
      const accepts = validator(Bounded, { direction: 'input', target });
      assert.deepEqual(
        [4, 5, '7', 10].map((x) => accepts({ x })),
        [false, true, true, false],
      );
    }
  }
});

test('a hierarchy has a discriminator only where its members have names to map to', () => {
  @Serializable({ tag: 'kind' })
  class Shape {}
  @Subtype('dot')
  class Dot extends Shape {}
  @Subtype('box')
  class Box extends Shape {}
  for (const target of targets) {
    const accepts = validator(Shape, { target });
    assert.deepEqual(
      [new Dot(), new Box(), { kind: 'x' }].map((each) => accepts(serializer.toJSON(each))),
      [true, true, false],
    );
  }
  assert.deepEqual(serializer.schema(Shape, { refPrefix: '#/' }).discriminator, {
    propertyName: 'kind',
    mapping: { dot: '#/Dot', box: '#/Box' },
  });
});

const defaultsOf = (type, options = {}) => {
  const { properties } = serializer.schema(type, { direction: 'input', ...options });
  const all = Object.entries<any>(properties as object).filter(([, schema]) => 'default' in schema);
  return Object.fromEntries(all.map(([key, schema]) => [key, schema.default]));
};

test('an initial value is the default of the input, as the wire spells it', () => {
  class Page {
    @Field(t.int) @Check({ maximum: 5000 }) limit = 1000;
    @JsonName('is_open') @Field(Boolean) open = false;
    @Enum(Level) level = Level.High;
    @Field(Number) @AsString() offset = 0;
    @Field(t.int64) after = 2n ** 60n;
    @Nullable(String) cursor: string | null = null;
    @Field([String]) sort = ['id'];
    @Field([Cat]) cats: Cat[] = [];
  }
  const defaults = {
    limit: 1000,
    is_open: false,
    level: 'High',
    offset: '0',
    after: '1152921504606846976',
    cursor: null,
    sort: ['id'],
    cats: [],
  };
  for (const target of targets) {
    assert.deepEqual(defaultsOf(Page, { target }), defaults);
    assert.ok(validator(Page, { direction: 'input', target })(defaults));
  }
  assert.deepEqual(serializer.fromJSON(Page, defaults), new Page());
  assert.deepEqual(
    [defaultsOf(Page, { partial: true }), defaultsOf(Page, { direction: 'output' })],
    [{}, {}],
  );
});

test('no default shows a secret, or a value that an absent key may not give', () => {
  let count = 0;
  class Key {
    @Field(String) pin = 'secret';
  }
  class Size {
    @Field(Number) width = 1;
  }
  class Settings {
    @WriteOnly() @Field(String) password = 'secret';
    @WriteOnly() @Field(Key) key!: Key;
    @Field(Number) serial = count++;
    @Field(Number) now = Date.now();
    @Field(Date) at = new Date();
    @Field(Cat) cat = new Cat();
    @Field(String) @Convert({ decode: (text: string) => `${text}!` }) shout = 'a';
    @JsonName('name', { aliases: ['title'] }) @Field(String) name = 'a';
    @Optional() @Field(String) @Check({ minLength: 3 }) short? = '';
    @Optional() @Embedded(Size) size?: Size;
  }
  assert.doesNotMatch(JSON.stringify(serializer.schema(Settings, { direction: 'input' })), /default|secret/);
});

test('a validator that fills in defaults takes the schema, which has none inside a choice', () => {
  class Page {
    @Field(Number) limit = 10;
  }
  const compile = (type) =>
    new Ajv({ useDefaults: true }).compile(
      serializer.schema(type, { direction: 'input', target: 'draft-07' }),
    );
  const data = [{}];
  assert.ok(compile([Page])(data));
  assert.deepEqual(data, [{ limit: 10 }]);
  assert.ok(compile(t.union('type', { page: Page }))({ type: 'page' }));
  assert.ok(compile(holder(Nullable(Page)))({ x: {} }));
  assert.ok(compile(t.record(t.oneOf(String, [Page])))({ x: [{}] }));
  assert.ok(compile(decorate(class {}, { a: Field(Page), b: Nullable(Page) }))({ a: {}, b: {} }));
});

test('two classes of one name are two definitions', () => {
  const [First, Second] = [String, Number].map((type) => decorate(class Row {}, { x: Field(type) }));
  const { $defs }: any = serializer.schema(t.tuple(First, Second, First, Second));
  assert.deepEqual(
    Object.values<any>($defs).map(({ properties }) => properties.x.type),
    ['string', 'number'],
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
