// What results and caches keep alive. Each program runs in a process of its own, where garbage can be collected.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';

/** What `program` prints. In it, `kept(make)` gives the megabytes that the result of `make` keeps alive. */
function run(program: string, heap = 512) {
  const compile = process.env.TAGWIRE_TEST_ENGINE !== 'loop';
  const prelude = `
    const { decorate, Field, Rest, Serializer, t } = require('tagwire');
    const serializer = new Serializer({ compile: ${compile} });
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed / 2 ** 20);
    const held = [];
    function kept(make) {
      const before = used();
      held.push(make());
      return used() - before;
    }`;
  const flags = ['--expose-gc', `--max-old-space-size=${heap}`, '--eval', prelude + program];
  const { status, stdout, stderr } = spawnSync(process.execPath, flags, { encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

test('small integer keys take at most three times what JSON.parse does', () => {
  const ratios = run(`
    const text = JSON.stringify(Array(5000).fill({ 200: 5, 404: 1, 503: 2 }));
    const data = JSON.parse(text);
    const Open = decorate(class {}, { rest: Rest() });
    const [open, maps] = [serializer.fromJSON([Open], data), serializer.fromJSON([t.map(t.int, Number)], data)];
    const bare = kept(() => JSON.parse(text));
    console.log(JSON.stringify([
      () => serializer.parse([t.record(Number)], text),
      () => serializer.parse(t.json, text.replace(':5', ':9007199254740993')),
      () => serializer.fromJSON([t.record(Number)], data),
      () => serializer.fromJSON([Open], data),
      () => serializer.toJSON(data),
      () => serializer.toJSON(open),
      () => serializer.toJSON(maps),
      () => serializer.clone(data),
    ].map((make) => kept(make) / bare)));`);
  assert.ok(
    ratios.every((ratio) => ratio < 3),
    `${ratios}`,
  );
});

test('an instance does not keep the text that it came from', () => {
  const megabytes = run(`
    const Item = decorate(class {}, { id: Field(t.int64), name: Field(String), body: Field(t.raw), price: Field(t.decimal()) });
    const textOf = (n) => '{"id":9007199254740993,"name":"a name of some length","body":{"some":"raw text"},' +
      '"price":1234567890.123450,"pad":"' + 'x'.repeat(50000) + n + '"}';
    console.log(kept(() => Array.from({ length: 300 }, (_, n) =>
      serializer.parse(Item, textOf(n), { unknownKeys: 'ignore' }))));`);
  assert.ok(megabytes < 2, `${megabytes} MB, of 15 MB of text`);
});

test('many raw items fit a small heap', () => {
  const program = `
    const text = '[' + Array(100000).fill('1.50,{"a":1.50}') + ']';
    console.log(serializer.parse([t.raw], text).length);`;
  assert.equal(run(program, 52), 200_000);
});

test('groups that clients choose fill no cache without a bound', () => {
  const [plain, withPlugin] = run(`
    const fields = Object.fromEntries(Array.from({ length: 40 }, (_, n) => ['f' + n, Field(Number)]));
    const instances = Array.from({ length: 5 }, () => new (decorate(class {}, fields))());
    console.log(JSON.stringify([[], [{ name: 'any' }]].map((plugins) => kept(() => {
      const api = new Serializer({ plugins });
      for (let n = 0; n < 150; n++) api.toJSON(instances, { groups: ['g' + n] });
      return api;
    }))));`);
  assert.ok(plain < 3 && withPlugin < 25, `${plain} MB and ${withPlugin} MB`);
});
