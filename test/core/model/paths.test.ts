import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  copyFields,
  decorate,
  Embedded,
  Field,
  JsonName,
  Nullable,
  Omit,
  OmitEmpty,
  Optional,
  Rest,
  Serializer,
  serializer,
  t,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { decodeError, mistake, readFaults, writeFaults } from '../../support/issues';
import { assertAgreement } from '../../support/schemas';
import { frozen, holder, make, rewritten, setOn } from '../../support/values';

class Article {
  @Field(String) id!: string;
  @Field(String)
  @JsonName(['attributes', 'title'], { aliases: ['headline', ['meta', 'title']] })
  title!: string;
  @Field(t.int) @JsonName(['attributes', 'views']) views = 0;
  @Field(String) @JsonName(['attributes', 'draft']) @Omit({ except: 'editor' }) draft = '';
  @Field(String) @JsonName(['relationships', 'author', 'data', 'id']) @Optional() authorId?: string;
}
const data = frozen({
  id: '1',
  attributes: { title: 'Hi', views: 2 },
  relationships: { author: { data: { id: '9' } } },
});

test('fields that share a prefix share an object, which is left out when it has no key', async () => {
  const article = serializer.fromJSON(Article, data, { unknownKeys: 'reject' });
  assert.deepEqual(setOn(article), { id: '1', title: 'Hi', views: 2, draft: '', authorId: '9' });
  assert.deepEqual(serializer.toJSON(article), data);
  assert.equal(serializer.stringify(article), JSON.stringify(data));
  assert.deepEqual(
    await serializer.toJSONAsync(make(Article, { ...article, title: Promise.resolve('Hi') })),
    data,
  );
  article.authorId = undefined;
  assert.equal(serializer.stringify(article), '{"id":"1","attributes":{"title":"Hi","views":2}}');
  const Empty = holder(Field([String]), JsonName(['a', 'b']), OmitEmpty());
  assert.equal(serializer.stringify(make(Empty, { x: [] })), '{}');
});

test('issues have the whole path, as the client spelled it', () => {
  const faults = (sent, options?) =>
    readFaults(() => serializer.fromJSON(Article, { id: '1', ...sent }, options));
  assert.deepEqual(faults({}), ['required at attributes.title']);
  assert.deepEqual(faults({ attributes: { title: 1, views: 'x' } }), [
    'type at attributes.title',
    'type at attributes.views',
  ]);
  assert.deepEqual(faults({ meta: { title: 1 } }), ['type at meta.title']);
  for (const attributes of ['text', [], null])
    assert.deepEqual(faults({ attributes }), ['type at attributes']);
  assert.deepEqual(faults({ headline: 'a', relationships: { author: 1 } }), ['type at relationships.author']);
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(make(Article, { title: 1 }))),
    ['type at attributes.title'],
  );
});

test('a fault in one object does not hide the same fault in another', () => {
  class Tree {
    @Field(String) @JsonName(['a', 'b']) b!: string;
    @Field(() => Tree) @Optional() next?: Tree;
  }
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Tree, { a: 1, next: { a: 1 } })),
    ['type at a', 'type at next.a'],
  );
});

test('aliases may be paths', () => {
  for (const sent of [
    { headline: 'Hi' },
    { meta: { title: 'Hi' } },
    { attributes: { title: 'Hi' }, headline: 'No' },
  ])
    assert.equal(serializer.fromJSON(Article, { id: '1', ...sent }).title, 'Hi');
});

test('unknown keys are found at every level, and hidden ones are unknown', () => {
  const sent = { id: '1', attributes: { title: 'Hi', veiws: 1, draft: 'x' } };
  assert.equal(serializer.fromJSON(Article, sent).draft, '');
  const { issues } = decodeError(() => serializer.fromJSON(Article, sent, { unknownKeys: 'reject' }));
  assert.deepEqual(
    issues.map(({ path, message }) => [path.join('.'), message]),
    [
      ['attributes.veiws', 'unknown key "veiws"; did you mean "views"?'],
      ['attributes.draft', 'unknown key "draft"'],
    ],
  );
});

test('@Rest keeps unknown keys at every level, but no hidden one', () => {
  class Open extends Article {
    @Rest() rest: Record<string, unknown> = {};
  }
  const open = serializer.fromJSON(Open, {
    id: '1',
    attributes: { title: 'Hi', draft: 'x', lang: 'en' },
    type: 'a',
  });
  assert.deepEqual(open.rest, { attributes: { lang: 'en' }, type: 'a' });
  Object.assign(open.rest, { attributes: { lang: 'en', draft: 'x', title: 'No' } });
  assert.deepEqual(serializer.toJSON(open), {
    id: '1',
    attributes: { title: 'Hi', views: 0, lang: 'en' },
    type: 'a',
  });
  serializer.patch(open, { attributes: { mood: 'glad', lang: null } });
  assert.deepEqual(serializer.toJSON(open).attributes, { title: 'Hi', views: 0, mood: 'glad' });
});

test('null in place of the object is null for a nullable field', () => {
  const Holder = holder(Nullable(String), JsonName(['author', 'data', 'id']));
  assertAgreement(
    Holder,
    [{}, { author: null }, { author: { data: null } }, { author: { data: { id: 'a' } } }],
    [{ author: 1 }],
  );
  assert.equal(serializer.fromJSON(Holder, { author: { data: null } }).x, null);
});

test('patch, partial and queries follow paths', () => {
  const article = serializer.fromJSON(Article, data);
  serializer.patch(article, { attributes: { views: 3 } });
  assert.deepEqual([article.title, article.views, article.authorId], ['Hi', 3, '9']);
  serializer.patch(article, { relationships: { author: null } });
  assert.equal(article.authorId, undefined);
  assert.deepEqual(
    readFaults(() => serializer.patch(article, { attributes: null })),
    ['type at attributes'],
  );

  const changes = serializer.fromJSON(Article, { attributes: { title: 'Hi' } }, { partial: true });
  assert.deepEqual(serializer.toJSON(changes, { partial: true }), { attributes: { title: 'Hi' } });
  assert.equal(serializer.fromQuery(Article, 'id=1&attributes[title]=Hi&attributes[views]=4').views, 4);
});

test('the schema nests them, and agrees with reading', () => {
  const good = [data, { id: '1', headline: 'Hi' }, { id: '1', meta: { title: 'Hi' }, attributes: {} }];
  const bad = [
    { id: '1' },
    { id: '1', attributes: {} },
    { id: '1', headline: 'a', attributes: { views: 'x' } },
  ];
  assertAgreement(Article, good, bad);
  assertAgreement(Article, good, [{ id: '1', attributes: { title: 'a', draft: 'x' } }], {
    unknownKeys: 'reject',
  });
  assert.doesNotMatch(JSON.stringify(serializer.schema(Article)), /draft"/);
  assert.match(
    serializer.explain(Article),
    /attributes\.title +title +string +required, also read as headline, meta\.title/,
  );
});

test('a path holds by profile, under a prefix and in a copy, and not in a row', () => {
  const Flat = holder(Field(String), JsonName(['a', 'b'], { profile: 'nested' }));
  assert.deepEqual(rewritten(Flat, { x: '1' }), { x: '1' });
  assert.deepEqual(rewritten(Flat, { a: { b: '1' } }, { profile: 'nested' }), { a: { b: '1' } });

  const Inner = holder(Field(String), JsonName(['a', 'b']));
  const Outer = decorate(class {}, {
    own: [Field(String), JsonName(['a', 'c'])],
    plain: Embedded(Inner),
    prefixed: Embedded(Inner, { prefix: 'p_' }),
  });
  const sent = { a: { c: '1', b: '2' }, p_a: { b: '3' } };
  assert.deepEqual(rewritten(Outer, sent, { unknownKeys: 'reject' }), sent);

  class Copy {}
  copyFields(Copy, Article);
  assert.deepEqual(rewritten(Copy, data), data);
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  assert.deepEqual(api.toRecord(make(Inner, { x: '1' }), { profile: 'db' }), { x: '1' });
  const Column = holder(Field(String), JsonName(['a', 'b'], { profile: 'db' }));
  assert.match(
    mistake(() => api.for(Column, { profile: 'db' })),
    /a column has no keys inside it/,
  );
});

test('a key with a dot is no path, and any key may stand in one', () => {
  assert.deepEqual(rewritten(holder(Field(String), JsonName('a.b')), { 'a.b': '1' }), { 'a.b': '1' });
  const text = '{"__proto__":{"constructor":"1"}}';
  const Holder = holder(Field(String), JsonName(['__proto__', 'constructor']));
  assert.equal(serializer.stringify(serializer.parse(Holder, text)), text);
  assert.deepEqual(
    readFaults(() => serializer.parse(Holder, '{}')),
    ['required at __proto__.constructor'],
  );
});

test('paths that clash are a DefinitionError with its remedy', () => {
  const two = (first, second) =>
    mistake(() =>
      serializer.for(
        decorate(class Two {}, { a: [Field(String), JsonName(first)], b: [Field(String), JsonName(second)] }),
      ),
    );
  assert.match(two(['x', 'y'], ['x', 'y']), /Two.a and Two.b tie for the key \["x","y"\]/);
  assert.match(
    two(['x', 'y'], 'x'),
    /Two.a: its path leads through "x", which is the key of Two.b; rename one/,
  );
  assert.match(
    mistake(() => holder(JsonName([]))),
    /takes strings, or lists of them/,
  );
  const tagged = t.union('attributes', { a: Article });
  assert.match(
    mistake(() => serializer.for(tagged)),
    /"attributes".*tag/,
  );
});
