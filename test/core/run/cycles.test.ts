import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Convert, Field, Nullable, Serializable, Serializer, Subtype, serializer, t } from 'tagwire';
import { mistake, writeFaults } from '../../support/issues';
import { holder, make } from '../../support/values';

class Shelf {
  @Field(String) name = 's';
  @Field([() => Book]) books: object[] = [];
}
class Book {
  @Field(String) title = 'b';
  @Nullable(() => Shelf) shelf: object | null = null;
}
function shelved() {
  const shelf = new Shelf();
  shelf.books = ['a', 'b'].map((title) => make(Book, { title, shelf }));
  return shelf;
}

function written(value, options = {}) {
  const data = serializer.toJSON(value, { ...options, cycles: 'omit' });
  assert.equal(serializer.stringify(value, { ...options, cycles: 'omit' }), JSON.stringify(data));
  return data as unknown;
}

test('a reference to an object further up is left out, and so is such an item of a list', () => {
  const shelf = shelved();
  assert.deepEqual(written(shelf), { name: 's', books: [{ title: 'a' }, { title: 'b' }] });
  assert.deepEqual(written(shelf.books[0]), { title: 'a', shelf: { name: 's', books: [{ title: 'b' }] } });
});

test('an object that is only shared is written each time', () => {
  const book = new Book();
  assert.deepEqual(written([book, book]), serializer.toJSON([book, book]));
});

test('it holds in every container, and in objects of no class', () => {
  const root: any = { n: 1 };
  Object.assign(root, {
    self: root,
    list: [root, 1],
    set: new Set([root, 2]),
    map: new Map<string, unknown>([
      ['a', root],
      ['b', 3],
    ]),
  });
  root.list.push(root.list);
  root.wrapped = { toJSON: () => ({ root, n: 4 }) };
  assert.deepEqual(written(root), { n: 1, list: [1], set: [2], map: { b: 3 }, wrapped: { n: 4 } });
  const book: any = new Book();
  book.undeclared = book;
  assert.deepEqual(written(book, { fields: 'all' }), { title: 'b', shelf: null });
});

test('it holds through a hierarchy, and a step that writes an id still runs', () => {
  @Serializable({ tag: 'kind' })
  abstract class Entry {
    @Nullable(() => Entry) parent: object | null = null;
    @Convert({ encode: (owner: object) => owner.constructor.name }) owner?: object;
  }
  @Subtype('folder')
  class Folder extends Entry {
    @Field([Entry]) entries: Entry[] = [];
  }
  const root = new Folder();
  root.entries.push(make(Folder, { parent: root, owner: root }));
  assert.deepEqual(written(root), {
    kind: 'folder',
    parent: null,
    entries: [{ kind: 'folder', owner: 'Folder', entries: [] }],
  });
});

test('it holds in an asynchronous write', async () => {
  const shelf = new Shelf();
  shelf.books = [Promise.resolve(make(Book, { shelf: Promise.resolve(shelf) })), Promise.resolve(shelf)];
  assert.deepEqual(await serializer.toJSONAsync(shelf, { cycles: 'omit' }), {
    name: 's',
    books: [{ title: 'b' }],
  });
});

test('it is a setting of a serializer or a profile, which a call overrides', () => {
  const api = new Serializer({ cycles: 'omit', profiles: { exact: { cycles: 'error' } } });
  assert.deepEqual(api.toJSON(shelved()), written(shelved()));
  for (const write of [
    () => serializer.toJSON(shelved()),
    () => api.toJSON(shelved(), { profile: 'exact' }),
    () => api.stringify(shelved(), { cycles: 'error' }),
  ])
    assert.deepEqual(writeFaults(write), ['cycle at books.0.shelf']);
  assert.match(
    mistake(() => new Serializer({ cycles: 'skip' as any })),
    /one of "error", "omit"/,
  );
});

test('the schema requires no key that may be left out', () => {
  assert.deepEqual(serializer.schema(Book).required, ['title', 'shelf']);
  assert.deepEqual(serializer.schema(Book, { cycles: 'omit' }).required, ['title']);
});

test('a tuple has no item to spare, so a cycle there stays an error', () => {
  const pair = make(holder(Field(t.tuple(t.json, t.int))));
  pair.x = [pair, 1];
  assert.match(writeFaults(() => written(pair))[0], /^cycle/);
});
