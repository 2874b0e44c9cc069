import assert from 'node:assert/strict';

const shared = [Object, Array, Function, String, Map, Set, Date].map((type) => type.prototype as object);
const watched = [...shared, Object, Object.prototype.toString, Object.prototype.valueOf];
const keyCounts = () => watched.map((object) => Reflect.ownKeys(object).length).join();
const atStart = keyCounts();

/** Fails if input has reached a built-in prototype, or if a name has run as code. */
export function assertPrototypesIntact() {
  assert.equal(keyCounts(), atStart);
  assert.equal('injected' in globalThis, false);
}
