// A browser's bundle holds only the parts that its program asks for, and must do what Node does with all of them.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { type BuildOptions, buildSync } from 'esbuild';

const node = (input: string) => execFileSync(process.execPath, { input, encoding: 'utf8' }).trim();

function bundle(program: string, options: BuildOptions): string {
  const stdin = { contents: `import * as w from 'tagwire'; ${program}`, resolveDir: process.cwd() };
  return buildSync({ stdin, bundle: true, minify: true, platform: 'browser', ...options, write: false })
    .outputFiles![0].text;
}

/** A program that uses every call on a class `C` with this field, and prints what it wrote and the other results. */
const program = (field: string, x: unknown, more = '') => `
  const Inner = w.decorate(class {}, { y: w.Field(Number) });
  const C = w.decorate(class { constructor(x) { this.x = x; } }, { x: ${field} });
  ${more};
  const s = w.serializer;
  const data = ${JSON.stringify(x)};
  const read = s.safeParse(C, JSON.stringify(data));
  const copy = read.ok && s.patch(s.clone(read.value), data);
  console.log(read.ok ? s.stringify(copy) : read.error.issues[0].message);
  console.log(JSON.stringify(s.schema(C), (key, value) => (key === 'title' ? undefined : value)));`;

const CASES: Record<string, [program: string, written: string]> = {
  Check: [program('[w.Field(Number), w.Check({ minimum: 2 })]', { x: 1 }), 'must be at least 2'],
  Embedded: [program('w.Embedded(Inner)', { y: 1 }), '{"y":1}'],
  Rest: [program('w.Rest()', { z: 1 }), '{"z":1}'],
  AsString: [program('w.AsString()', { x: '1' }), '{"x":"1"}'],
  JsonString: [program('w.JsonString([Number])', { x: '[ 1 ]' }), '{"x":"[1]"}'],
  Trim: [program('w.Trim()', { x: ' a ' }), '{"x":"a"}'],
  Lowercase: [program('w.Lowercase()', { x: 'A' }), '{"x":"a"}'],
  Uppercase: [program('w.Uppercase()', { x: 'a' }), '{"x":"A"}'],
  OmitZero: [
    program('[w.Field(Number), w.OmitZero()]', {}, 'console.log(w.serializer.fromJSON(C, {}).x)'),
    '0',
  ],
  Nullable: [program('w.Nullable([Number], { empty: true })', { x: null }), '{"x":[]}'],
  Convert: [
    program('[w.Field(Number), w.Convert({ decode: (n) => n + 1, encode: (n) => n * 2 })]', { x: 1 }),
    '{"x":4}',
  ],
  Serializable: [
    program(
      'w.Field(Number)',
      { old: 1 },
      "w.Serializable({ construct: ['x'], beforeRead: ({ old }) => ({ x: old }) })(C)",
    ),
    '{"x":1}',
  ],
  goLayout: [program("w.DateFormat(w.goLayout('Jan 2 2006'))", { x: 'mar 1 2024' }), '{"x":"Mar 1 2024"}'],
  't.union': [
    program("w.Field(w.t.union('k', { a: Inner }))", { x: { y: 1, k: 'a' } }),
    '{"x":{"k":"a","y":1}}',
  ],
  't.map': [program('w.Field(w.t.map(w.t.int, w.t.decimal()))', { x: { 1: '2.50' } }), '{"x":{"1":2.50}}'],
};

for (const [name, [source, written]] of Object.entries(CASES)) {
  test(`${name} brings what it needs`, () => {
    const inNode = node(`const w = require('tagwire'); ${source}`);
    assert.equal(inNode.split('\n')[0], written);
    for (const conditions of [['module'], ['module', 'production']])
      assert.equal(node(bundle(source, { conditions })), inNode);
  });
}

test('a program holds no code of the decorators and options that it does not use', () => {
  const plain = bundle(program('w.Field(Number)', { x: 1 }), {});
  const whole = bundle('console.log(new w.Serializer())', {});
  for (const text of ['embeds itself', 'has no @Subtype', 'has an asynchronous rule', 'have no column'])
    assert.deepEqual([plain.includes(text), whole.includes(text)], [false, true], text);
  const checked = bundle(program('[w.Field(Number), w.Check({ minimum: 2 })]', { x: 1 }), {});
  assert.deepEqual(
    [plain, whole, checked].map((code) => code.includes('not be before')),
    [false, false, true],
  );
});

test('the ready serializer is a Serializer', () => {
  assert.equal(node(bundle('console.log(w.serializer instanceof w.Serializer)', {})), 'true');
});

test("a decorator's code reaches the serializer of another copy", () => {
  const classes = bundle(
    'globalThis.C = w.decorate(class {}, { x: [w.Field(Number), w.Check({ minimum: 2 })] });',
    {},
  );
  const use = bundle('console.log(w.serializer.safeFromJSON(C, { x: 1 }).error.issues[0].message);', {});
  assert.equal(node(`${classes};${use}`), 'must be at least 2');
});

test('a browser generates code only with tagwire/jit', () => {
  const watch =
    'let made = 0; globalThis.Function = new Proxy(Function, { construct: (type, source) => (made++, new type(...source)) });';
  const generates = (imports: string) =>
    node(`${watch}${bundle(imports + program('w.Field(Number)', { x: 1 }), {})};console.log(made > 0)`)
      .split('\n')
      .at(-1);
  assert.deepEqual([generates(''), generates("import 'tagwire/jit';")], ['false', 'true']);
});
