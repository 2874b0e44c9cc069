import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Field, JsonName, Optional, Rest, Serializer, serializer, t } from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { decodeError, encodeError, mistake, readFaults, writeFaults } from '../support/issues';
import { assertAgreement } from '../support/schemas';
import { holder, make, readX, rewritten, writeX } from '../support/values';

class Pod {
  @Field(String) image!: string;
}
class Service {
  @Field(t.int) port!: number;
}
class Deployment {
  @Field(t.int) replicas!: number;
}
class Custom {
  @Rest() all: Record<string, unknown> = {};
}
const resource = t.union('apiVersion', {
  v1: t.union('kind', { Pod, Service }),
  'apps/v1': t.union('kind', { Deployment }),
  'apps/v1beta1': t.union('kind', { Deployment }),
});
const manifests = [
  { apiVersion: 'v1', kind: 'Pod', image: 'nginx' },
  { apiVersion: 'v1', kind: 'Service', port: 80 },
  { apiVersion: 'apps/v1', kind: 'Deployment', replicas: 1 },
  { apiVersion: 'apps/v1beta1', kind: 'Deployment', replicas: 2 },
];

test('a member may be a union on another key', () => {
  const all = serializer.fromJSON([resource], manifests, { unknownKeys: 'reject' });
  assert.deepEqual(
    all.map((each) => each.constructor),
    [Pod, Service, Deployment, Deployment],
  );
  for (let round = 0; round < 2; round++)
    assert.equal(serializer.stringify(all, { type: [resource] }), JSON.stringify(manifests));
  assert.deepEqual(serializer.toJSON(manifests, { type: [resource] }), manifests);
  const bad = [
    { apiVersion: 'v2' },
    { apiVersion: 'v1' },
    { apiVersion: 'apps/v1', kind: 'Pod', image: 'a' },
  ];
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([resource], bad)),
    ['enum at 0.apiVersion', 'required at 1.kind', 'enum at 2.kind'],
  );
  assertAgreement(resource, manifests, bad);
  assertAgreement(resource, manifests, [{ ...manifests[0], port: 1 }], { unknownKeys: 'reject' });
});

test('a fallback at either level writes back both tags', () => {
  const open = t.union(
    'apiVersion',
    { v1: t.union('kind', { Pod }, { fallback: Custom }) },
    { fallback: Custom },
  );
  const data = [manifests[0], manifests[1], manifests[2]];
  assert.equal(
    serializer.stringify(serializer.fromJSON([open], data), { type: [open] }),
    JSON.stringify(data),
  );
  assertAgreement(open, data, [{ kind: 'Pod' }]);
});

test('a payload may be a union on the same key', () => {
  const type = t.union(
    'type',
    { pod: t.union('type', { pod: Pod, job: Pod, web: Service }) },
    { content: 'data' },
  );
  const data = [
    { type: 'pod', data: { type: 'pod', image: 'a' } },
    { type: 'pod', data: { type: 'job', image: 'a' } },
    { type: 'pod', data: { type: 'web', port: 1 } },
  ];
  assert.deepEqual(rewritten([type], data), data);
});

test('patch changes one tag of two, or the member', () => {
  const Holder = holder(Field(resource));
  const target = serializer.fromJSON(Holder, { x: manifests[3] });
  const { x } = target;
  serializer.patch(target, { x: { replicas: 1 } });
  assert.equal((writeX(Holder, x) as any).apiVersion, 'apps/v1beta1');
  assert.deepEqual(
    readFaults(() => serializer.patch(target, { x: { apiVersion: 'apps/v1', replicas: 'x' } })),
    ['type at x.replicas'],
  );
  assert.equal((writeX(Holder, x) as any).apiVersion, 'apps/v1beta1');
  serializer.patch(target, { x: { apiVersion: 'apps/v1' } });
  assert.deepEqual([target.x === x, writeX(Holder, x)], [true, manifests[2]]);
  assert.deepEqual(serializer.toJSON(serializer.patch(target, { x: manifests[0] })), { x: manifests[0] });
});

class Envelope<Data> {
  @Field(String) id!: string;
  @Field() data!: Data;
}
const event = t.union('type', {
  pod: t.generic(Envelope, { data: Pod }),
  service: t.generic(Envelope, { data: Service }),
});

test('a member may be generic, and keeps what it holds', () => {
  const data = [
    { type: 'service', id: 'a', data: { port: 80 } },
    { type: 'pod', id: 'b', data: { image: 'nginx' } },
  ];
  assert.deepEqual(rewritten([event], data), data);
  assertAgreement(event, data, [{ ...data[0], type: 'pod' }]);
  const made = make(Envelope, { id: 'a', data: make(Service, { port: 80 }) });
  assert.deepEqual(serializer.toJSON(made, { type: event }), data[0]);
  assert.deepEqual(
    serializer.toJSON(serializer.clone(serializer.fromJSON([event], data)), { type: [event] }),
    data,
  );
});

test('a generic member goes by what it holds now, or is refused', () => {
  const read: Envelope<unknown> = serializer.fromJSON(event, { type: 'pod', id: 'a', data: { image: 'x' } });
  read.data = make(Service, { port: 80 });
  assert.deepEqual(serializer.toJSON(read, { type: event }), {
    type: 'service',
    id: 'a',
    data: { port: 80 },
  });
  const vague = make(Envelope, { id: 'a', data: { port: 80 } });
  assert.match(
    encodeError(() => serializer.toJSON(vague, { type: event })).message,
    /give it a field for the tag/,
  );
});

test('an instance is written with the tag that it was read with', () => {
  const action = t.union('action', { labeled: Pod, unlabeled: Pod });
  const data = [
    { action: 'unlabeled', image: 'a' },
    { action: 'labeled', image: 'b' },
  ];
  const read = serializer.fromJSON([action], data);
  assert.deepEqual(read, [make(Pod, { image: 'a' }), make(Pod, { image: 'b' })]);
  assert.equal(serializer.stringify(read, { type: [action] }), JSON.stringify(data));
  assert.deepEqual(serializer.toJSON(serializer.clone(read), { type: [action] }), data);
  assert.deepEqual(serializer.toJSON(make(Pod, { image: 'b' }), { type: action }), data[1]);

  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  assert.deepEqual(api.toRecord(read, { profile: 'db', type: [action] }), data);
  const wrapped = t.union('action', { labeled: Pod, unlabeled: Pod }, { content: 'pod' });
  assert.deepEqual(rewritten(wrapped, { action: 'unlabeled', pod: { image: 'a' } }), {
    action: 'unlabeled',
    pod: { image: 'a' },
  });
});

test('tags may be numbers or booleans', () => {
  const op = t.union('op', { 0: Pod, '-1.5': Service }, { tags: 'number' });
  const result = t.union('ok', { true: Pod, false: Service }, { tags: 'boolean' });
  for (const [type, key, first, second] of [
    [op, 'op', 0, -1.5],
    [result, 'ok', true, false],
  ] as const) {
    const data = [
      { [key]: first, image: 'a' },
      { [key]: second, port: 1 },
    ];
    assert.deepEqual(rewritten([type], data), data);
    assertAgreement(type, data, [
      { [key]: `${first}`, image: 'a' },
      { [key]: second, image: 'a' },
    ]);
    assert.deepEqual(serializer.fromQuery(type, `${key}=${second}&port=1`), make(Service, { port: 1 }));
  }
  assert.deepEqual(
    readFaults(() => serializer.fromJSON([op], [{ op: 7 }, { op: '0' }])),
    ['enum at 0.op', 'type at 1.op'],
  );
});

test('in a row, a boolean tag is in the form of its driver, and a payload is a JSON column', () => {
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  const Flagged = holder(Field(Boolean), JsonName('ok', { profile: 'db' }));
  const pod = make(Pod, { image: 'a' });
  for (const [type, value, row] of [
    [t.union('ok', { false: Pod }, { tags: 'boolean' }), pod, { ok: 0, image: 'a' }],
    [t.union('ok', { true: Flagged }, { tags: 'boolean' }), make(Flagged, { x: true }), { ok: 1 }],
    [t.union('kind', { pod: Pod }, { content: 'data' }), pod, { kind: 'pod', data: '{"image":"a"}' }],
  ] as const) {
    assert.deepEqual(api.toRecord(value as object, { profile: 'db', type }), row);
    assert.deepEqual(api.fromRecord(type, row, { profile: 'db' }), value);
  }
});

test('default is the tag that is assumed when there is none', () => {
  const type = t.union('kind', { pod: Pod, service: Service }, { default: 'service' });
  assert.deepEqual(rewritten(type, { port: 1 }), { kind: 'service', port: 1 });
  assert.deepEqual(serializer.toJSON({ port: 1 }, { type }), { kind: 'service', port: 1 });
  assertAgreement(
    type,
    [{ port: 1 }, { kind: 'pod', image: 'a' }],
    [{ image: 'a' }, { kind: null, port: 1 }],
  );
  const target = make(holder(Field(type)), { x: make(Pod, { image: 'a' }) });
  assert.deepEqual(serializer.patch(target, { x: { image: 'b' } }).x, make(Pod, { image: 'b' }));
  const wrapped = t.union('v', { 1: Pod, 2: Service }, { tags: 'number', default: 1, content: 'body' });
  assertAgreement(wrapped, [{ body: { image: 'a' } }, { v: 2, body: { port: 1 } }], [{ body: { port: 1 } }]);
});

test('a wrong union is a DefinitionError with its remedy', () => {
  for (const [type, message] of [
    [t.union('a', { x: Pod }, { tags: 'number' }), /the tag "x" is no number/],
    [t.union('a', { yes: Pod }, { tags: 'boolean' }), /the tag "yes" is no boolean/],
    [t.union('a', { x: Pod }, { default: 'y' }), /the default "y" of t.union is not one of its tags/],
    [t.union('a', { x: t.union('a', { y: Pod }) }), /needs a tag of its own/],
    [t.union('a', { x: String }), /need a class/],
  ] as const)
    assert.match(
      mistake(() => serializer.for(type)),
      message,
    );
});

test('t.literal takes exactly its value', () => {
  for (const [value, other] of [
    ['a', 'b'],
    [1, 2],
    [false, true],
    [null, 0],
  ] as const) {
    const Holder = holder(Field(t.literal(value)));
    const code = value === null ? 'type' : 'enum';
    assert.deepEqual([readX(Holder, value), writeX(Holder, value)], [value, value]);
    assert.deepEqual(
      readFaults(() => readX(Holder, other)),
      [`${code} at x`],
    );
    assert.deepEqual(
      writeFaults(() => writeX(Holder, other)),
      [`${code} at x`],
    );
    assertAgreement(Holder, [{ x: value }], [{ x: other }, { x: `${value}.` }, { x: {} }, {}]);
    if (value !== null) assert.equal(serializer.fromQuery(Holder, `x=${value}`).x, value);
  }
  assert.match(
    mistake(() => serializer.for(t.literal(Number.NaN))),
    /t.literal takes a string/,
  );
});

test('t.oneOf names all of its literals when none fits', () => {
  const size = t.oneOf(t.literal('s'), t.literal('m'), t.literal(0), t.literal(null));
  assertAgreement(size, ['s', 'm', 0, null], ['l', 1, true]);
  const [issue] = decodeError(() => serializer.fromJSON(size, 'l')).issues;
  assert.deepEqual([issue.code, issue.message], ['enum', 'expected "s" | "m" | 0 | null, got "l"']);
});

test('a literal tells classes apart in t.oneOf', () => {
  class Done {
    @Field(t.literal(true)) ok!: true;
    @Field(String) text!: string;
  }
  class Failed {
    @Field(t.literal(false)) ok!: false;
    @Field(String) text!: string;
  }
  class Spelled {
    @Field(t.literal('false')) ok!: 'false';
  }
  const reply = t.oneOf(Done, Failed, Spelled);
  const data = [
    { ok: false, text: 'a' },
    { ok: true, text: 'b' },
    { ok: 'false', text: 'c' },
  ];
  assert.deepEqual(
    serializer.fromJSON([reply], data).map((each) => each.constructor),
    [Failed, Done, Spelled],
  );
  assert.deepEqual(serializer.toJSON(data.slice(0, 2), { type: [reply] }), data.slice(0, 2));
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(reply, { ok: false })),
    ['required at text'],
  );
  assert.ok(serializer.fromQuery(t.oneOf(Done, Failed), 'ok=false&text=a') instanceof Failed);
  assertAgreement(reply, data, [{ ok: 1, text: 'a' }, { text: 'a' }]);
  assert.match(
    mistake(() => serializer.for(t.oneOf(Done, class Again extends Done {}))),
    /cannot tell Done/,
  );
});

test('keys at the end of paths tell classes apart in t.oneOf', () => {
  class Article {
    @Field(String) @JsonName(['attributes', 'title']) title!: string;
  }
  class Photo {
    @Field(String) @JsonName(['attributes', 'src']) src!: string;
    @Field(String) @JsonName(['attributes', 'alt']) @Optional() alt?: string;
  }
  const data = [{ attributes: { src: 'a' } }, { attributes: { title: 'b' } }];
  assert.deepEqual(rewritten([t.oneOf(Article, Photo)], data), data);
});

test('t.oneOf writes a value with its own toJSON as that, not as an empty object', () => {
  class Id {
    toJSON() {
      return 'abc';
    }
  }
  assert.equal(serializer.toJSON(new Id(), { type: t.oneOf(String, Pod) }), 'abc');
  assert.equal(serializer.toJSON(new Id(), { type: t.oneOf(Pod, String) }), 'abc');
});
