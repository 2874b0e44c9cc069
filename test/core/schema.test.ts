import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Ajv } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020';
import {
  AsString,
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
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { holder } from '../support/values';

const targets = ['draft-2020-12', 'draft-07', 'openapi-3.0'] as const;
const ajvOptions = { strictTypes: false, strictTuples: false, validateFormats: false, keywords: ['example'] };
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
  title = '';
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
