import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decorate, Field, Nullable, Serializer, t } from 'tagwire';

for (const isRing of [false, true]) {
  test(`a ${isRing ? 'ring' : 'chain'} of 3,000 classes is read and written, cold and warm`, () => {
    const classes = Array.from({ length: 3000 }, () => class {});
    for (const [index, type] of classes.entries()) {
      const next = classes[index + 1] ?? (isRing ? classes[0] : String);
      decorate(type as any, { id: Field(t.int), next: Nullable(next as any) } as any);
    }
    const serializer = new Serializer();
    const text = '{"id":1,"next":{"id":2,"next":null}}';
    for (let call = 0; call < 12_000; call++)
      assert.equal(serializer.stringify(serializer.parse(classes[0], text)), text);
  });
}
