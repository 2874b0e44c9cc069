import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  Convert,
  Embedded,
  Field,
  JsonName,
  JsonString,
  Nullable,
  Omit,
  Rest,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
  WriteOnly,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { writeArray } from 'tagwire/stream';
import { decodeError, mistake, readFaults } from '../support/issues';
import { holder, make } from '../support/values';

let getterRuns = 0;

class Author {
  @Field(t.int) id = 7;
  @Field(String) @JsonName('full_name') name = 'Ada';
  @Field(String) @Omit({ except: 'admin' }) email = 'ada@example.com';
  @Field(String) @WriteOnly() password = 'pw';
}
class Post {
  @Field(t.int) id = 1;
  @Nullable(Author) author: Author | null = new Author();
  @Field([Author]) readers = [new Author(), new Author()];
  @Field(t.int) get words(): number {
    return ++getterRuns;
  }
}

/** What is written, which must be the same as data and as text. */
function picked(value, pick: string[], options = {}) {
  const data = serializer.toJSON(value, { ...options, pick });
  assert.equal(serializer.stringify(value, { ...options, pick }), JSON.stringify(data));
  return data as unknown;
}
const refused = (value, pick, options = {}) => readFaults(() => picked(value, pick, options));

test('only the picked wire keys are written, through arrays, in the order of the class', () => {
  assert.equal(
    serializer.stringify(new Post(), { pick: ['author.full_name', 'id'] }),
    '{"id":1,"author":{"full_name":"Ada"}}',
  );
  assert.deepEqual(picked(new Post(), ['readers.id']), { readers: [{ id: 7 }, { id: 7 }] });
  assert.deepEqual(picked(new Post(), ['author.id', 'author']), { author: { id: 7, full_name: 'Ada' } });
  assert.deepEqual(picked(make(Post, { author: null }), ['author.id']), { author: null });
  assert.deepEqual(picked([new Post()], ['id'], { type: [Post] }), [{ id: 1 }]);
  assert.deepEqual(picked(new Post(), []), {});
  assert.equal(serializer.stringify(new Author()), '{"id":7,"full_name":"Ada"}');
});

test('a getter that is not picked is not run', () => {
  class Shell {
    @Field(t.int) x = 1;
    @Embedded(Author) get inner(): Author {
      getterRuns++;
      return new Author();
    }
    @Embedded(t.union('kind', { one: holder(Field(String), JsonName('y')) })) get choice():
      | object
      | undefined {
      getterRuns++;
      return undefined;
    }
  }
  // The first use of a class looks at a new instance of it.
  picked([new Post(), new Shell()], []);
  getterRuns = 0;
  picked(new Post(), ['id', 'author']);
  picked(new Shell(), ['x']);
  assert.equal(getterRuns, 0);
  assert.deepEqual(serializer.toJSON(new Post(), { pick: ['words'] }), { words: 1 });
});

test('an unknown key and a hidden one are the same DecodeError, whatever the value holds', () => {
  const errorFor = (key, post) =>
    JSON.stringify(decodeError(() => picked(post, [`author.${key}`])).issues).replaceAll(key, '*');
  for (const post of [new Post(), make(Post, { author: null })]) {
    assert.equal(
      errorFor('nothing', post),
      '[{"path":["author","*"],"code":"unknown_key","message":"unknown key \\"*\\""}]',
    );
    for (const key of ['email', 'password', 'name'])
      assert.equal(errorFor(key, post), errorFor('nothing', post));
  }
  assert.deepEqual(refused(new Post(), ['id.x', '', '__proto__', 'author.constructor']), [
    'unknown_key at id.x',
    'unknown_key at ',
    'unknown_key at __proto__',
    'unknown_key at author.constructor',
  ]);
  assert.deepEqual(refused([], ['email'], { type: [Author] }), ['unknown_key at email']);
  assert.deepEqual(picked(new Author(), ['email'], { profile: 'admin' }), { email: 'ada@example.com' });
});

test('with no type it goes by the instances, also in arrays and plain objects', () => {
  assert.deepEqual(picked([new Author(), new Post()], ['full_name', 'author.id']), [
    { full_name: 'Ada' },
    { author: { id: 7 } },
  ]);
  assert.deepEqual(picked({ items: [new Author()], total: 1, next: 2 }, ['items.id', 'total']), {
    items: [{ id: 7 }],
    total: 1,
  });
  assert.deepEqual(picked({ a: { b: 1, c: 2 }, d: 3 }, ['a.b']), { a: { b: 1 } });
  assert.deepEqual(refused([new Author()], ['email']), ['unknown_key at email']);
  assert.deepEqual(refused({ items: [new Author()] }, ['items.password']), ['unknown_key at items.password']);
  assert.deepEqual(picked([], ['id']), []);
});

test('it reaches into every type that holds keys', () => {
  class Wrapper {
    toJSON() {
      return { id: 7, other: 1 };
    }
  }
  const [author, one] = [new Author(), { id: 7 }];
  for (const [decorator, x, key, expected] of [
    [Field(t.record(Author)), { a: author, b: author }, 'x.a.id', { a: one }],
    [
      Field(t.map(t.int, Author)),
      new Map([
        [1, author],
        [2, author],
      ]),
      'x.2.id',
      { 2: one },
    ],
    [Field(t.set(Author)), new Set([author]), 'x.id', [one]],
    [Field(t.tuple(Author, String)), [author, 's'], 'x.id', [one, 's']],
    [Field([t.oneOf(String, Author)]), ['s', author], 'x.id', ['s', one]],
    [Field(t.json), { id: 7, other: [1] }, 'x.id', one],
    [Field(t.json), [{ deep: author }], 'x.deep.id', [{ deep: one }]],
    [Field(Wrapper), new Wrapper(), 'x.id', one],
    [Field(t.custom(Author, { encode: () => author, decode: () => 0 })), 0, 'x.id', one],
    [JsonString(Author), author, 'x.id', '{"id":7}'],
    [JsonString(t.record(t.int)), { id: 7, other: 1 }, 'x.id', '{"id":7}'],
    [Convert({ encode: () => author }), 0, 'x.id', one],
  ] as const)
    assert.deepEqual(picked(make(holder(decorator), { x }), [key]), { x: expected });
});

test('it follows paths, embedded keys, keys with a dot and undeclared properties', () => {
  @Serializable({ fields: 'all' })
  class Page {
    @Field(String) @JsonName(['attributes', 'title']) title = 't';
    @Field(String) @JsonName(['attributes', 'body']) body = 'b';
    @Field(String) @JsonName(['attributes', 'draft']) @Omit() draft = 'd';
    @Field(String) @JsonName('@odata.id') link = 'l';
    @Embedded(Author, { prefix: 'by_' }) by = new Author();
  }
  const page = make(Page, { extra: 1, more: 2 });
  assert.deepEqual(picked(page, ['attributes.title', '@odata.id', 'by_id', 'extra']), {
    attributes: { title: 't' },
    '@odata.id': 'l',
    by_id: 7,
    extra: 1,
  });
  assert.deepEqual(picked(page, ['attributes']), { attributes: { title: 't', body: 'b' } });
  assert.deepEqual(refused(page, ['attributes.draft', 'by_email']), [
    'unknown_key at attributes.draft',
    'unknown_key at by_email',
  ]);
});

test('with @Rest any key may be picked, and a hidden one is as absent as an unknown one', () => {
  class Open extends Author {
    @Rest() rest = { a: 1, b: { c: 2, d: 3 }, email: 'smuggled' };
  }
  assert.deepEqual(picked(new Open(), ['b.c', 'email', 'password', 'nothing']), { b: { c: 2 } });
});

test('a union has the keys of all its members, and its tag is a key like another', () => {
  @Serializable({ tag: 'kind' })
  abstract class Pet {}
  @Subtype('cat')
  class Cat extends Pet {
    @Field(t.int) lives = 9;
  }
  @Subtype('dog')
  class Dog extends Pet {
    @Field(String) breed = 'pug';
    @Omit() chip = 'c';
  }
  const type = [Pet] as const;
  serializer.toJSON([new Cat(), new Dog()], { type });
  assert.deepEqual(picked([new Cat(), new Dog()], ['kind', 'lives'], { type }), [
    { kind: 'cat', lives: 9 },
    { kind: 'dog' },
  ]);
  assert.deepEqual(picked([new Cat()], ['breed'], { type }), [{}]);
  assert.deepEqual(refused([new Dog()], ['chip'], { type }), ['unknown_key at chip']);
  // Whether a client's request is right must not hang on which subtype it happens to meet.
  assert.deepEqual([picked(new Cat(), ['breed']), picked([new Cat()], ['breed'])], [{}, [{}]]);

  const wrapped = t.union('type', { author: Author }, { content: 'data' });
  assert.deepEqual(picked(new Author(), ['data.id'], { type: wrapped }), { data: { id: 7 } });
  assert.deepEqual(picked(new Author(), ['type'], { type: wrapped }), { type: 'author' });
  assert.deepEqual(picked(make(holder(Embedded(Pet)), { x: new Cat() }), ['lives']), { lives: 9 });
  assert.deepEqual(picked(make(holder(Embedded(wrapped)), { x: new Author() }), ['data.id']), {
    data: { id: 7 },
  });
});

test('it ends a cycle', () => {
  class Loop {
    @Field(t.int) id = 1;
    @Field(() => Loop) next: object = this;
  }
  assert.deepEqual(picked(new Loop(), ['next.next.id']), { next: { next: { id: 1 } } });
});

test('it holds in asynchronous calls, streams, bound calls and rows', async () => {
  const pick = ['author.id'];
  const late = make(Post, { author: Promise.resolve(new Author()), readers: new Promise(() => {}) });
  assert.equal(await serializer.stringifyAsync(late, { pick }), '{"author":{"id":7}}');
  assert.deepEqual(await serializer.toJSONAsync(Promise.resolve([new Post()]), { pick }), [
    { author: { id: 7 } },
  ]);
  await assert.rejects(
    serializer.toJSONAsync({ a: Promise.resolve(new Author()) }, { pick: ['a.email'] }),
    /unknown key "email"/,
  );
  assert.deepEqual(serializer.for(Post).toJSON(new Post(), { pick }), { author: { id: 7 } });

  let text = '';
  for await (const chunk of writeArray(serializer, [new Post(), new Post()], { pick, type: Post }))
    text += chunk;
  assert.deepEqual(JSON.parse(text), [{ author: { id: 7 } }, { author: { id: 7 } }]);

  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  assert.deepEqual(api.toRecord(new Author(), { profile: 'db', pick: ['name', 'email'] }), {
    name: 'Ada',
    email: 'ada@example.com',
  });
});

test('an embedded object that is null clears only the picked columns', () => {
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  for (const type of [Author, t.union('kind', { author: Author })]) {
    const row = make<object>(holder(Embedded(type), Nullable()), { x: null });
    assert.deepEqual(api.toRecord(row, { profile: 'db', pick: ['name'] }), { name: null });
  }
});

test("a client's bad list is a DecodeError, and the program's a DefinitionError", () => {
  assert.deepEqual(refused(new Post(), [{ a: 1 }]), ['type']);
  assert.deepEqual(refused(new Post(), ['a.'.repeat(600)]), ['limit']);
  assert.equal(
    refused(
      new Post(),
      Array.from({ length: 5000 }, (_, index) => `k${index}`),
    ).length,
    100,
  );
  assert.match(
    mistake(() => picked(new Post(), 'id' as any)),
    /pick is an array/,
  );
  // It would look like a list of the keys that a client may set.
  assert.match(
    mistake(() => serializer.patch(new Post(), { id: 2 }, { pick: ['author'] } as object)),
    /pick.*writing/,
  );
});

test('a key does not pick its neighbour that goes on with a dot', () => {
  class Dotted {
    @Field(t.json) a: any = { x: 1 };
    @Field(t.int) @JsonName('a.b') ab = 2;
    @Field(t.int) @JsonName('a.b.c') abc = 3;
  }
  for (const value of [new Dotted(), { a: { x: 1 }, 'a.b': 2, 'a.b.c': 3 }]) {
    assert.deepEqual(picked(value, ['a']), { a: { x: 1 } });
    assert.deepEqual(picked(value, ['a', 'a.b']), { a: { x: 1 }, 'a.b': 2 });
    assert.deepEqual(picked(value, ['a', 'a.b', 'a.b.c']), picked(value, undefined as any));
  }
  assert.deepEqual(refused(make(holder(Field(t.int), JsonName('a.b')), { x: 1 }), ['a']), [
    'unknown_key at a',
  ]);
});

test('a long key is checked against a recursive hierarchy once for each step', () => {
  @Serializable({ tag: 'kind' })
  abstract class Node {
    @Field(t.int) id = 1;
    @Nullable(() => Node) parent: object | null = null;
  }
  @Subtype('file')
  class File extends Node {}
  @Subtype('folder')
  class Folder extends Node {}
  const way = 'parent.'.repeat(100);
  assert.deepEqual(picked(make(File, { parent: new Folder() }), [`${way}id`]), { parent: { parent: null } });
  assert.deepEqual(refused(new File(), [`${way}di`]), [`unknown_key at ${way}di`]);
});

test('going round a cycle again and again is a limit, and going back once is not', async () => {
  class Blogger {
    @Field(t.int) id = 1;
    @Field([() => Entry]) posts: object[] = [];
  }
  class Entry {
    @Field(Blogger) author!: Blogger;
  }
  function withPosts(length: number) {
    const author = new Blogger();
    author.posts = Array.from({ length }, () => make(Entry, { author }));
    return author;
  }
  const pick = [`${'posts.author.'.repeat(7)}id`];
  assert.deepEqual(refused(withPosts(10), pick), ['limit']);
  assert.deepEqual(
    readFaults(() => serializer.stringify(withPosts(10), { pick })),
    ['limit'],
  );
  await assert.rejects(serializer.toJSONAsync(Promise.resolve(withPosts(10)), { pick }), /pick fewer levels/);
  assert.equal((picked(withPosts(60_000), ['posts.author.id']) as any).posts.length, 60_000);
});
