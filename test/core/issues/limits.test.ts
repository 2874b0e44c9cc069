import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  DecodeError,
  Field,
  JsonString,
  Optional,
  Rest,
  Serializable,
  Serializer,
  serializer,
  t,
} from 'tagwire';
import { readArray, readLines } from 'tagwire/stream';
import { decodeError, encodeError, faultsOf } from '../../support/issues';

const branch = t.union('kind', { tree: () => Tree });

@Serializable({ fields: 'all' })
class Tree {
  @Optional() @Field(() => Tree) child?: object;
  @Optional() @Field(branch) branch?: object;
  @Optional() @Field(t.oneOf(Number, [() => Tree])) list?: unknown;
  @Optional() @Field(t.map(String, () => Tree)) byName?: unknown;
  @Optional() @Field(t.json) free?: unknown;
  @Optional() @Field(t.raw) raw?: unknown;
  @Optional() @JsonString(t.json) packed?: unknown;
  @Optional() @Field(String) text?: string;
  @Optional() @Field(BigInt) big?: bigint;
  @Optional() @Field(t.map(BigInt, String)) byId?: unknown;
  @Optional() @Field([Number]) numbers?: number[];
  @Optional() @Field(t.record(Number)) scores?: unknown;
  @Optional() @Field(t.delimited(Number)) joined?: unknown;
  loose = [];
}

class Open {
  @Rest() rest = {};
}

async function first(items) {
  for await (const item of items) return item;
}

type Way = (using: Serializer, type, text: string) => unknown;

const textWays: Record<string, Way> = {
  parse: (using, type, text) => using.parse(type, text),
  'parse of bytes': (using, type, text) => using.parse(type, Buffer.from(text)),
  parseAsync: (using, type, text) => using.parseAsync(type, text),
  'the exact reader': ({ limits }, type, text) =>
    new Serializer({ limits, duplicateKeys: 'reject' }).parse(type, text),
  readArray: (using, type, text) => first(readArray(using, type, ['[', text, ']'])),
  readLines: (using, type, text) => first(readLines(using, type, [text, '\n'])),
};
const allWays: Record<string, Way> = {
  ...textWays,
  fromJSON: (using, type, text) => using.fromJSON(type, JSON.parse(text)),
  patch: (using, type, text) => using.patch(new type(), JSON.parse(text)),
};

/** Asserts that an action ends in one `limit` issue, which names the option. Gives all the issues. */
async function assertLimit(limit: string, action: () => unknown, way = ''): Promise<any> {
  const error = await (async () => action())().then(
    () => assert.fail(`${way} passed ${limit}`),
    (thrown) => thrown,
  );
  assert.ok(error instanceof DecodeError, `${way} threw ${error}`);
  const limits = error.issues.filter(({ code }) => code === 'limit');
  assert.equal(limits.length, 1, `${way} gave ${error.message.slice(0, 200)}`);
  assert.match(limits[0].message, new RegExp(`limits\\.${limit}`));
  return error.issues;
}

async function assertBoundary(limit: string, ways, using: Serializer, type, within: string, beyond: string) {
  for (const [name, way] of Object.entries<Way>(ways)) {
    assert.ok((await way(using, type, within)) instanceof type, name);
    await assertLimit(limit, () => way(using, type, beyond), name);
  }
}

const nest = (open: string, close: string, count: number, core = '{}') =>
  open.repeat(count) + core + close.repeat(count);
const arrays = (depth: number) => nest('[', ']', depth, '');

it('has these limits by default', () => {
  assert.deepEqual(
    { ...serializer.limits },
    { maxDepth: 500, maxBytes: 64 * 2 ** 20, maxIssues: 100, maxDigits: 4096 },
  );
});

describe('maxDepth', () => {
  // Each gives a text that nests `depth` levels.
  const texts: Record<string, (depth: number) => string> = {
    classes: (depth) => nest('{"child":', '}', depth - 1),
    unions: (depth) => `{"branch":${nest('{"kind":"tree","branch":', '}', depth - 2, '{"kind":"tree"}')}}`,
    't.oneOf': (depth) =>
      nest('{"list":[', ']}', Math.floor((depth - 1) / 2), depth % 2 ? '{}' : '{"list":[]}'),
    maps: (depth) =>
      nest('{"byName":{"a":', '}}', Math.floor((depth - 1) / 2), depth % 2 ? '{}' : '{"byName":{}}'),
    't.json arrays': (depth) => `{"free":${arrays(depth - 1)}}`,
    't.json objects': (depth) => `{"free":${nest('{"a":', '}', depth - 2)}}`,
    't.raw': (depth) => `{"raw":${arrays(depth - 1)}}`,
    '@JsonString': (depth) => `{"child":{"packed":"${arrays(depth - 2)}"}}`,
    'an undecorated array': (depth) => `{"loose":${arrays(depth - 1)}}`,
    '@Rest': (depth) => `{"other":${arrays(depth - 1)}}`,
  };
  for (const [name, text] of Object.entries(texts)) {
    const type = name === '@Rest' ? Open : Tree;
    it(`allows 500 levels of ${name} and no more, on every way in`, () =>
      assertBoundary('maxDepth', allWays, serializer, type, text(500), text(501)));

    it(`stops 20,000 levels of ${name} before the stack does`, async () => {
      for (const [wayName, way] of Object.entries(allWays))
        await assertLimit('maxDepth', () => way(serializer, type, text(20_000)), wayName);
    });
  }

  it('stops brackets that never close', async () => {
    for (const [name, way] of Object.entries(textWays))
      await assertLimit('maxDepth', () => way(serializer, t.json, '['.repeat(100_000)), name);
  });

  it('counts the brackets of a query, and the objects of a parsed one', async () => {
    const key = (depth: number) => `child${'[child]'.repeat(depth - 2)}[text]`;
    assert.ok(serializer.fromQuery(Tree, `${key(500)}=a`).child);
    for (const depth of [501, 20_000]) {
      const queries = [
        `${key(depth)}=a`,
        { [key(depth)]: 'a' },
        `free${'[a]'.repeat(depth)}=1`,
        `packed=${arrays(depth)}`,
      ];
      for (const query of [
        ...queries,
        JSON.parse(texts.classes(depth)),
        { numbers: [], free: JSON.parse(arrays(depth)) },
      ])
        await assertLimit('maxDepth', () => serializer.fromQuery(Tree, query));
    }
  });

  it('is still a limit issue when it is raised past the stack', async () => {
    const deep = new Serializer({ limits: { maxDepth: 1e6 } });
    for (const [name, way] of Object.entries(allWays))
      await assertLimit('maxDepth', () => way(deep, Tree, texts.classes(50_000)), name);
  });

  it('holds on writing too', () => {
    const value = JSON.parse(arrays(20_000));
    for (const call of ['toJSON', 'stringify'])
      assert.equal(encodeError(() => serializer[call](value)).issues[0].code, 'limit');
  });

  it('ends input that contains itself', () => {
    const data: any = {};
    data.child = data;
    for (const read of [
      () => serializer.fromJSON(Tree, data),
      () => serializer.patch(new Tree(), data),
      () => serializer.fromQuery(Tree, data),
    ])
      assert.match(decodeError(read).issues[0].code, /^(cycle|limit)$/);
  });
});

describe('maxBytes', () => {
  const small = new Serializer({ limits: { maxBytes: 41 } });

  for (const key of ['text', 'free', 'raw', 'none']) {
    it(`counts the bytes of a text, with the bulk under "${key}"`, () => {
      const text = (more: string) => `{"${key}":"${'€'.repeat(10)}${key === 'raw' ? 'a' : ''}${more}"}`;
      return assertBoundary('maxBytes', textWays, small, Tree, text(''), text('a'));
    });
  }

  it('counts a query in each of its forms', async () => {
    const text = 'a'.repeat(42);
    for (const query of [`text=${text}`, new URLSearchParams({ text }), { text }, { numbers: [text] }])
      await assertLimit('maxBytes', () => small.fromQuery(Tree, query));
  });

  it('counts JSON text inside data', async () => {
    const data = { packed: `"${'a'.repeat(40)}"` };
    await assertLimit('maxBytes', () => small.fromJSON(Tree, data));
    await assertLimit('maxBytes', () => small.patch(new Tree(), data));
  });

  it('refuses more than 64 MiB by default', () =>
    assertLimit('maxBytes', () => serializer.parse(t.json, new Uint8Array(2 ** 26 + 1))));
});

describe('maxIssues', () => {
  const keys = (value) =>
    Object.fromEntries(Array.from({ length: 1000 }, (_, place) => [`k${place}`, value]));
  const faulty = {
    'an array': { numbers: Array(1000).fill('x') },
    'a record': { scores: keys('x') },
    'a map': { byName: keys({ text: {} }) },
    't.oneOf': { list: Array(1000).fill({ text: {} }) },
    't.delimited': { joined: 'x,'.repeat(1000) },
    'unknown keys': keys('x'),
  };
  const strict = new Serializer({ unknownKeys: 'reject' });
  const { 'the exact reader': _, ...ways } = allWays;
  ways.fromQuery = (using, type, text) => using.fromQuery(type, JSON.parse(text));

  for (const [name, data] of Object.entries(faulty)) {
    it(`lists 100 faults of ${name} and then the limit, on every way in`, async () => {
      for (const [wayName, way] of Object.entries(ways)) {
        const issues = await assertLimit('maxIssues', () => way(strict, Tree, JSON.stringify(data)), wayName);
        assert.deepEqual([issues.length, issues[100].code], [101, 'limit'], wayName);
      }
    });
  }

  it('counts duplicate keys', () =>
    assertLimit('maxIssues', () =>
      allWays['the exact reader'](serializer, t.json, `{${'"a":1,'.repeat(1000)}"a":1}`),
    ));

  it('looks at no item after the limit', () => {
    let looks = 0;
    const refused = t.custom(Number, { encode: Number, decode: () => assert.fail(`look ${++looks}`) });
    decodeError(() => serializer.fromJSON([[refused]], Array(100).fill(Array(100).fill(1))));
    assert.equal(looks, 101);
  });

  it('is no issue itself when the faults just fit', () => {
    const two = new Serializer({ limits: { maxIssues: 2 } });
    assert.deepEqual(faultsOf(decodeError(() => two.fromJSON([Number], ['a', 'b']))), [
      'type at 0',
      'type at 1',
    ]);
  });
});

describe('maxDigits', () => {
  const places: [string, (digits: string) => string, Record<string, Way>][] = [
    ['a bare integer', (digits) => `{"big":-${digits}}`, textWays],
    ['t.json', (digits) => `{"free":[${digits}]}`, textWays],
    ['t.raw', (digits) => `{"raw":[${digits}]}`, textWays],
    ['an undecorated array', (digits) => `{"loose":[${digits}]}`, textWays],
    ['a string', (digits) => `{"big":"${digits}"}`, allWays],
    ["a map's key", (digits) => `{"byId":{"${digits}":"a"}}`, allWays],
    ['@JsonString', (digits) => `{"packed":"${digits}"}`, allWays],
  ];
  for (const [name, text, ways] of places) {
    it(`allows 4096 digits in ${name} and no more`, () =>
      assertBoundary('maxDigits', ways, serializer, Tree, text('9'.repeat(4096)), text('9'.repeat(4097))));
  }

  it('stops a million digits, whatever the field', async () => {
    const digits = '9'.repeat(1e6);
    for (const type of [Number, t.int, t.int64, BigInt])
      await assertLimit('maxDigits', () => serializer.parse(type, digits));
    for (const key of ['big', 'numbers', 'joined'])
      await assertLimit('maxDigits', () => serializer.fromQuery(Tree, `${key}=${digits}`));
    await assertLimit('maxDigits', () => serializer.fromJSON(t.json, 10n ** 5000n));
  });
});
