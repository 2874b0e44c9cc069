// Instances that Vue and MobX watch.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import { autorun, configure, makeAutoObservable, makeObservable, observable } from 'mobx';
import { Field, Omit, Serializable, serializer, t } from 'tagwire';
import { reactive, readonly, ref, watchSyncEffect } from 'vue';
import { written } from '../../support/calls';

configure({ enforceActions: 'never' });

const SECRET = 'hunter2';
const wire = { title: 'a', lines: [{ count: 1 }], tags: ['x'], stock: { tea: 1 }, size: 1 };

/** The classes of a store, whose constructors call `prepare`. */
function cartClass(prepare: (instance: object) => unknown) {
  class Line {
    @Field(Number) count = 1;
    constructor() {
      prepare(this);
    }
  }
  class Cart {
    @Field(String) title = 'a';
    @Field([Line]) lines = [new Line()];
    @Field(t.set(String)) tags = new Set(['x']);
    @Field(t.map(String, Number)) stock = new Map([['tea', 1]]);
    @Omit() token = SECRET;
    constructor() {
      prepare(this);
    }
    @Field(Number) get size() {
      return this.lines.length;
    }
  }
  return Cart;
}

const everyKey = (instance: object) =>
  Object.fromEntries(Object.keys(instance).map((key) => [key, observable]));
const Plain = cartClass(() => {});
const Auto = cartClass((instance) => makeAutoObservable(instance));
const Listed = cartClass((instance) => makeObservable(instance, everyKey(instance)));

const carts: Record<string, () => any> = {
  "Vue's reactive": () => reactive(new Plain()),
  "Vue's ref": () => ref(new Plain()).value,
  "Vue's readonly": () => readonly(new Plain()),
  makeAutoObservable: () => new Auto(),
  makeObservable: () => new Listed(),
};

for (const [name, cart] of Object.entries(carts)) {
  test(`an instance under ${name} is written, and keeps its secret`, async () => {
    assert.deepEqual(await written(cart()), wire);
    assert.deepEqual(await written([cart()], { type: t.json }), [wire]);
    assert.deepEqual(await written(cart(), { type: t.oneOf(String, cart().constructor) }), wire);
    assert.throws(() => serializer.toJSON(cart(), { type: String }), /expected a string/);
    assert.throws(() => JSON.stringify(cart()), /would reveal the hidden Cart\.token/);
    const shown = inspect(cart(), { getters: true });
    assert.ok(/title: (\[Getter\/Setter: )?'a'/.test(shown) && !shown.includes(SECRET), shown);
  });
}

test('a class that makes itself observable is read and patched, and its watchers hear of it', () => {
  for (const type of [Auto, Listed]) {
    const cart = serializer.fromJSON(type, { ...wire, title: 'b', token: 'forged' });
    const seen: string[] = [];
    const stop = autorun(() => seen.push(serializer.toJSON(cart).title as string));
    serializer.patch(cart, { title: 'c' });
    stop();
    assert.deepEqual([seen, cart.token], [['b', 'c'], SECRET]);
    assert.deepEqual(
      serializer.toJSON(serializer.fromJSON(type, { title: 'e' }, { partial: true }), { pick: ['title'] }),
      { title: 'e' },
    );
  }
});

test("a patch of Vue's proxy reaches its watchers", () => {
  const cart = reactive(new Plain());
  const seen: string[] = [];
  const stop = watchSyncEffect(() => seen.push(serializer.toJSON(cart).title as string));
  serializer.patch(cart, { title: 'b' });
  stop();
  assert.deepEqual(seen, ['a', 'b']);
});

test('a partial read of an observable class keeps no initial value', () => {
  for (const type of [Auto, Listed]) {
    const { title, lines, token } = serializer.fromJSON(type, { title: 'b' }, { partial: true });
    assert.deepEqual([title, lines, token], ['b', undefined, undefined]);
  }
});

test('a refused patch leaves an observable instance as it was', () => {
  @Serializable<Range>({ afterRead: ({ from, to }) => assert.ok(from <= to, 'ends before it starts') })
  class Range {
    @Field(Number) from = 1;
    @Field(Number) to = 2;
    constructor() {
      makeAutoObservable(this);
    }
  }
  const range = new Range();
  assert.throws(() => serializer.patch(range, { from: 9, to: 3 }), /ends before it starts/);
  assert.deepEqual([range.from, range.to], [1, 2]);
});
