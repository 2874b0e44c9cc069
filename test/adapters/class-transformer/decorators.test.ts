// The same classes through the plugin and through class-transformer itself.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  type ClassTransformOptions,
  Exclude,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
} from 'class-transformer';
import { Serializable, Serializer } from 'tagwire';
import { callOptionsFor, classTransformer } from 'tagwire/class-transformer';

const s = new Serializer({ plugins: [classTransformer()] });
const of = (type, fields = {}) => Object.assign(new type(), fields);

function readsAlike(type, data, options: ClassTransformOptions = {}): any {
  const before = structuredClone(data);
  const ours = s.fromJSON(type, data, callOptionsFor(options));
  assert.deepEqual(data, before);
  assert.deepEqual(ours, plainToInstance(type, before, { exposeUnsetFields: false, ...options }));
  return ours;
}

function writesAlike(value: object, options: ClassTransformOptions = {}) {
  // Ours first, since class-transformer writes a discriminator into the instance.
  const ours = s.toJSON(value, callOptionsFor(options));
  const text = s.stringify(value, callOptionsFor(options));
  assert.deepEqual(ours, JSON.parse(JSON.stringify(instanceToPlain(value, options))));
  assert.deepEqual(JSON.parse(text), ours);
  return ours;
}

function alike(type, data, options: ClassTransformOptions = {}) {
  return writesAlike(readsAlike(type, data, options), options);
}

class Photo {
  @Expose({ name: 'file_name' }) file!: string;
  @Exclude({ toPlainOnly: true }) path?: string;
}
const photo = () => ({ file_name: 'a.png', path: '/srv/a.png' });

test('@Expose renames and @Exclude hides', () => {
  class User {
    @Expose({ name: 'uid' }) id!: number;
    @Exclude() hash = 'h';
    name = '';
  }
  assert.deepEqual(alike(User, { uid: 1, hash: 'x', name: 'Kit' }), { uid: 1, name: 'Kit' });
});

test('toPlainOnly and toClassOnly, on each decorator', () => {
  class User {
    @Exclude({ toPlainOnly: true }) password?: string;
    @Exclude({ toClassOnly: true }) id = 1;
    @Exclude({ toClassOnly: true, toPlainOnly: true }) both = 1;
    @Expose({ name: 'key', toPlainOnly: true }) _key?: string;
    @Expose({ name: 'first_name', toClassOnly: true }) first?: string;
    @Transform(({ value }) => `${value}<`, { toClassOnly: true })
    @Transform(({ value }) => `${value}>`, { toPlainOnly: true })
    text?: string;
  }
  alike(User, { password: 'p', id: 2, both: 2, _key: 'k', first_name: 'Kit', text: 't' });
  alike(User, { key: 'k', text: null });
});

test('groups and versions, on fields, getters and transforms', () => {
  class User {
    @Expose() id?: number;
    @Expose({ groups: ['admin', 'self'] }) email?: string;
    @Expose({ groups: [] }) nobody?: string;
    @Expose({ since: 2 }) fresh?: string;
    @Expose({ until: 2 }) stale?: string;
    @Expose({ since: 1, until: 3, groups: ['self'] }) between?: string;
    @Transform(({ value }) => `${value}!`, { groups: ['admin'] })
    @Transform(({ value }) => `${value}?`, { since: 2 })
    text?: string;
    @Expose({ groups: ['admin'] }) get score() {
      return 5;
    }
  }
  const data = { id: 1, email: 'e', nobody: 'n', fresh: 'f', stale: 's', between: 'b', text: 't' };
  for (const groups of [undefined, [], ['admin'], ['self'], ['other', 'self']]) {
    for (const version of [undefined, 0, 1, 2, 3]) {
      readsAlike(User, data, { groups, version });
      writesAlike(of(User, data), { groups, version });
    }
  }
});

test('getters and methods are written only when exposed', () => {
  class User {
    first = 'Kit';
    @Expose() get upper() {
      return this.first.toUpperCase();
    }
    @Expose({ name: 'size' }) measure() {
      return this.first.length;
    }
    @Expose() @Transform(({ value }) => value * 2) get twice() {
      return 2;
    }
    @Transform(({ value }) => value) get secret() {
      return 's';
    }
    @Expose() @Type(() => Photo) avatar() {
      return { file: 'a', path: 'p' };
    }
  }
  assert.deepEqual(alike(User, { first: 'Ada', upper: 'x', size: 9 }), {
    first: 'Ada',
    upper: 'ADA',
    size: 3,
    twice: 4,
    avatar: { file_name: 'a' },
  });
});

test('@Exclude and @Expose on a class, and the options that act like them', () => {
  @Exclude()
  class Closed {
    @Expose() id = 1;
    @Expose({ toClassOnly: true }) password = '';
    @Expose({ toPlainOnly: true }) created = 0;
    @Type(() => Number) typed = 1;
    other = 1;
  }
  @Expose()
  class Open {
    @Expose() id = 1;
    other = 1;
  }
  class Neither {
    @Expose() id = 1;
    @Transform(({ value }) => value) other = 1;
  }
  @Serializable({ fields: 'all' })
  class Bare {
    other = 1;
  }
  for (const type of [Closed, Open, Neither, Bare]) {
    const data = Object.fromEntries(
      Object.entries(new type()).map(([key, value]) => [key, value + (1 as never)]),
    );
    for (const options of [{}, { strategy: 'excludeAll' as const }, { excludeExtraneousValues: true }])
      alike(type, data, options);
  }
  assert.deepEqual(writesAlike(of(Closed, { added: 1 })), { id: 1, created: 0 });
});

test('a subclass inherits, renames and adds transforms, and cannot show what its parent excludes', () => {
  class Base {
    @Expose({ name: 'base_id' }) id?: number;
    @Exclude() hash = 'h';
    @Transform(({ value }) => `${value}a`) @Transform(({ value }) => `${value}b`) text?: string;
    @Type(() => Photo) photo?: Photo;
  }
  class Child extends Base {
    @Expose({ name: 'child_id' }) override id?: number = undefined;
    @Expose() override hash = 'h';
    @Transform(({ value }) => `${value}c`) override text?: string = undefined;
  }
  alike(Child, { child_id: 1, hash: 'x', text: '', photo: photo() });
  alike(Base, { base_id: 1, text: '' });
});

test('@Type on one value, arrays, sets and maps', () => {
  class Album {
    @Type(() => Photo) cover?: Photo;
    @Type() implied?: Photo;
    @Type(() => Photo) list?: Photo[];
    @Type(() => Photo) grid?: Photo[][];
    @Type(() => Photo) set?: Set<Photo>;
    @Type(() => Photo) map?: Map<string, Photo>;
    @Type(() => Photo) either?: Photo | Photo[] | null;
    @Type(() => Object) free?: object;
  }
  alike(Album, {
    cover: photo(),
    implied: photo(),
    list: [photo()],
    grid: [[photo()], []],
    set: [photo()],
    map: { a: photo() },
    either: photo(),
    free: { a: [1] },
  });
  alike(Album, { cover: null, list: null, set: null, map: null, either: [photo(), photo()] });
  alike(Album, { either: null, list: [] });
});

test('under @Type, a plain object or an entity loses what the class hides', () => {
  class Entity {
    file = 'a';
    path = 'p';
  }
  class Album {
    @Type(() => Photo) cover: unknown;
    @Type(() => Photo) list?: unknown[];
  }
  const written = writesAlike(
    of(Album, { cover: new Entity(), list: [{ file: 'a', path: 'p', more: 1 }, null, new Entity()] }),
  );
  assert.doesNotMatch(JSON.stringify(written), /path/);
});

test('@Type converts numbers, strings, booleans and dates, both ways', () => {
  class Row {
    @Type(() => Number) n?: number;
    @Type(() => String) s?: string;
    @Type(() => Boolean) b?: boolean;
    @Type(() => Date) d?: Date;
    @Type(() => Number) matrix?: number[][];
    @Type(() => Date) days?: Date[];
    @Type(() => Number) page = 1;
  }
  for (const data of [
    {
      n: '1.5',
      s: 7,
      b: 1,
      d: '2024-03-10',
      matrix: [['1', 2]],
      days: [0, '2024-03-10T10:00:00+02:00'],
      page: '2',
    },
    { n: '', s: false, b: '', d: 1621708319588 },
    { n: true, s: '', b: 'true', d: null },
    { n: null, s: null, b: null },
  ]) {
    readsAlike(Row, data);
    writesAlike(of(Row, data));
  }

  writesAlike(of(Row, { s: new URL('https://example.com/a'), n: new Date(5) }));
});

class Pet {
  @Expose() name = '';
}
class Dog extends Pet {
  @Expose({ name: 'is_good' }) good?: boolean;
}
class Cat extends Pet {
  @Exclude({ toPlainOnly: true }) lives = 9;
  kind?: string;
}
const discriminator = {
  property: 'kind',
  subTypes: [
    { name: 'dog', value: Dog },
    { name: 'cat', value: Cat },
    { name: 'kitten', value: Cat },
  ],
};

for (const keepDiscriminatorProperty of [false, true]) {
  test(`a discriminator chooses the class and is written back, with keepDiscriminatorProperty ${keepDiscriminatorProperty}`, () => {
    class Home {
      @Type(() => Pet, { discriminator, keepDiscriminatorProperty }) pet?: Pet;
      @Type(() => Pet, { discriminator, keepDiscriminatorProperty }) pets?: Pet[];
    }
    const dog = () => ({ kind: 'dog', name: 'Rex', is_good: true });
    alike(Home, { pet: dog(), pets: [{ kind: 'cat', lives: 3 }, dog()] });
    alike(Home, { pet: null });
    readsAlike(Home, { pet: { kind: 'fish', name: 'Bob' }, pets: [{ name: 'Bob' }, { kind: 'kitten' }] });
  });
}

test('@Transform is told the value, key, object, direction and options', () => {
  const seen: unknown[] = [];
  class User {
    @Expose({ name: 'wire' })
    @Transform(({ value, key, obj, type, options }) => {
      seen.push([
        structuredClone(value),
        key,
        { ...obj },
        type,
        options.groups,
        options.version,
        options.exposeDefaultValues,
      ]);
      return value;
    })
    own: unknown;
  }
  alike(User, { wire: { a: [1] } }, { groups: ['g'], version: 2 });
  assert.equal(seen.length, 5);
  assert.deepEqual(seen[0], seen[1]);
  assert.deepEqual(seen[2], seen[4]);
});

test('@Transform runs for an absent key only with @Expose, and always for null', () => {
  class User {
    @Expose() @Transform(({ value, obj }) => value ?? `${obj.first} ${obj.last}`) full?: string;
    @Transform(({ value }) => value ?? 'none', { toClassOnly: true }) nick?: string;
    first = '';
    last = '';
  }
  assert.equal(alike(User, { first: 'Kit', last: 'Lee' }).full, 'Kit Lee');
  assert.equal(alike(User, { nick: null }).nick, 'none');
});

test('with exposeDefaultValues, an absent key keeps its initial value and meets no @Transform', () => {
  class Paging {
    @Expose() @Transform(({ value }) => Number.parseInt(value, 10)) page = 1;
    @Expose() @Type(() => Number) @Transform(({ value }) => value ?? 5) size?: number;
  }
  for (const excludeExtraneousValues of [false, true]) {
    const options = { exposeDefaultValues: true, excludeExtraneousValues };
    assert.equal(readsAlike(Paging, {}, options).page, 1);
    assert.equal(readsAlike(Paging, { page: '3', size: null }, options).size, 5);
  }
  assert.equal(readsAlike(Paging, {}).page, Number.NaN);
});

test('@Transform stands in for the type of the property, and runs after @Type on reading', () => {
  class Row {
    @Transform(({ value }) => value.split(',').length, { toClassOnly: true }) count?: number;
    @Type(() => Number) @Transform(({ value }) => value + 1) next?: number;
    @Type(() => Date)
    @Transform(({ value }) => value?.getUTCFullYear(), { toClassOnly: true })
    @Exclude({ toPlainOnly: true })
    year?: number;
    @Type(() => Photo)
    @Transform(({ value }) => (typeof value === 'string' ? [of(Photo, { file: value })] : value?.slice(0, 1)))
    photos?: Photo[];
    @Type(() => Photo) @Transform(({ value }) => value?.file, { toPlainOnly: true }) cover?: Photo;
  }
  alike(Row, { count: 'a,b', next: '1', year: '2024-03-10', photos: [photo(), photo()], cover: photo() });
  alike(Row, { next: null, year: null, photos: 'b.png', cover: null });
});

test('enableCircularCheck leaves out what leads back, and keeps what is only shared', () => {
  class Node {
    @Type(() => Node) parent?: Node;
    @Type(() => Node) children: Node[] = [];
    @Expose() other: unknown;
  }
  const [root, leaf] = [new Node(), new Node()];
  Object.assign(leaf, { parent: root, children: [root, leaf], other: { root, list: [leaf, 1] } });
  root.children = [leaf, leaf];
  writesAlike(root, { enableCircularCheck: true });
});

test('properties with no decorator are written as they are, whatever type the compiler recorded', () => {
  const Column = (): PropertyDecorator => () => {};
  class Row {
    @Column() price!: number;
    @Column() born!: Date;
    @Column() deletedAt!: Date;
    @Column() flag!: boolean;
    @Column() id!: string;
    @Column() photo!: Photo;
    @Expose() total!: number;
    @Exclude() hash!: string;
  }
  writesAlike(
    of(Row, { price: '9.5', born: '2000-01-02', deletedAt: null, flag: 1, id: 7, photo: 3, total: '1' }),
  );
});

test('instances inside untyped fields, arrays and plain objects keep their decorators', () => {
  class Box {
    @Expose() content: unknown;
  }
  const one = () => of(Photo, { file: 'a', path: 'p' });
  writesAlike([{ box: of(Box, { content: { list: [one()], set: new Set([one()]) } }) }]);
});
