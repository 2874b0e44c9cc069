// A secret is planted in each way of hiding a field, wrapped in each way of holding an object, and looked for in
// every output.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  Convert,
  copyFields,
  decorate,
  Embedded,
  Field,
  JsonString,
  Omit,
  Optional,
  Rest,
  Serializable,
  Subtype,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { writeArray, writeLines } from 'tagwire/stream';
import { holder, make } from '../support/values';

const SECRET = 'hunter2';
const SHOWN = 'Ida';

class Omitted {
  @Field(String) name = SHOWN;
  @Omit() hash = SECRET;
}
class Password {
  @Field(String) name = SHOWN;
  @WriteOnly() @Field(String) password = SECRET;
}
class Backed {
  _token = SECRET;
  @Field(String) name = SHOWN;
  @Omit() get token(): string {
    return this._token;
  }
}
class Copied {
  _token = SECRET;
  name = SHOWN;
}
copyFields(Copied, Backed, (property) => property !== 'token');
class Inherited extends Omitted {}
class Careless extends Omitted {
  toJSON() {
    return { ...this };
  }
}
@Serializable({ fields: 'decorated' })
class Undeclared {
  @Field(String) name = SHOWN;
  key = SECRET;
}
@Serializable({ tag: 'kind' })
class Base {
  @Field(String) name = SHOWN;
}
@Subtype('sub')
class Sub extends Base {
  @Omit() pin = SECRET;
}
/** A view that declares every property which some class hides. */
const View = decorate(
  class {},
  Object.fromEntries(
    ['name', 'hash', 'password', 'token', '_token', 'key', 'pin'].map((name) => [
      name,
      [Field(String), Optional()],
    ]),
  ),
);

class Box {
  constructor(readonly content: unknown) {}
  toJSON() {
    return { boxed: this.content };
  }
}

const classes = [Omitted, Password, Backed, Copied, Inherited, Careless, Undeclared, Sub];

const held = (value, ...decorators) => make(holder(...decorators), { x: value });
const typed: Record<string, (value: object, type) => unknown> = {
  bare: (value) => value,
  field: (value, type) => held(value, Field(type)),
  view: (value) => held(value, Field(View)),
  embedded: (value, type) => held(value, Embedded(type)),
  embeddedView: (value) => held(value, Embedded(View)),
  text: (value, type) => held(value, JsonString(type)),
  union: (value, type) => held(value, Field(t.union('type', { one: type }, { content: 'data' }))),
  oneOf: (value, type) => held(value, Field(t.oneOf(String, type))),
};
const wrappers: Record<string, (value: unknown) => unknown> = {
  array: (value) => [value],
  object: (value) => ({ value }),
  map: (value) => new Map([['key', value]]),
  set: (value) => new Set([value]),
  method: (value) => ({ toJSON: () => value }),
  hiddenMethod: (value) => Object.defineProperty({}, 'toJSON', { value: () => value }),
  arrayMethod: (value) => Object.assign([1], { toJSON: () => value }),
  valueClass: (value) => new Box(value),
  getter: (value) => ({
    get value() {
      return value;
    },
  }),
  undeclared: (value) => make(class {}, { value }),
  json: (value) => held(value, Field(t.json)),
  rest: (value) => held({ value }, Rest()),
  converted: (value) => held(1, Field(t.json), Convert({ encode: () => value })),
  custom: (value) => held(1, Field(t.custom(t.json, { encode: () => value as any, decode: () => 1 }))),
};

async function joinChunks(chunks: AsyncIterable<unknown>): Promise<string> {
  let text = '';
  for await (const chunk of chunks)
    text += typeof chunk === 'string' ? chunk : Buffer.from(chunk as Uint8Array);
  return text;
}

const outputs: ((value: unknown) => unknown)[] = [
  (value) => JSON.stringify(serializer.toJSON(value)),
  (value) => serializer.stringify(value),
  (value) => serializer.stringify(value, { indent: 2, cycles: 'omit' }),
  (value) => serializer.stringifyAsync([Promise.resolve(value)]),
  (value) => serializer.stringify(serializer.clone({ value })),
  (value) => joinChunks(writeArray(serializer, [value])),
  (value) => joinChunks(writeLines(serializer, [value])),
];

test('no output holds a hidden value, and each holds the shown one', async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...classes),
    fc.constantFrom(...Object.keys(typed)),
    fc.array(fc.constantFrom(...Object.keys(wrappers)), { maxLength: 3 }),
    async (type, place, ways) => {
      const value = ways.reduce((inner, way) => wrappers[way](inner), typed[place](new type(), type));
      for (const output of outputs) {
        const text = (await output(value)) as string;
        assert.ok(text.includes(SHOWN) && !text.includes(SECRET), text);
      }
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 400 });
});

test('no error about a write-only field holds its value', () => {
  const refuse = (value) => {
    throw new Error(`${value} is too weak`);
  };
  const refusing = [
    [Field(Number)],
    [Field([Number])],
    [Field(t.enum(['a']))],
    [Field(Date)],
    [Field(t.bytes('hex'))],
    [Field(t.union('kind', { a: Omitted }))],
    [Field(t.custom(t.json, { encode: refuse, decode: refuse }))],
    [Field(t.json), Convert({ decode: refuse })],
    [JsonString(Number)],
  ];
  for (const decorators of refusing) {
    const Holder = holder(...decorators, WriteOnly());
    for (const x of [SECRET, [SECRET], { kind: SECRET }, `"${SECRET}"`]) {
      for (const read of [
        () => serializer.fromJSON(Holder, { x }),
        () => serializer.parse(Holder, JSON.stringify({ x })),
        () => serializer.fromQuery(Holder, { x }),
        () => serializer.patch(new Holder(), { x }),
      ])
        assert.throws(
          read,
          (error: any) => !`${error.message} ${JSON.stringify(error.issues)}`.includes(SECRET),
        );
    }
  }
});

test('a call from inside a toJSON() keeps the profile of the call around it', () => {
  class Member {
    @Field(String) name = SHOWN;
    @Omit({ profile: 'public' }) @Field(String) email = SECRET;
    toJSON() {
      return serializer.toJSON(this);
    }
  }
  const bound = serializer.for(Member);
  const page = {
    toJSON: () => [
      new Member().toJSON(),
      JSON.parse(JSON.stringify(new Member())),
      bound.toJSON(new Member()),
    ],
  };
  assert.deepEqual(serializer.toJSON(page, { profile: 'public' }), Array(3).fill({ name: SHOWN }));
  assert.deepEqual(serializer.toJSON(page), Array(3).fill({ name: SHOWN, email: SECRET }));
});
