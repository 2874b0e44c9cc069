// What `tagwire from-go` makes of declarations. test/go compares the reading and writing with real Go.
import assert from 'node:assert/strict';
import { before, describe, test } from 'node:test';
import { DateTime } from 'luxon';
import { type Exports, echo, Project } from './support/project';

/** Go source, with `'` for the back quote. */
const go = (source: string): string => source.replaceAll("'", '`');

const SHOP = go(`// Package shop sells things.
package shop

import (
	"encoding/json"
	"math/big"
	"time"

	cash "example.com/money"
	"example.com/absent"
)

// Order is a sale. A */ ends nothing.
// @ts-expect-error
//
// Deprecated: use Sale.
//go:generate stringer
type Order struct {
	// The key in the ledger.
	ID      int64     'json:"id"'
	Status  Status    'json:"status"' // Where it stands.
	Placed  time.Time 'json:"placed"'
	URLPath string
	secret  string
	Skipped string 'json:"-"'
}

type Status string

const (
	// Open is not paid yet.
	Open Status = "op" + "en"
	Paid        = Status("paid\\x21")
	hidden Status = "hidden"
	Limit = 3
)

type Flags uint64

const (
	_ Flags = 1 << (iota * 31)
	Read
	Write
	All = ^Flags(0)
)

type Timeout time.Duration

const (Slow Timeout = Timeout(2 * time.Second))

type Grid struct{ Cells [Limit * 2]byte; Pair [len("ab")]bool }

type Page[T any] struct {
	Items []T 'json:"items"'
	First T
	Next *Page[T] 'json:"next,omitempty"'
	Meta struct{ Last *T }
}
type Listing struct{ Page[Order]; Bytes Page[byte] }

type Money struct{ units int }

func (m Money) MarshalJSON() ([]byte, error) { return nil, nil }

type Moment struct{ time.Time; Lost string }
type Loose struct{ Name string }

func (l *Loose) UnmarshalJSON([]byte) error { x := new(1 + 2); return nil }

type Colour int

func (Colour) MarshalText() ([]byte, error) { return nil, nil }

type NotAMarshaler struct{ N int }

func (NotAMarshaler) MarshalJSON(indent bool) string { return "" }

type Special struct {
	Money    Money
	Maybe    *Money 'json:",omitempty"'
	Moment   Moment
	Loose    Loose
	Colour   Colour
	Price    cash.Amount
	Huge     *big.Int
	Raw      json.RawMessage
	Callback func()
	absent.Base
}

type Field struct{ Constructor string; ToJSON int; Date Date; Map map[int]Map }
type Date struct{ Field *Field }
type Map struct{}
type Index struct{ INDEX INDEX }
type INDEX struct{}
type Sale = Order
`);

for (const convention of ['legacy', 'standard'] as const)
  describe(`with ${convention} decorators`, () => {
    const project = new Project({ 'go.mod': 'module example.com/shop', 'shop.go': SHOP });
    const summary = project.generate('from-go', '.');
    let api: Exports;
    before(async () => {
      api = await project.load(convention);
    });

    test('a struct keeps its long integers, offsets and nanoseconds', () => {
      const text =
        '{"id":9007199254740993,"status":"new","placed":"2024-06-09T07:45:00.123456789+09:00","URLPath":"/"}';
      const order = api.serializer.parse(api.Order, text);
      assert.deepEqual(Object.keys(order), ['id', 'status', 'placed', 'urlPath']);
      assert.equal(order.id, 9007199254740993n);
      assert.equal(api.serializer.stringify(order), text);
      assert.equal(
        api.serializer.stringify(api.serializer.fromJSON(api.Order, api.serializer.toJSON(order))),
        text,
      );
      assert.equal(api.Sale, api.Order);
    });

    test('what Go refuses is refused', () => {
      for (const text of [
        '{"id":"1"}',
        '{"id":9223372036854775808}',
        '{"placed":"2024-06-09"}',
        '{"status":1}',
      ])
        assert.equal(api.serializer.safeParse(api.Order, text).ok, false, text);
    });

    test('a time in a named zone is written as Go can read it', () => {
      const order = new api.Order();
      order.placed = order.placed.with({ year: 2024 }).withTimeZone('Asia/Tokyo');
      assert.equal(api.serializer.toJSON(order).placed, '2024-01-01T09:00:00+09:00');
    });

    test('constants are worked out', () => {
      assert.deepEqual(api.Status, { Open: 'open', Paid: 'paid!' });
      assert.deepEqual(api.Flags, { Read: 2n ** 31n, Write: 2n ** 62n, All: 2n ** 64n - 1n });
      assert.deepEqual(api.Timeout, { Slow: 2_000_000_000n });
      assert.equal(echo(api, api.Grid, '{}'), '{"Cells":[0,0,0,0,0,0],"Pair":[false,false]}');
    });

    test('a generic struct has a class, and so has each instance', () => {
      const listing = api.serializer.parse(api.Listing, '{"items":[{"id":1}],"Bytes":{"items":"AAE="}}');
      assert.ok(listing.page instanceof api.PageOfOrder && listing.page.items[0] instanceof api.Order);
      assert.deepEqual([...listing.bytes.items], [0, 1]);
      const text = '{"items":[1],"First":"a","next":{"items":null,"Meta":{"Last":null}},"Meta":{"Last":[2]}}';
      assert.equal(echo(api, api.Page, text), text);
    });

    test('what is not known passes through', () => {
      const text =
        '{"Money":[1],"Maybe":null,"Moment":"2024-06-09T07:45:00Z","Loose":{"Name":"a"},"Colour":"red","Price":{"eur":1},"Huge":123456789012345678901234567890,"Raw":[1.50],"more":1}';
      assert.equal(echo(api, api.Special, text), text);
      assert.ok(api.serializer.parse(api.Special, text).loose instanceof api.Loose);
      assert.equal(api.serializer.safeParse(api.Special, '{"Colour":1}').ok, false);
      assert.equal(echo(api, api.NotAMarshaler, '{}'), '{"N":0}');
    });

    test('a name that is taken keeps its own within the new one, and in its package', async () => {
      const text = '{"Constructor":"c","ToJSON":1,"Date":{"Field":null},"Map":{"1":{}}}';
      assert.equal(echo(api, api.ShopField, text), text);
      assert.equal((await project.import(`${convention}/api/shop/index.js`)).Field, api.ShopField);
      assert.equal(echo(api, api.Index, '{}'), '{"INDEX":{}}');
      const paths = Object.keys(project.contents('src/api')).map((path) => path.toLowerCase());
      assert.equal(new Set(paths).size, paths.length);
    });

    test('comments are kept, and stay comments', () => {
      const order = project.read('src/api/shop/Order.ts');
      assert.match(
        order,
        /^ \* Order is a sale\. A \*\\\/ ends nothing\.\n.*\n \*\n \* @deprecated use Sale\.\n \*\/$/m,
      );
      assert.match(
        order,
        /\/\*\* The key in the ledger\. \*\/\n.* id = 0n;\n\n {2}\/\*\* Where it stands\. \*\//,
      );
      assert.match(
        project.read('src/api/shop/Status.ts'),
        /\/\*\* Open is not paid yet\. \*\/\n {2}Open: 'open',/,
      );
      assert.match(project.read('src/api/shop/index.ts'), /Package shop sells things/);
    });

    test('the summary gives the place and the remedy of what is not known', () => {
      const at = (text: string): string =>
        `shop.go:${SHOP.split('\n').findIndex((line) => line.includes(text)) + 1}:`;
      assert.deepEqual(summary.trim().split('\n').slice(1), [
        'They need these packages: npm install tagwire temporal-polyfill',
        '',
        '6 things could not be known or declared:',
        `${at('type Money')} shop.Money has its own MarshalJSON, so it is read as any JSON. Pass --map shop.Money=EXPRESSION.`,
        `${at('type Moment')} shop.Moment has the promoted method of Time, so only that travels. If more should, give the embedded field a name.`,
        `${at('type Loose')} shop.Loose has UnmarshalJSON, but is read only as Go writes it. If it comes in other forms, pass --map shop.Loose=EXPRESSION.`,
        `${at('cash.Amount')} cash.Amount was not found in example.com/money, so it is read as any JSON. Run "go mod download", or add its folder, or pass --map cash.Amount=EXPRESSION.`,
        `${at('Callback')} encoding/json cannot write Special.Callback, so it is left out. Give it the tag json:"-".`,
        `${at('absent.Base')} absent.Base was not found in example.com/absent, so the keys that it embeds go to @Rest. Run "go mod download", or add its folder.`,
      ]);
    });
  });

test('--map, --int64, --time and --roots', async () => {
  const project = new Project({ 'go.mod': 'module example.com/shop', 'shop.go': SHOP });
  const maps = [
    'shop.Money=[t.int]',
    'example.com/money.Amount=t.decimal()',
    'Colour=t.custom(String, { encode: (value: URL) => value.href, decode: (text) => new URL(text) })',
  ].flatMap((each) => ['--map', each]);
  const summary = project.generate('from-go', '.', ...maps, '--int64', 'number', '--time', 'date');
  assert.doesNotMatch(summary, /Money|Amount|temporal/);
  project.generate('from-go', '.', '--time', 'luxon', '--roots', 'shop.Order, Grid', '--out', 'src/few');

  const api = await project.load();
  const special = api.serializer.parse(
    api.Special,
    '{"Money":[1],"Price":1.50,"Colour":"https://example.com/"}',
  );
  assert.deepEqual([special.money, special.price, special.colour.host], [[1], '1.50', 'example.com']);
  assert.equal(api.serializer.safeParse(api.Special, '{"Money":1}').ok, false);
  const text = '{"id":7,"placed":"2024-06-09T07:45:00+09:00"}';
  const { id, placed } = api.serializer.parse(api.Order, text);
  assert.deepEqual([id, placed], [7, new Date('2024-06-08T22:45:00Z')]);
  assert.equal(api.serializer.safeParse(api.Order, '{"id":9007199254740993}').ok, false);

  const few = await project.import('legacy/few/index.js');
  assert.deepEqual(Object.keys(few), ['Grid', 'Order', 'Status', 'serializer', 'settings']);
  assert.ok(DateTime.isDateTime(few.serializer.parse(few.Order, text).placed));
  assert.match(echo(few, few.Order, text), /07:45:00\+09:00/);
  assert.match(echo(few, few.Order, '{}'), /0001-01-01T00:00:00Z/);
});

test('wrong options and wrong declarations are refused, with their place', () => {
  const project = new Project({ 'shop/shop.go': SHOP });
  const refusal = (...args: string[]): string => project.refusal('from-go', 'shop', ...args);
  assert.match(refusal('--map', 'shop.Money'), /must have the form pkg\.Type=EXPRESSION/);
  assert.match(refusal('--map', 'shop.Money=t.decimal('), /--map shop\.Money=t\.decimal\(: Unexpected token/);
  assert.match(refusal('--map', 'shop.Money=string'), /string is not known there/);
  assert.match(refusal('--map', 'shop.Monye=String'), /no such type/);
  assert.match(refusal('--roots', 'order'), /no type "order"; did you mean shop\.Order\?/);

  for (const [source, message] of [
    ['type A struct {\n\tName string,\n}', /^error: bad\/a\.go:3: this is not valid Go/],
    ['type A struct {\n\tName string\n', /^error: bad\/a\.go:\d: this is not valid Go/],
    ['func f() {\ntype A struct{}', /^error: bad\/a\.go:\d: this is not valid Go/],
    ['type A B\ntype B A', /a\.go:2: A is defined by itself/],
    ['type A = []A', /a\.go:2: A is defined by itself/],
    [
      'type A[T any] struct{ N *A[[]T] }\ntype B struct{ A[int] }',
      /a\.go:2: A is defined by itself without end/,
    ],
    ['type A[T any] struct{}\ntype B struct{ X A }', /a\.go:3: A takes 1 type arguments, but is given 0/],
    ['type A int\ntype A int', /a\.go:3: A is declared at bad\/a\.go:2 already/],
    ['type a int', /^error: bad: it has no exported type/],
  ] as const) {
    project.write({ 'bad/a.go': `package bad\n${source}` });
    assert.match(project.refusal('from-go', 'bad'), message);
  }
  assert.match(project.refusal('from-go', 'nowhere'), /^error: nowhere: there is no such folder/);
  assert.match(project.refusal('from-go', '.'), /holds no Go file.*add \/\.\.\./);
  assert.deepEqual(Object.keys(project.contents('.')), ['bad/a.go', 'package.json', 'shop/shop.go']);
});

test('--map may use the global that its Go type is named like, and reaches through embedding', async () => {
  const project = new Project({
    'p/a.go':
      'package p\nimport ("net/url"; "example.com/ext")\ntype Link struct{ To url.URL; Day Day }\ntype Day struct{ ext.Date }',
  });
  const url =
    'url.URL=t.custom(String, { encode: (value: URL) => value.href, decode: (text) => new URL(text) })';
  assert.doesNotMatch(
    project.generate('from-go', 'p', '--map', url, '--map', "ext.Date=t.date('date')"),
    /could not/,
  );
  const api = await project.load();
  const { to, day } = api.serializer.parse(api.Link, '{"To":"https://example.com/","Day":"2024-06-09"}');
  assert.deepEqual([to, day], [new URL('https://example.com/'), new Date('2024-06-09')]);
});
