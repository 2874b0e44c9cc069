// Where the plugin parts from class-transformer on purpose, and how it meets tagwire's own decorators.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import Ajv from 'ajv/dist/2020.js';
import { Exclude, Expose, instanceToPlain, Transform, Type } from 'class-transformer';
import { IsString, Min } from 'class-validator';
import { AsString, DateFormat, Embedded, Field, JsonName, Omit, Serializable, Serializer, t } from 'tagwire';
import { callOptionsFor, classTransformer } from 'tagwire/class-transformer';
import { classValidator } from 'tagwire/class-validator';
import { sqlProfile } from 'tagwire/sql';
import { decodeError, mistake, readFaults, writeFaults } from '../../support/issues.js';

const s = new Serializer({ plugins: [classTransformer()] });
const of = (type, fields = {}) => Object.assign(new type(), fields);

class Photo {
  @Expose() file!: string;
  @Exclude() path?: string;
}

class Scalars {
  @Type(() => Number) n?: number;
  @Type(() => String) s?: string;
  @Type(() => Boolean) b?: boolean;
  @Type(() => Date) d?: Date;
  @Type(() => Boolean) flags?: boolean[];
  @Type(() => Number) either?: number | number[];
}

test('a conversion that would give nonsense or lose digits is an issue', () => {
  assert.deepEqual(
    readFaults(() => s.fromJSON(Scalars, { n: 'two', s: { a: 1 }, b: [], d: '2023-04-31' })),
    ['type at n', 'type at s', 'type at b', 'format at d'],
  );
  for (const n of ['9007199254740993', '9007199254740993.0'])
    assert.deepEqual(
      readFaults(() => s.fromJSON(Scalars, { n })),
      ['type at n'],
    );
  assert.deepEqual(
    readFaults(() => s.parse(Scalars, '{"n":{"valueOf":1,"toString":1},"s":{"toString":1}}')),
    ['type at n', 'type at s'],
  );
  assert.deepEqual(
    readFaults(() => s.fromJSON(Scalars, { s: 2 ** 53 })),
    ['type at s'],
  );
  assert.equal(s.parse(Scalars, '{"s":9007199254740993}').s, '9007199254740993');
  assert.deepEqual(
    readFaults(() => s.parse(Scalars, '{"n":9007199254740993}')),
    ['range at n'],
  );
});

test('in a query, false is false and an empty value is absent', () => {
  const read = s.fromQuery(Scalars, 'b=false&n=&flags=0&flags=true&either=1');
  assert.deepEqual([read.b, read.n, read.flags, read.either], [false, undefined, [false, true], 1]);
  assert.deepEqual(s.fromQuery(Scalars, 'either=1&either=&either=2').either, [1, 2]);
  assert.deepEqual(
    readFaults(() => s.fromQuery(Scalars, 'b=maybe')),
    ['type at b'],
  );
  class Toggle {
    @Type(() => Boolean) @Transform(({ value }) => !value) off?: boolean;
  }
  assert.equal(s.fromQuery(Toggle, 'off=false').off, true);
});

test('a value of the wrong type or shape is refused, and unknown keys are not copied', () => {
  class Album {
    @Expose() title!: string;
    @Type(() => Photo) cover!: Photo;
    @Type(() => Photo) list!: Photo[];
  }
  assert.deepEqual(
    readFaults(() => s.fromJSON(Album, { title: 1, cover: [{}], list: {} })),
    ['type at title', 'type at cover', 'type at list'],
  );
  assert.deepEqual(
    readFaults(() => s.fromJSON(Album, { list: ['a', null] })),
    ['type at list.0', 'type at list.1'],
  );
  assert.equal('more' in s.fromJSON(Album, { more: 1 }), false);
});

test('a renamed field that a group, a version or @Exclude hides is not read under any name', () => {
  class User {
    @Expose({ name: 'is_admin', groups: ['admin'] }) admin = false;
    @Expose({ name: 'is_beta', since: 2 }) beta = false;
    @Expose({ name: 'is_paid' }) @Exclude() paid = false;
    @JsonName('is_staff') @Expose({ groups: ['admin'] }) staff = false;
  }
  const data = {
    is_admin: true,
    admin: true,
    is_beta: true,
    beta: true,
    is_paid: true,
    paid: true,
    is_staff: true,
    staff: true,
  };
  const user = s.fromJSON(User, data, { version: 1 });
  assert.deepEqual(user, new User());
  assert.deepEqual(s.patch(user, data, { version: 1 }), new User());
  assert.deepEqual(s.toJSON(user, { version: 1 }), {});
  assert.doesNotMatch(
    JSON.stringify([s.schema(User, { version: 1 }), s.schema(User, { version: 1, direction: 'input' })]),
    /is_/,
  );
});

test('no other plugin, in any order, shows what one hides', () => {
  @Exclude()
  class User {
    @Expose() @IsString() name = '';
    @Expose() unruled = '';
    @IsString() hash = 'h';
    @Expose() @Omit() @IsString() token = 't';
  }
  const plugins = [classValidator({ whitelist: true }), classTransformer()];
  for (const order of [plugins, plugins.toReversed()]) {
    const both = new Serializer({ plugins: order });
    const user = both.fromJSON(User, { name: 'Kit', unruled: 'x', hash: 'x', token: 'x' });
    assert.deepEqual(user, of(User, { name: 'Kit' }));
    assert.deepEqual(both.toJSON(user), { name: 'Kit', unruled: '' });
  }
});

test('an absent key keeps the initial value', () => {
  class Paging {
    @Expose() size = 20;
  }
  assert.equal(s.fromJSON(Paging, {}).size, 20);
});

test('a value that is never written is never quoted', () => {
  class Login {
    @Exclude({ toPlainOnly: true }) pin!: string;
  }
  assert.doesNotMatch(decodeError(() => s.fromJSON(Login, { pin: 123456 })).message, /123456/);
});

test('an instance in an untyped map keeps its decorators', () => {
  assert.deepEqual(s.toJSON({ map: new Map([['k', of(Photo, { file: 'a', path: 'p' })]]) }), {
    map: { k: { file: 'a' } },
  });
});

test('excludeExtraneousValues leaves collections and value classes what they are', () => {
  class Row {
    @Expose() values: unknown = [
      new Set([1]),
      new Map([['a', 1]]),
      new URL('https://example.com/'),
      new Date(0),
    ];
  }
  assert.deepEqual(s.toJSON(new Row(), callOptionsFor({ excludeExtraneousValues: true })), {
    values: [[1], { a: 1 }, 'https://example.com/', '1970-01-01T00:00:00.000Z'],
  });
});

test('excludeExtraneousValues is about the declared class, not the entity under it', () => {
  class Entity {
    file = 'a';
    path = 'p';
    more = 1;
  }
  assert.deepEqual(
    s.toJSON(new Entity(), { type: Photo, ...callOptionsFor({ excludeExtraneousValues: true }) }),
    { file: 'a' },
  );
});

test('the schema makes no claim about what a @Transform gives', () => {
  class Album {
    @Type(() => Photo) @Transform(({ value }) => value.file) cover!: Photo;
  }
  for (const direction of ['input', 'output'] as const)
    assert.deepEqual(s.schema(Album, { direction }).properties, { cover: {} });
});

test('a subclass under @Type is written by its own decorators', () => {
  class Scan extends Photo {
    @Exclude() device = 'd';
    dpi = 300;
  }
  class Album {
    @Type(() => Photo) cover: Photo = of(Scan, { file: 'a' });
  }
  assert.deepEqual(s.toJSON(new Album()), { cover: { file: 'a', dpi: 300 } });
});

test('a discriminator changes no instance, takes the base class, patches in place and is in the schema', () => {
  class Shape {
    @Expose() label?: string;
  }
  class Circle extends Shape {
    @Min(0) radius = 1;
  }
  class Drawing {
    @Type(() => Shape, { discriminator: { property: 'type', subTypes: [{ name: 'circle', value: Circle }] } })
    shapes!: Shape[];
    @Type(() => Shape, { discriminator: { property: 'type', subTypes: [{ name: 'circle', value: Circle }] } })
    main?: Shape;
  }
  const both = new Serializer({ plugins: [classValidator(), classTransformer()] });
  const drawing = of(Drawing, {
    shapes: [Object.freeze(new Circle()), of(Shape, { label: 'a' })],
    main: of(Circle, { label: 'm' }),
  });
  both.patch(drawing, { main: { radius: 2 } });
  const written = both.toJSON(drawing as object);
  assert.deepEqual(written, {
    shapes: [{ type: 'circle', radius: 1 }, { label: 'a' }],
    main: { type: 'circle', label: 'm', radius: 2 },
  });
  assert.deepEqual(both.fromJSON(Drawing, written, { unknownKeys: 'reject' }), drawing);
  const bad = { shapes: [{ type: 'circle', radius: -1 }] };
  assert.deepEqual(
    readFaults(() => both.fromJSON(Drawing, bad)),
    ['validation at shapes.0.radius'],
  );
  for (const direction of ['input', 'output'] as const) {
    const fits = new Ajv({ strictTypes: false }).compile(both.schema(Drawing, { direction }));
    const tagged = {
      ...written,
      shapes: [
        { type: 'circle', radius: 1 },
        { type: 'other', label: 'a' },
      ],
    };
    assert.deepEqual(
      [fits(tagged), fits(written), fits(bad)],
      [true, direction === 'output', false],
      direction,
    );
  }
});

test("tagwire's decorators override the plugin's and work beside them", () => {
  class Event {
    @JsonName('ours') @Expose({ name: 'theirs' }) name!: string;
    @Type(() => Date) @DateFormat('unix') at!: Date;
    @Type(() => Number) @AsString() id!: number;
    @Type(() => Photo) @Embedded({ prefix: 'photo_' }) photo!: Photo;
    @Field() @Transform(({ value }) => value.slice(-2), { toPlainOnly: true }) get card(): string {
      return '1234';
    }
  }
  const data = { ours: 'a', at: 1621708319, id: '7', photo_file: 'f', card: '34' };
  const event = s.fromJSON(Event, data);
  assert.deepEqual([event.at.getTime(), event.id], [1621708319000, 7]);
  assert.deepEqual(s.toJSON(event), data);
});

test('a storage profile takes only the types', () => {
  class Row {
    @Expose({ name: 'wire', groups: ['admin'] }) @Transform(() => 'changed') name!: string;
    @Exclude() hash!: string;
    @Type(() => Photo) photos!: Photo[];
    @Expose() describe() {
      return 'text';
    }
  }
  const stored = new Serializer({
    plugins: [classTransformer()],
    profiles: { db: { storage: { carry: (kind) => kind } } },
  });
  const record = { name: 'a', hash: 'h', photos: [{ file: 'f', path: 'p' }] };
  const row = stored.fromRecord(Row, record, { profile: 'db' });
  assert.ok(row.photos[0] instanceof Photo);
  assert.deepEqual(stored.toRecord(row, { profile: 'db' }), record);
});

test('promises under @Type are awaited, and a cycle is an error', async () => {
  class Node {
    @Type(() => Photo) photo: unknown;
    @Type(() => Node) next?: Node[];
  }
  const late = () => Promise.resolve({ file: 'a', path: 'p' });
  assert.deepEqual(await s.toJSONAsync(of(Node, { photo: late(), next: [of(Node, { photo: [late()] })] })), {
    photo: { file: 'a' },
    next: [{ photo: [{ file: 'a' }] }],
  });
  const node = new Node();
  node.next = [node];
  assert.deepEqual(
    writeFaults(() => s.toJSON(node)),
    ['cycle at next.0'],
  );
});

test('two properties with one exposed name are both read, and the last is written', () => {
  class Box {
    @Expose({ name: 'size' })
    @Transform(({ value }) => value.split('x')[0], { toClassOnly: true })
    width!: string;
    @Expose({ name: 'size' })
    @Transform(({ value }) => value.split('x')[1], { toClassOnly: true })
    height!: string;
    @Expose() id!: number;
    @Expose({ name: 'id', toClassOnly: true })
    @Exclude({ toPlainOnly: true })
    @Type(() => String)
    key!: string;
  }
  const box = s.fromJSON(Box, { size: '3x4', id: 7 }, { unknownKeys: 'reject' });
  assert.deepEqual({ ...box }, { width: '3', height: '4', id: 7, key: '7' });
  assert.deepEqual(s.toJSON(box), instanceToPlain(box));
  assert.deepEqual({ ...s.patch(box, { size: '5x6' }) }, { width: '5', height: '6', id: 7, key: '7' });
});

test('what cannot be honoured is an error that gives the remedy', () => {
  class Dynamic {
    @Type((options) => (options?.object.big ? Photo : Scalars)) item: unknown;
  }
  class Photos extends Array<Photo> {}
  class Collection {
    @Type(() => Photo) photos!: Photos;
  }
  class Bytes {
    @Type(() => Buffer) data!: Buffer;
  }
  class Nameless {
    @Type(() => undefined as never) item: unknown;
  }
  class Late {
    @Transform(async ({ value }) => value) item: unknown;
  }
  assert.match(
    mistake(() => s.fromJSON(Late, { item: 1 })),
    /make it synchronous/,
  );
  assert.match(
    mistake(() => s.fromJSON(Dynamic, {})),
    /Dynamic\.item: .*discriminator/,
  );
  assert.deepEqual(s.toJSON(of(Dynamic, { item: of(Photo, { file: 'a', path: 'p' }) })), {
    item: { file: 'a' },
  });
  assert.deepEqual(
    writeFaults(() => s.toJSON(of(Dynamic, { item: { path: 'p' } }))),
    ['type at item'],
  );
  assert.match(
    mistake(() => s.fromJSON(Collection, {})),
    /Collection\.photos: .*t\.custom/,
  );
  assert.match(
    mistake(() => s.fromJSON(Bytes, {})),
    /Bytes\.data: .*t\.bytes/,
  );
  assert.match(
    mistake(() => s.fromJSON(Nameless, {})),
    /Nameless\.item: .*names no class/,
  );
  for (const options of [
    { excludePrefixes: ['_'] },
    { ignoreDecorators: true },
    { targetMaps: [{ target: Photo, properties: {} }] },
  ])
    assert.match(
      mistake(() => callOptionsFor(options)),
      new RegExp(`${Object.keys(options)} cannot be honoured: .`),
    );
});

test('the text of a boolean is read by what it says, in both directions', () => {
  const flags = ['false', 'FALSE', '0', 'no', 'off', '', 0, 'true', '1', 'on', 1];
  const meant = [false, false, false, false, false, false, false, true, true, true, true];
  assert.deepEqual(s.fromJSON(Scalars, { flags }).flags, meant);
  assert.deepEqual(s.toJSON(of(Scalars, { flags })), { flags: meant });
  assert.equal(s.parse(Scalars, '{"b":"false"}').b, false);
  assert.equal(s.patch(of(Scalars, { b: true }), { b: 'false' }).b, false);
  assert.deepEqual(
    readFaults(() => s.fromJSON(Scalars, { b: 'nope' })),
    ['type at b'],
  );
});

const ruled = new Serializer({ plugins: [classTransformer(), classValidator()] });

@Exclude()
class Account {
  @Expose() id = 1;
  hash = 'h';
  @IsString() declare token: string;
  declare traceless: string;
}

test("what a parent's @Exclude() hides stays hidden in its subclasses", () => {
  class Heir extends Account {}
  class Grandchild extends Heir {
    override hash = 'again';
  }
  @Expose()
  class Opened extends Account {}
  @Serializable()
  class Moved extends Account {}
  const secrets = { hash: 'secret', token: 'secret', traceless: 'secret' };
  for (const each of [s, ruled]) {
    for (const type of [Heir, Grandchild, Opened, Moved]) {
      assert.deepEqual(each.toJSON([of(type, secrets)]), [{ id: 1 }]);
      assert.deepEqual(each.toJSON(of(type, secrets), { type: Account }), { id: 1 });
      assert.equal(`${each.toQuery(of(type, secrets))}`, 'id=1');
    }
  }
  for (const type of [Heir, Grandchild, Opened, Moved])
    assert.deepEqual(ruled.fromJSON(type, { id: 2, ...secrets }), of(type, { id: 2 }));
});

test('what a subclass adds to such a parent, or exposes, travels', () => {
  class Admin extends Account {
    level = 3;
    @Type(() => Number) rank = 0;
    @Expose() override hash = 'shown';
  }
  assert.deepEqual(s.toJSON(ruled.fromJSON(Admin, { level: 4, rank: '5' })), {
    id: 1,
    hash: 'shown',
    level: 4,
    rank: 5,
  });
  assert.deepEqual(s.toJSON(new Admin(), callOptionsFor({ excludeExtraneousValues: true })), {
    id: 1,
    hash: 'shown',
  });
  class Mixed extends Account {
    @Field() name = '';
    isAdmin = false;
  }
  assert.match(
    mistake(() => ruled.fromJSON(Mixed, {})),
    /^Mixed.isAdmin: nothing declares/,
  );
});

test('a record under @Type is refused, not read as one empty instance', () => {
  class Index {
    @Type(() => Photo) byTopic!: Record<string, Photo>;
    @Type(() => Photo) started: Record<string, Photo> = {};
    @JsonName('re_named') @Type(() => Photo) renamed: Record<string, Photo> = {};
    @Type(() => Photo) @Transform(({ value }) => value) changed?: Record<string, Photo>;
    @Type(() => Photo, { discriminator: { property: 'type', subTypes: [{ name: 'p', value: Photo }] } })
    tagged?: Record<string, Photo>;
  }
  const record = { sea: { file: 'a' } };
  for (const key of ['byTopic', 'started', 're_named', 'changed', 'tagged']) {
    const data = { [key]: record };
    for (const read of [
      () => s.fromJSON(Index, data),
      () => s.parse(Index, JSON.stringify(data)),
      () => s.patch(new Index(), data),
    ]) {
      const { issues } = decodeError(read);
      assert.deepEqual(
        issues.map(({ path }) => path),
        [[key]],
      );
      assert.match(issues[0].message, /@Field\(t.record\(Photo\)\)/);
    }
  }
  assert.deepEqual(
    readFaults(() => s.fromQuery(Index, 'byTopic[sea][file]=a')),
    ['type at byTopic'],
  );
  assert.deepEqual(
    s.toJSON(of(Index, { byTopic: { sea: of(Photo, { file: 'a', path: 'p' }) } }) as object).byTopic,
    record,
  );

  const rows = new Serializer({
    plugins: [classTransformer()],
    profiles: { db: sqlProfile({ dialect: 'sqlite' }) },
  });
  class Row {
    @JsonName('pic') @Type(() => Photo) photo!: Photo | Record<string, Photo>;
  }
  const db = { profile: 'db' };
  assert.deepEqual(
    writeFaults(() => rows.toRecord(of(Row, { photo: record }), db)),
    ['type at photo'],
  );
  const row = of(Row, { photo: of(Photo, { file: 'a', path: 'p' }) });
  assert.deepEqual(rows.toRecord(row, db), { photo: '{"file":"a","path":"p"}' });
  assert.deepEqual(rows.fromRecord(Row, rows.toRecord(row, db), db), row);
  assert.deepEqual(
    readFaults(() => rows.fromRecord(Row, { photo: JSON.stringify(record) }, db)),
    ['type at photo'],
  );
});

test('one instance where the recorded type is Object is read, and so is a declared record', () => {
  class Page {
    @Type(() => Photo) cover!: Photo | null;
    @Field(t.record(Photo)) @Type(() => Photo) byTopic: Record<string, Photo> = {};
  }
  for (const cover of [{}, { file: 'a', other: 1 }, { path: 'hidden' }])
    assert.ok(s.fromJSON(Page, { cover }).cover instanceof Photo);
  assert.deepEqual(s.fromJSON(Page, { byTopic: { sea: { file: 'a' } } }).byTopic, {
    sea: of(Photo, { file: 'a' }),
  });
});
