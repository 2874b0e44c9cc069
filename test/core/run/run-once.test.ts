// A user's constructor, setter, getter or step runs once for each value.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Convert,
  decorate,
  Embedded,
  Field,
  JsonString,
  Optional,
  type Plugin,
  RawJson,
  Rest,
  Serializable,
  Serializer,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { decodeError, encodeError, faultsOf, readFaults, writeFaults } from '../../support/issues';
import { make } from '../../support/values';

/** A plugin whose rule refuses the name "bad", in its own time. */
const slowRule = (type, onAsk = () => {}, onAnswer = () => {}): Plugin => ({
  name: 'slow',
  check: (checked) =>
    checked !== type
      ? undefined
      : async (instance: any) => {
          onAsk();
          await new Promise((resolve) => setImmediate(resolve));
          onAnswer();
          const message = `${instance.name} is taken`;
          return instance.name.startsWith('bad') ? [{ property: 'name', constraint: 'free', message }] : [];
        },
});

const refusal = (promise: Promise<unknown>) =>
  promise.then(
    () => assert.fail('accepted'),
    (error) => error,
  );

test('a step runs once beside a long integer, raw text and an asynchronous objection', async () => {
  let steps = 0;
  let made = 0;
  const count = (name) => {
    steps++;
    return name;
  };
  class Event {
    @Field(String) @Convert({ decode: count }) name!: string;
    @Field(t.int64) id!: bigint;
    @Field(t.raw) body!: RawJson;
    @JsonString(t.raw) inner!: RawJson;
    constructor() {
      made++;
    }
  }
  const api = new Serializer({ plugins: [slowRule(Event)] });
  api.for(Event);
  const text = (name) => `{"name":"${name}","id":9007199254740993,"body":[1.50 ],"inner":"2.0"}`;
  made = 0;
  const event = await api.parseAsync(Event, text('ok'));
  assert.deepEqual([event.id, event.body.text, event.inner.text], [9007199254740993n, '[1.50 ]', '2.0']);
  assert.deepEqual(faultsOf(await refusal(api.parseAsync(Event, text('bad')))), ['validation at name']);
  assert.deepEqual({ steps, made }, { steps: 2, made: 2 });
});

test('raw text is that of its own place, among equal values that are spelled otherwise', () => {
  class Prices {
    @Field(t.raw) a!: RawJson;
    @Field(t.raw) b!: RawJson;
    @Field([t.raw]) list!: RawJson[];
    @Field(t.record(t.raw)) map!: Record<string, RawJson>;
  }
  const text = '{"a":1.50,"b":1.5,"list":[1.5e0,"\\u0061","a",{ },1.500],"map":{"x":15e-1,"y":1.5}}';
  const prices = serializer.parse(Prices, `{"a":{"x":[7]},${text.slice(1)}`, { unknownKeys: 'reject' });
  assert.equal(serializer.stringify(prices), text);
});

test('each asynchronous fault lands on its own object, and quotes no other secret', async () => {
  class Lead {
    @WriteOnly() @Field(String) name!: string;
  }
  @Serializable<Team>({ create: ({ lead }) => make(Team, { lead }) })
  class Team {
    @Field(Lead) lead!: Lead;
  }
  const passing: Plugin = { name: 'passing', check: () => () => [] };
  const api = new Serializer({ plugins: [passing, slowRule(Lead)] });
  const teams = ['bad-one', 'fine', 'bad-two'].map((name) => ({ lead: { name } }));
  const error = await refusal(api.fromJSONAsync([Team], teams));
  assert.deepEqual(faultsOf(error), ['validation at 0.lead.name', 'validation at 2.lead.name']);
  assert.doesNotMatch(error.message, /bad-/);
});

test('asynchronous faults stand among the others in the order of the input, under every container', async () => {
  class User {
    @Field(String) name!: string;
  }
  const pair = {
    kindAt(site) {
      const item = site.resolve(User);
      const decode = (data, run) => {
        run.enter(data);
        const value = item.decode(data.left, run);
        run.depth--;
        return value;
      };
      return {
        name: 'pair',
        label: 'pair',
        wire: 'object',
        decode,
        encode: item.encode,
        schema: () => ({}),
      } as const;
    },
  };
  const Holder = decorate(class {}, {
    map: Field(t.map(String, User)),
    count: Field(Number),
    text: JsonString([User]),
    tagged: Field(t.union('type', { user: User }, { content: 'data' })),
    pair: Field(pair),
  });
  const bad = { name: 'bad' };
  const data = {
    map: { a: bad },
    count: 'x',
    text: '[{"name":"ok"},{"name":"bad"}]',
    tagged: { type: 'user', data: bad },
    pair: { left: bad },
  };
  const error = await refusal(new Serializer({ plugins: [slowRule(User)] }).fromJSONAsync(Holder, data));
  assert.deepEqual(faultsOf(error), [
    'validation at map.a.name',
    'type at count',
    'validation at text.1.name',
    'validation at tagged.data.name',
    'validation at pair.left.name',
  ]);
});

test('few asynchronous rules are under way at once, and none starts past maxIssues', async () => {
  class User {
    @Field(String) name!: string;
  }
  const seen = { asked: 0, open: 0, most: 0 };
  const onAsk = () => {
    seen.asked++;
    seen.most = Math.max(seen.most, ++seen.open);
  };
  const api = new Serializer({ plugins: [slowRule(User, onAsk, () => seen.open--)] });
  const users = (name) => Array.from({ length: 3000 }, () => ({ name }));
  assert.equal((await api.fromJSONAsync([User], users('ok'))).length, 3000);
  assert.deepEqual(seen, { asked: 3000, open: 0, most: 64 });

  seen.asked = 0;
  const { issues } = await refusal(api.fromJSONAsync([User], users('bad')));
  assert.deepEqual([issues.length, issues[99].path, issues[100].code], [101, [99, 'name'], 'limit']);
  assert.ok(seen.asked < 200, `${seen.asked} were asked`);
});

test('a setter or a constructor that throws has run once, and so have the others', () => {
  const calls: string[] = [];
  class Gauge {
    @Field(Number) set low(_: number) {
      calls.push('low');
    }
    @Field(Number) set mid(_: number) {
      calls.push('mid');
      throw new Error('no');
    }
    @Field(Number) set high(_: number) {
      calls.push('high');
    }
  }
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Gauge, { low: 1, mid: 2, high: 3 })),
    ['custom at mid'],
  );
  assert.deepEqual(calls, ['low', 'mid', 'high']);

  let made = 0;
  class Once {
    @Field(Number) id = 0;
    constructor() {
      if (made++) throw new Error('only one');
    }
  }
  assert.equal(decodeError(() => serializer.fromJSON(Once, {})).issues[0].message, 'only one');
  assert.equal(made, 2);
});

test('a getter runs once, whatever stands beside it', () => {
  let calls = 0;
  @Serializable({ fields: 'all' })
  class Inner {
    @Field(Number) size = 1;
  }
  @Serializable({ fields: 'all' })
  class Report {
    @Rest() rest: Record<string, unknown> = {};
    @Embedded(Inner) inner: object = new Inner();
    @Field(Number) get total(): number {
      return ++calls;
    }
  }
  const reports = [
    {},
    { rest: { at: new Date(0) } },
    { extra: 1 },
    { inner: { size: 2 } },
    { inner: make(Inner, { more: 1 }) },
  ];
  const plain = {
    get total() {
      return ++calls;
    },
  };
  // Resolving a class takes one look at a new instance.
  serializer.for(Report, { direction: 'output' });
  for (const value of [...reports.map((properties) => make(Report, properties)), plain, [plain]]) {
    for (const call of ['toJSON', 'stringify']) {
      calls = 0;
      serializer[call](value);
      assert.equal(calls, 1);
    }
  }
});

test('a getter that throws has run once', () => {
  let calls = 0;
  class Broken {
    @Field(Number) get total(): number {
      calls++;
      throw new Error('not loaded');
    }
  }
  serializer.for(Broken, { direction: 'output' });
  calls = 0;
  for (const call of ['toJSON', 'stringify'])
    assert.deepEqual(
      writeFaults(() => serializer[call](new Broken())),
      ['custom at total'],
    );
  assert.equal(calls, 2);
});

test('a cycle that closes late costs one write', () => {
  let writes = 0;
  class Row {
    @Field(Number) get id(): number {
      return ++writes;
    }
  }
  class Table {
    @Field([Row]) rows = Array.from({ length: 50 }, () => new Row());
    @Optional() @Field(() => Table) self?: unknown;
  }
  const table = new Table();
  table.self = table;
  serializer.for(Table, { direction: 'output' });
  for (const call of ['toJSON', 'stringify']) {
    writes = 0;
    assert.deepEqual(faultsOf(encodeError(() => serializer[call](table))), ['cycle at self']);
    assert.equal(writes, 50);
  }
});

test('an object that shows a part of itself under another class is no cycle', () => {
  class Summary {
    @Field([String]) tags!: string[];
  }
  class Post {
    @Field([String]) tags = ['a'];
    @Field(Summary) get summary(): Summary {
      return this;
    }
  }
  assert.equal(serializer.stringify(new Post()), '{"tags":["a"],"summary":{"tags":["a"]}}');
});

test('a class of many fields nests as deep as any', () => {
  class Wide {}
  const names = Array.from({ length: 250 }, (_, index) => `f${index}`);
  decorate(Wide, {
    ...Object.fromEntries(names.map((name) => [name, Field(Number)])),
    next: [Field(Wide), Optional()],
  });
  const fields = Object.fromEntries(names.map((name) => [name, 1]));
  let data: object = fields;
  for (let depth = 1; depth < 499; depth++) data = { ...fields, next: data };
  const text = JSON.stringify(data);
  assert.equal(serializer.stringify(serializer.parse(Wide, text)), text);
  assert.equal(JSON.stringify(serializer.toJSON(serializer.fromJSON(Wide, data))), text);
});

test('a decimal keeps its own spelling through beforeRead, but for the zeros of a short one that is moved', () => {
  @Serializable({ beforeRead: ({ old, ...data }) => ({ moved: old, ...data }) })
  class Rate {
    @Field(t.decimal()) a!: string;
    @Field(t.decimal()) b!: string;
    @Field(t.decimal()) moved!: string;
  }
  const rates = serializer.parse(
    [Rate],
    '[{"a":0.1,"b":0.10000000000000000001,"old":2.50},{"a":0.100,"b":0.1,"old":2.5}]',
  );
  assert.deepEqual(
    rates.map(({ a, b, moved }) => [a, b, moved]),
    [
      ['0.1', '0.10000000000000000001', '2.5'],
      ['0.100', '0.1', '2.5'],
    ],
  );
});
