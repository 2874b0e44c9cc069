// The classes that `tagwire from-go` writes for random structs, against encoding/json on those structs.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { test } from 'node:test';
import { Serializer } from 'tagwire';
import { type Exports, echo, Project } from '../../cli/test/support/project';
import { Random } from '../../cli/test/support/random';
import { runPeer, SEED } from './run-peer';
import { FIELDS, KEYS, randomStructs } from './structs';

const random = new Random(SEED);
const { source, names, exact } = randomStructs(random, 160);
const project = new Project({
  'peer/shapes/shapes.go': source,
  'peer/structs.go': 'package main\n\nimport "peer/shapes"\n\nfunc init() { structs = shapes.All }\n',
});
cpSync('test/go/peer', project.path('peer'), { recursive: true });
const program = project.path(process.platform === 'win32' ? 'peer.exe' : 'peer.bin');
const built = project.run(
  `${process.env.TAGWIRE_GO}`,
  'build',
  '-C',
  'peer',
  '-buildvcs=false',
  '-o',
  program,
);
assert.equal(built.stderr, '');
project.generate('from-go', 'peer/shapes');

type Case = [name: string, text: string];

const written = runPeer(program, 12, 'each').map((line): Case => JSON.parse(line));

/** What Go writes after it has read each text, or `null` where it refuses. */
function throughGo(cases: readonly Case[]): (string | null)[] {
  const lines = cases.map((each) => JSON.stringify(each));
  return runPeer(program, 0, 'again', lines).map((line) => JSON.parse(line));
}

const TOKEN = /"(?:\\.|[^"\\])*"|-?\d[\d.eE+-]*/g;

/** A JSON value whose long numbers keep their digits. */
const dataOf = (text: string): any =>
  JSON.parse(
    text.replace(TOKEN, (token) =>
      /^-?\d[\d.eE+-]{15,}$|E\+400$/.test(token) ? `"number ${token}"` : token,
    ),
  );
const textOf = (value: unknown): string => JSON.stringify(value).replace(/"number ([^"]+)"/g, '$1');

/** Each object in a value, with each of its keys that is a field's. */
function fieldsIn(value: any): [owner: Record<string, unknown>, key: string][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [
    // A map may have that key too.
    ...([...FIELDS, ...KEYS].includes(key) && key !== 'constructor'
      ? [[value, key] as [typeof value, string]]
      : []),
    ...fieldsIn(value[key]),
  ]);
}

function changed(change: (owner: Record<string, unknown>, key: string) => void): Case[] {
  return written.flatMap(([name, text]): Case[] => {
    const value = dataOf(text);
    const field = random.pick(fieldsIn(value));
    if (field) change(...field);
    return field ? [[name, textOf(value)]] : [];
  });
}

function assertReadsAsGo(api: Exports, cases: readonly Case[]): void {
  assert.ok(cases.length > names.length);
  for (const [index, expected] of throughGo(cases).entries()) {
    const [name, text] = cases[index];
    const result = api.serializer.safeParse(api[name], text);
    if (exact.has(name) || !result.ok)
      assert.equal(result.ok, expected !== null, `${name} ${result.error?.message} ${text}`);
    if (exact.has(name) && expected)
      assert.deepEqual(dataOf(api.serializer.stringify(result.value)), dataOf(expected));
  }
}

for (const convention of ['legacy', 'standard'] as const)
  test(`with ${convention} decorators`, async (context) => {
    const api = await project.load(convention);

    for (const compile of [true, false])
      await context.test(`what Go writes comes back as the same value (compile: ${compile})`, () => {
        const engine = { serializer: new Serializer({ ...api.settings, compile }) };
        for (const [name, text] of written)
          assert.deepEqual(dataOf(echo(engine, api[name], text)), dataOf(text));
      });

    await context.test("a new instance, and an empty object, are Go's zero value", () => {
      const cases = [...exact].map((name): Case => [name, '{}']);
      for (const [index, zero] of throughGo(cases).entries()) {
        const type = api[cases[index][0]];
        assert.deepEqual(dataOf(echo(api, type, '{}')), dataOf(`${zero}`));
        assert.deepEqual(dataOf(api.serializer.stringify(new type())), dataOf(`${zero}`));
      }
    });

    await context.test('an absent key is read as Go reads it', () => {
      assertReadsAsGo(
        api,
        changed((owner, key) => delete owner[key]),
      );
    });

    await context.test('a null is read as Go reads it', () => {
      assertReadsAsGo(
        api,
        changed((owner, key) => Object.assign(owner, { [key]: null })),
      );
    });

    await context.test('the keys that Go ignores are dropped', () => {
      const strays = Object.fromEntries([...FIELDS, ...KEYS, 'hidden', 'stray'].map((key) => [key, null]));
      assertReadsAsGo(
        api,
        written.map(([name, text]) => [name, textOf({ ...strays, ...dataOf(text) })]),
      );
    });

    await context.test('a wrong type is refused where Go refuses it', () => {
      const others = [true, 1.5, -1, 300, 'x', '', { Alpha: true }];
      assertReadsAsGo(
        api,
        changed((owner, key) => Object.assign(owner, { [key]: random.pick(others) })),
      );
    });
  });
