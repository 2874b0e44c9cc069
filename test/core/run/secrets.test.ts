// A secret is planted in each way of hiding a field, wrapped in each way of holding an object, and looked for in
// every output.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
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
  TagwireError,
  t,
  WriteOnly,
} from 'tagwire';
import { writeArray, writeLines } from 'tagwire/stream';
import { Mixin } from 'ts-mixer';
import { joinChunks, read, written } from '../../support/calls';
import { holder, make } from '../../support/values';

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
class Grandchild extends Inherited {
  @WriteOnly() answer = SECRET;
}
@Serializable()
class Keys {
  @Omit() apiKey = SECRET;
}
class Mixed extends Mixin(Keys, Omitted) {}

class Private {
  @Field(String) name = SHOWN;
  protected salt = SECRET;
}
class Added extends Omitted {
  salt = SECRET;
}
class Assigned {
  @Field(String) name: string;
  constructor(row: object) {
    this.name = SHOWN;
    Object.assign(this, row);
  }
}
class Parameter {
  @Field(String) name = SHOWN;
  constructor(readonly salt: string) {}
}
class Salted {
  salt = SECRET;
}
class MixedPrivate extends Mixin(Salted, Omitted) {}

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

/** These hide a field, and have no `toJSON` of their own. */
const guarded = [Omitted, Password, Backed, Inherited, Sub, Grandchild, Mixed];
const classes = [...guarded, Copied, Careless, Undeclared];
/** These hold the secret in a property that nothing declares. */
const undeclared = [
  new Private(),
  new Added(),
  new Assigned({ salt: SECRET }),
  new Parameter(SECRET),
  new MixedPrivate(),
];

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

const outputs: ((value: unknown) => unknown)[] = [
  (value) => JSON.stringify(serializer.toJSON(value)),
  (value) => serializer.stringify(value),
  (value) => serializer.stringify(value, { indent: 2, cycles: 'omit' }),
  (value) => serializer.stringifyAsync([Promise.resolve(value)]),
  async (value) => JSON.stringify(await serializer.toJSONAsync({ value: Promise.resolve(value) })),
  (value) => serializer.stringify(serializer.clone({ value })),
  (value) => joinChunks(writeArray(serializer, [value])),
  (value) => joinChunks(writeLines(serializer, [value])),
];

/** Checks each of some instances, in each place and under up to three wrappers. */
function forEachHolding(
  instances: object[],
  check: (value: unknown, place: string) => Promise<void>,
  holders = Object.keys(wrappers),
) {
  const property = fc.asyncProperty(
    fc.constantFrom(...instances),
    fc.constantFrom(...Object.keys(typed)),
    fc.array(fc.constantFrom(...holders), { maxLength: 3 }),
    (instance, place, ways) =>
      check(
        ways.reduce((inner, way) => wrappers[way](inner), typed[place](instance, instance.constructor)),
        place,
      ),
  );
  return fc.assert(property, { seed: 7, numRuns: 400 });
}

/** The text that a call gives, or all that its error shows. */
async function outcomeOf(call: () => unknown): Promise<string> {
  try {
    return `${await call()}`;
  } catch (error) {
    assert.ok(error instanceof TagwireError, error);
    return `refused: ${inspect(error, { depth: null })}`;
  }
}

/** A query refuses some values that JSON takes. */
const asQuery = (value: unknown) => outcomeOf(() => serializer.toQuery({ value }));

const instancesOf = (types: (new () => object)[]) => types.map((type) => new type());

test('no output holds a hidden value, and each holds the shown one', () =>
  forEachHolding(instancesOf(classes), async (value) => {
    for (const output of outputs) {
      const text = (await output(value)) as string;
      assert.ok(text.includes(SHOWN) && !text.includes(SECRET), text);
    }
    const query = await asQuery(value);
    assert.ok(new RegExp(`${SHOWN}|^refused`).test(query) && !query.includes(SECRET), query);
  }));

test('a value that nothing declares is refused, or cut by a view, and no output or error holds it', () =>
  forEachHolding(undeclared, async (value, place) => {
    for (const output of [...outputs, asQuery]) {
      const text = await outcomeOf(() => output(value));
      assert.ok(!text.includes(SECRET), text);
      assert.match(text, /view/i.test(place) ? new RegExp(`${SHOWN}|^refused`) : /^refused/);
    }
  }));

// `JSON.stringify` does not ask the result of a `toJSON()` for a `toJSON()` of its own.
const withoutMethods = Object.keys(wrappers).filter((way) => !/method/i.test(way));

test('neither JSON.stringify nor inspect shows a hidden value', () =>
  forEachHolding(
    instancesOf(guarded),
    async (value) => {
      const texts = [
        await outcomeOf(() => JSON.stringify(value)),
        inspect(value, { depth: null, getters: true }),
      ];
      assert.ok(!texts.join().includes(SECRET), texts.join());
    },
    withoutMethods,
  ));

test('input sets nothing that is hidden, or that nothing declares', async () => {
  const FORGED = 'forged';
  const keys = [
    'hash',
    'token',
    '_token',
    'key',
    'pin',
    'apiKey',
    'salt',
    'other',
    'constructor',
    '__proto__',
  ];
  const refused = undeclared.map((instance) => instance.constructor as any);
  const places: ((type, data: object) => [type: unknown, data: object])[] = [
    (type, data) => [type, data],
    (type, x) => [holder(Field(type)), { x }],
    (type, data) => [holder(Field([type])), { x: [data] }],
    (type, data) => [holder(Field(t.record(type))), { x: { a: data } }],
    (type, data) => [holder(Embedded(type)), data],
    (type, data) => [holder(JsonString(type)), { x: JSON.stringify(data) }],
    (type, x) => [holder(Field(t.oneOf(Number, type))), { x }],
    (type, data) => [
      holder(Field(t.union('type', { one: type }, { content: 'data' }))),
      { x: { type: 'one', data } },
    ],
  ];
  const inputs: ((type, data) => unknown)[] = [
    (type, data) => read(type, data),
    (type, data) => read(type, data, { partial: true }),
    (type, data) => serializer.fromQuery(type, data),
    (type, data) => serializer.patch(new type(), data),
  ];
  // A structured clone has no class, so it shows its hidden fields too.
  const everything = (value) => inspect(structuredClone(value), { depth: null });
  const property = fc.asyncProperty(
    fc.constantFrom(...classes, ...refused),
    fc.constantFrom(...places),
    fc.constantFrom(...inputs),
    fc.subarray(keys, { minLength: 1 }),
    async (type, place, input, sent) => {
      const data = { ...Object.fromEntries(sent.map((key) => [key, FORGED])), kind: 'sub', name: 'Bo' };
      const text = await outcomeOf(async () => everything(await input(...place(type, data))));
      assert.ok(!text.includes(FORGED), text);
      assert.match(text, refused.includes(type) && type !== Assigned ? /^refused/ : /name: 'Bo'/);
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

test('so does one in a query, an asynchronous call or a string field', async () => {
  class Member {
    @Field(String) name = SHOWN;
    @Omit({ profile: 'public' }) @Field(String) email = SECRET;
  }
  class Card {
    constructor(readonly write: (member: Member) => unknown) {}
    toJSON() {
      return this.write(new Member());
    }
  }
  const options = { profile: 'public' };
  for (const write of [
    (member) => serializer.stringify(member),
    (member) => `${serializer.toQuery(member)}`,
    (member) => serializer.for(Member).stringify(member),
  ]) {
    const x = new Card(write);
    for (const value of [
      make(class {}, { x }),
      make(holder(Field(String)), { x }),
      make(holder(Field(t.json)), { x }),
    ]) {
      const text = `${JSON.stringify(await written(value, options))} ${serializer.toQuery(value, options)}`;
      assert.ok(text.includes(SHOWN) && !text.includes(SECRET), text);
    }
  }
  const later = new Card((member) => serializer.toJSONAsync(member));
  assert.deepEqual(await serializer.toJSONAsync([later], options), [{ name: SHOWN }]);
});
