import assert from 'node:assert/strict';
import { test } from 'node:test';
import {
  copyFields,
  Embedded,
  Field,
  Nullable,
  Omit,
  Optional,
  Serializable,
  Serializer,
  Subtype,
  serializer,
  t,
} from 'tagwire';
import { sqlProfile } from 'tagwire/sql';
import { readLines, writeLines } from 'tagwire/stream';
import { encodeError, mistake, readFaults, writeFaults } from '../support/issues';
import { assertAgreement } from '../support/schemas';
import { make, rewritten, setOn } from '../support/values';

@Serializable({ tag: 'kind' })
abstract class Payment {
  @Field(t.int) cents!: number;
}
@Subtype('card')
class Card extends Payment {
  @Field(String) last4!: string;
  @Omit() token = 't';
}
@Subtype('gift')
class GiftCard extends Card {
  @Field(String) from!: string;
}
abstract class Transfer extends Payment {}
@Subtype('sepa')
class Sepa extends Transfer {
  @Field(String) iban!: string;
}
class Order {
  @Field(Payment) payment!: Payment;
  @Field([Payment]) refunds: Payment[] = [];
}

const cardData = { kind: 'card', cents: 1, last4: '4242' };
const giftData = { kind: 'gift', cents: 2, last4: '0000', from: 'Bo' };
const sepaData = { kind: 'sepa', cents: 3, iban: 'DE1' };
const card = () => make(Card, { cents: 1, last4: '4242' });
const gift = () => make(GiftCard, { cents: 2, last4: '0000', from: 'Bo' });
const sepa = () => make(Sepa, { cents: 3, iban: 'DE1' });

test('a class with a tag stands for its subtypes at any depth, wherever it is a type', () => {
  const data = { payment: giftData, refunds: [cardData, sepaData] };
  const order = serializer.fromJSON(Order, data, { unknownKeys: 'reject' });
  assert.deepEqual([order.payment, order.refunds], [gift(), [card(), sepa()]]);
  assert.equal(serializer.stringify(order), JSON.stringify(data));
  for (const [type, sent] of [
    [t.record(Payment), { a: sepaData }],
    [t.map(t.int, () => Payment), { 1: giftData }],
    [t.tuple(t.nullable(Payment), Payment), [null, cardData]],
    [[t.oneOf(String, Payment)], ['id', sepaData]],
  ])
    assert.deepEqual(rewritten(type, sent), sent);
});

test('an instance writes its tag first with no type, also in arrays and plain objects', async () => {
  const expected = JSON.stringify({ all: [cardData, giftData], one: sepaData });
  for (let round = 0; round < 2; round++) {
    assert.equal(serializer.stringify(gift()), JSON.stringify(giftData));
    assert.equal(serializer.stringify({ all: [card(), gift()], one: sepa() }), expected);
  }
  assert.equal(
    await serializer.stringifyAsync({ all: [card(), gift()], one: Promise.resolve(sepa()) }),
    expected,
  );
});

test('a missing or unknown tag is a fault at the tag', () => {
  const faults = (payment) => readFaults(() => serializer.fromJSON(Order, { payment }));
  assert.deepEqual(faults({ kind: 'cash' }), ['enum at payment.kind']);
  assert.deepEqual(faults({ kind: 'toString' }), ['enum at payment.kind']);
  assert.deepEqual(faults({ cents: 1 }), ['required at payment.kind']);
  assert.deepEqual(faults({ kind: 1 }), ['type at payment.kind']);
  assert.deepEqual(faults({ kind: 'sepa', cents: 1 }), ['required at payment.iban']);
});

test('a subtype or a class in between stands for what lies below it, and for nothing else', () => {
  assert.deepEqual(serializer.fromJSON(Card, { cents: 1, last4: '4242' }), card());
  assert.deepEqual(serializer.fromJSON(Card, giftData), gift());
  assert.deepEqual(serializer.fromJSON(Transfer, sepaData), sepa());
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Card, sepaData)),
    ['enum at kind'],
  );
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Transfer, cardData)),
    ['enum at kind'],
  );
  assert.match(
    encodeError(() => serializer.toJSON(sepa(), { type: Card })).message,
    /Sepa is not one of the subtypes of Card/,
  );
});

test('an instance whose class has no tag of its own is refused, not cut down', () => {
  class Debit extends Card {
    @Field(String) bank = 'b';
  }
  const debit = make(Debit, { cents: 1, last4: '1', kind: 'card' });
  assert.match(encodeError(() => serializer.toJSON(debit)).message, /Debit .*@Subtype/);
  assert.deepEqual(
    writeFaults(() => serializer.stringify(make(Order, { payment: debit }))),
    ['type at payment'],
  );
  assert.match(
    mistake(() => serializer.fromJSON(Debit, cardData)),
    /Debit .*@Subtype/,
  );
});

test('a row that is no instance is written by its tag, or as the subtype that is asked for', () => {
  class CardRow {
    kind = 'card';
    cents = 1;
    last4 = '4242';
    token = 'secret';
  }
  assert.deepEqual(serializer.toJSON({ ...cardData, token: 'secret' }, { type: Payment }), cardData);
  assert.deepEqual(serializer.toJSON(new CardRow(), { type: Payment }), cardData);
  assert.deepEqual(serializer.toJSON({ cents: 1, last4: '4242' }, { type: Card }), cardData);
  assert.deepEqual(
    writeFaults(() => serializer.toJSON({ cents: 1 }, { type: Payment })),
    ['type'],
  );
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(sepaData, { type: Card })),
    ['type'],
  );
});

test('a field may hold the tag, and must agree with the class', () => {
  @Serializable({ tag: 'type' })
  abstract class Shape {
    @Field(Number) size = 1;
    @Field(String) type!: string;
  }
  @Subtype('dot')
  class Dot extends Shape {}
  @Subtype('line')
  class Line extends Shape {
    override type = 'line';
  }
  assert.equal(
    serializer.stringify([new Dot(), new Line()]),
    '[{"type":"dot","size":1},{"type":"line","size":1}]',
  );
  assert.equal(serializer.fromJSON(Shape, { type: 'dot' }).type, 'dot');
  assert.equal(serializer.fromJSON(Dot, {}).type, 'dot');
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(make(Dot, { type: 'line' }))),
    ['enum at type'],
  );
  assertAgreement(Shape, [{ type: 'dot' }, { type: 'line', size: 2 }], [{}, { type: 'arc' }]);
});

test('tags may be numbers or booleans, and the base class may have one itself', () => {
  @Serializable({ tag: 'v' })
  @Subtype(1)
  class First {
    @Field(String) a = 'a';
  }
  @Subtype(0)
  class Second extends First {}
  @Subtype(false)
  class Third extends First {}
  assert.equal(
    serializer.stringify([new First(), new Second(), new Third()]),
    '[{"v":1,"a":"a"},{"v":0,"a":"a"},{"v":false,"a":"a"}]',
  );
  assert.deepEqual(serializer.fromQuery(First, 'v=0'), new Second());
  assert.deepEqual(serializer.fromQuery(First, 'v=false'), new Third());
  assertAgreement(First, [{}, { v: 0 }, { v: false }], [{ v: '0' }, { v: 2 }, { v: true }]);
});

test('a subtype may have a tag of its own', () => {
  @Serializable({ tag: 'apiVersion' })
  abstract class Resource {
    @Field(String) name!: string;
  }
  @Serializable({ tag: 'kind' })
  @Subtype('v1')
  abstract class Core extends Resource {}
  @Serializable({ tag: 'kind' })
  @Subtype('apps/v1')
  abstract class Apps extends Resource {}
  @Subtype('Pod')
  class Pod extends Core {}
  @Subtype('Service')
  class Service extends Core {}
  @Subtype('Deployment')
  class Deployment extends Apps {}

  const text =
    '[{"apiVersion":"v1","kind":"Pod","name":"a"},{"apiVersion":"v1","kind":"Service","name":"b"},{"apiVersion":"apps/v1","kind":"Deployment","name":"c"}]';
  const all = serializer.parse([Resource], text, { unknownKeys: 'reject' });
  assert.deepEqual(
    all.map((each) => each.constructor),
    [Pod, Service, Deployment],
  );
  assert.equal(serializer.stringify(all), text);
  assert.equal(serializer.stringify(all, { type: [Resource] }), text);
  assert.deepEqual(serializer.fromJSON(Pod, { name: 'a' }), all[0]);
  const stray = { apiVersion: 'apps/v1', kind: 'Pod', name: 'a' };
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Resource, stray)),
    ['enum at kind'],
  );
  assertAgreement(Resource, JSON.parse(text), [stray, { kind: 'Pod', name: 'a' }], { unknownKeys: 'reject' });
  assertAgreement(Pod, [{ name: 'a' }, JSON.parse(text)[0]], [stray]);

  const schema = JSON.stringify(serializer.schema(Resource, { target: 'openapi-3.0', refPrefix: '#/' }));
  assert.match(schema, /"propertyName":"kind","mapping":{"Pod":"#\/Pod","Service":"#\/Service"}/);
  assert.doesNotMatch(schema, /"mapping":{}|"propertyName":"apiVersion","mapping":{"apps/);
});

test('a subtype that is loaded later joins a serializer in use', () => {
  @Serializable({ tag: 'is' })
  class Animal {}
  assert.match(
    mistake(() => serializer.fromJSON(Animal, { is: 'cat' })),
    /Animal .*@Subtype.*import/,
  );
  @Subtype('cat')
  class Cat extends Animal {}
  const bound = serializer.for([Animal]);
  assert.deepEqual(bound.fromJSON([{ is: 'cat' }]), [new Cat()]);
  @Subtype('dog')
  class Dog extends Animal {}
  assert.deepEqual(bound.toJSON(bound.fromJSON([{ is: 'dog' }])), [{ is: 'dog' }]);
  assert.deepEqual(serializer.toJSON(new Dog()), { is: 'dog' });
});

test('a hierarchy may hold itself, be generic, and start a field', () => {
  @Serializable({ tag: 'op' })
  abstract class Expression {}
  @Subtype('value')
  class Value extends Expression {
    @Field(Number) value = 0;
  }
  @Subtype('sum')
  class Sum extends Expression {
    @Field([Expression]) terms: Expression[] = [];
    @Field() first = new Value();
  }
  const empty = { op: 'sum', terms: [], first: { op: 'value', value: 0 } };
  const data = { op: 'sum', terms: [empty, { op: 'value', value: 2 }], first: empty };
  assert.ok(serializer.fromJSON(Expression, data) instanceof Sum);
  assert.deepEqual(rewritten(Expression, data), data);
  assertAgreement(Expression, [data], [{ op: 'sum', terms: [{ op: 'product' }] }]);
});

test('the tag and its values may differ by profile', () => {
  @Serializable({ tag: 'kind' })
  @Serializable({ tag: 'type', profile: 'old' })
  abstract class Notice {}
  @Subtype('mail')
  @Subtype('email', { profile: 'old' })
  class Mail extends Notice {}
  @Subtype('push', { except: 'old' })
  class Push extends Notice {}
  assert.deepEqual(serializer.toJSON([new Mail(), new Push()]), [{ kind: 'mail' }, { kind: 'push' }]);
  assert.deepEqual(rewritten(Notice, { type: 'email' }, { profile: 'old' }), { type: 'email' });
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Notice, { type: 'push' }, { profile: 'old' })),
    ['enum at type'],
  );
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(new Push(), { profile: 'old' })),
    ['type'],
  );
});

test('in a profile that has no tag, a subtype is an ordinary class', () => {
  @Serializable({ tag: 'kind', except: 'db' })
  abstract class Row {
    @Field(t.int) id = 1;
  }
  @Subtype('user')
  class UserRow extends Row {}
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  assert.deepEqual(api.toJSON(new UserRow()), { kind: 'user', id: 1 });
  assert.deepEqual(api.toRecord(new UserRow(), { profile: 'db' }), { id: 1 });
});

test('patch merges into a subtype, and needs a whole object to change the tag', () => {
  const order = make(Order, { payment: card() });
  const { payment } = order;
  serializer.patch(order, { payment: { last4: '1' } });
  serializer.patch(order, { payment: { kind: 'card', cents: 9 } });
  assert.equal(order.payment, payment);
  assert.deepEqual(payment, make(Card, { cents: 9, last4: '1' }));
  assert.deepEqual(
    readFaults(() => serializer.patch(order, { payment: { kind: 'sepa', iban: 'DE1' } })),
    ['required at payment.cents'],
  );
  assert.deepEqual(serializer.patch(order, { payment: giftData }).payment, gift());

  assert.equal(serializer.patch(card(), { cents: 5 }).cents, 5);
  assert.deepEqual(
    readFaults(() => serializer.patch(card(), sepaData)),
    ['enum at kind'],
  );
  assert.deepEqual(
    readFaults(() => serializer.patch(card(), giftData)),
    ['type'],
  );
});

test('partial input and queries still need the tag', () => {
  const { payment } = serializer.fromJSON(Order, { payment: { kind: 'sepa' } }, { partial: true });
  assert.deepEqual([payment?.constructor, setOn(payment as object)], [Sepa, {}]);
  assert.deepEqual(
    readFaults(() => serializer.fromJSON(Payment, {}, { partial: true })),
    ['required at kind'],
  );
  assert.deepEqual(serializer.fromQuery(Payment, 'kind=sepa&cents=3&iban=DE1'), sepa());
  assert.deepEqual(
    serializer.fromQuery(Order, 'payment[kind]=sepa&payment[cents]=3&payment[iban]=DE1').payment,
    sepa(),
  );
});

test('a stream carries subtypes', async () => {
  let text = '';
  for await (const chunk of writeLines(serializer, [card(), sepa()])) text += chunk;
  const read: Payment[] = [];
  for await (const payment of readLines(serializer, Payment, [text])) read.push(payment);
  assert.deepEqual(read, [card(), sepa()]);
});

test('in a row the tag is a column, and a field holds the subtype as JSON or in columns', () => {
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  const db = { profile: 'db' };
  assert.deepEqual(api.toRecord(card(), db), { ...cardData, token: 't' });
  assert.deepEqual(api.fromRecord([Payment], [{ ...sepaData, last4: null, token: null }], db), [sepa()]);
  const order = make(Order, { payment: gift(), refunds: [sepa()] });
  assert.deepEqual(api.fromRecord(Order, api.toRecord(order, db), db), order);

  class Sale {
    @Field(t.int) id = 1;
    @Embedded(Payment) @Nullable() payment: Payment | null = null;
  }
  for (const payment of [sepa(), null]) {
    const sale = make(Sale, { payment });
    assert.deepEqual(api.fromRecord(Sale, api.toRecord(sale, db), db), sale);
  }
  assert.deepEqual(api.toRecord(make(Sale, { payment: sepa() }), db), { id: 1, ...sepaData });
});

test('a numeric or boolean tag is read in the forms that drivers give it', () => {
  const api = new Serializer({ profiles: { db: sqlProfile({ dialect: 'sqlite' }) } });
  const classesOf = (type, tags) =>
    tags.map((v) => api.fromRecord(type, { ...sepaData, ...cardData, v }, { profile: 'db' })?.constructor);
  class Old {
    @Field(t.int) cents = 0;
  }
  class New extends Old {}
  assert.deepEqual(classesOf(t.union('v', { 1: Old, 2: New }, { tags: 'number' }), [1, 2n, '2']), [
    Old,
    New,
    New,
  ]);
  assert.deepEqual(classesOf(t.union('v', { false: Old, true: New }, { tags: 'boolean' }), [0, 1, true]), [
    Old,
    New,
    New,
  ]);
});

test('the schema has oneOf and a discriminator, and agrees with reading', () => {
  const schema = serializer.schema(Payment, { target: 'openapi-3.0', refPrefix: '#/' });
  assert.deepEqual(schema.oneOf, [{ $ref: '#/Card' }, { $ref: '#/GiftCard' }, { $ref: '#/Sepa' }]);
  assert.deepEqual(schema.discriminator, {
    propertyName: 'kind',
    mapping: { card: '#/Card', gift: '#/GiftCard', sepa: '#/Sepa' },
  });
  const untagged = { cents: 1, last4: '1' };
  for (const options of [{}, { unknownKeys: 'reject' }]) {
    assertAgreement(
      Payment,
      [cardData, giftData, sepaData],
      [untagged, { ...cardData, kind: 'sepa' }],
      options,
    );
    assertAgreement(Card, [cardData, giftData, untagged], [sepaData], options);
  }
  // OpenAPI demands that a discriminator's key be required.
  assert.equal(serializer.schema(Card, { direction: 'input' }).discriminator, undefined);
});

test('explain lists each subtype with its tag', () => {
  const text = serializer.explain(Order);
  assert.match(text, /payment +payment +Payment +required/);
  for (const tag of ['card', 'gift', 'sepa']) assert.match(text, new RegExp(`kind +- +"${tag}" +union tag`));
});

test('t.union and t.oneOf may list subtypes', () => {
  const two = t.union('kind', { card: Card, sepa: Sepa });
  assert.deepEqual(
    writeFaults(() => serializer.toJSON(gift(), { type: two })),
    ['type'],
  );
  assert.deepEqual(rewritten([two], [cardData, sepaData]), [cardData, sepaData]);
  assert.deepEqual(rewritten([t.oneOf(GiftCard, Sepa)], [giftData, sepaData]), [giftData, sepaData]);
  const wrapped = t.union('event', { paid: Payment }, { content: 'data' });
  assert.deepEqual(rewritten(wrapped, { event: 'paid', data: giftData }), { event: 'paid', data: giftData });
});

test('a copy of the fields of a subtype is an ordinary class', () => {
  class Changes {
    @Optional() cents?: number;
  }
  copyFields(Changes, Sepa);
  assert.deepEqual(rewritten(Changes, { iban: 'DE1' }), { iban: 'DE1' });
});

test('a wrong hierarchy is a DefinitionError with its remedy', () => {
  @Subtype('lost')
  class Lost {
    @Field(String) a = '';
  }
  assert.match(
    mistake(() => serializer.toJSON(new Lost())),
    /Lost has @Subtype, but no tag; give its base class/,
  );

  @Serializable({ tag: 'kind' })
  class Base {}
  @Subtype('a')
  class One extends Base {}
  @Subtype('a')
  class Two extends Base {}
  for (const type of [Base, One, Two])
    assert.match(
      mistake(() => serializer.for(type)),
      /One and Two both have @Subtype\("a"\); change one/,
    );

  @Subtype('b')
  @Subtype('c')
  class Twice {}
  @Serializable({ tag: 1 as any })
  class Numbered {}
  assert.match(
    mistake(() => serializer.for(Twice)),
    /Twice: @Subtype stands twice; give one a profile/,
  );
  assert.match(
    mistake(() => Subtype(undefined as any)),
    /takes a string, a number or a boolean/,
  );
  assert.match(
    mistake(() => serializer.for(Numbered)),
    /takes a key in `tag`/,
  );
});

test("a class that is loaded again takes the old one's place", () => {
  @Serializable({ tag: 'kind' })
  class Payment {}
  Subtype('cash')(class Cash extends Payment {});
  function load() {
    @Subtype('card')
    class Card extends Payment {}
    return Card;
  }
  for (let saves = 0; saves < 3; saves++) {
    const latest = load();
    assert.equal(serializer.fromJSON(Payment, { kind: 'card' }).constructor, latest);
    assert.deepEqual(serializer.toJSON(new latest()), { kind: 'card' });
  }
  assert.equal((serializer.schema(Payment).oneOf as unknown[]).length, 2);
});
