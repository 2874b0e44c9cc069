// worker.ts in Cloudflare's runtime, which generates code only while a Worker starts, and with an older
// compatibility date has no WeakRef.
import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { afterEach, before, beforeEach, describe, test } from 'node:test';
import { buildSync } from 'esbuild';

const workerd = createRequire(resolve('test/workers/package.json'))('workerd');

const order = (more = '') =>
  `{"id":9007199254740993,"placed_at":"2024-03-01T09:30:00+07:00","due":"08.03.2024 12:00","lines":[{"product":"tea","price":4.25}]${more}}`;
const PLAIN = order();
const BY_CARD = order(',"payment":{"kind":"card","last4":"4242"}');
const BY_TRANSFER = order(',"payment":{"kind":"transfer","references":["a","b"]}');

const TODAY = { date: workerd.compatibilityDate, hasWeakRef: true, generatesAtStartUp: true };
const APRIL_2025 = { date: '2025-04-01', hasWeakRef: false, generatesAtStartUp: false };

const CASES = [
  { ...TODAY, startUpCalls: 0, legacy: false },
  { ...TODAY, startUpCalls: 1, legacy: false },
  { ...TODAY, startUpCalls: 1, legacy: true },
  // So many that the generated reader of text is in use, and has yet to meet a payment.
  { ...TODAY, startUpCalls: 3000, legacy: false },
  { ...APRIL_2025, startUpCalls: 1, legacy: false },
  { ...APRIL_2025, startUpCalls: 1, legacy: true },
];

/** Bundles the Worker as wrangler does, and gives the path of workerd's configuration for it. */
function configure({ date, startUpCalls, legacy }: (typeof CASES)[number]): string {
  const folder = mkdtempSync(join(__dirname, 'worker-'));
  buildSync({
    entryPoints: ['test/workers/worker.ts'],
    outfile: join(folder, 'worker.js'),
    bundle: true,
    keepNames: true,
    format: 'esm',
    target: 'es2024',
    conditions: ['workerd', 'worker', 'browser'],
    tsconfigRaw: { compilerOptions: { experimentalDecorators: legacy } },
    define: { AT_START_UP: JSON.stringify({ text: PLAIN, calls: startUpCalls }) },
  });
  const file = join(folder, 'config.capnp');
  writeFileSync(
    file,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "${date}",
      ))],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  return file;
}

for (const each of CASES) {
  const { date, startUpCalls, legacy, hasWeakRef, generatesAtStartUp } = each;
  describe(`${date}, ${legacy ? 'legacy' : 'standard'} decorators, calls at start-up: ${startUpCalls}`, () => {
    let configuration: string;
    let server: ChildProcess;
    let port: number;

    before(() => {
      configuration = configure(each);
    });

    // Only the first try to generate code meets the refusal, so each test gets a runtime of its own.
    beforeEach(async () => {
      port = 0;
      server = spawn(workerd.default, ['serve', configuration, '--control-fd=3'], {
        stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
      });
      // It reports its port once it listens, and closes the pipe if it cannot start.
      for await (const line of createInterface(server.stdio[3] as Readable)) {
        port = JSON.parse(line).port;
        break;
      }
      assert.ok(port, 'workerd did not start');
    });

    afterEach(async () => {
      if (server?.kill('SIGKILL')) await once(server, 'exit');
    });

    async function ask(path: string, body = '', status = 200): Promise<any> {
      const response = await fetch(`http://127.0.0.1:${port}${path}`, { method: 'POST', body });
      const text = await response.text();
      assert.equal(response.status, status, text);
      return JSON.parse(text);
    }

    test('the runtime has the limits that these tests are about', async () => {
      assert.deepEqual(await ask('/platform'), { hasWeakRef, generatesAtStartUp, generatesLater: false });
    });

    test('a list is read thousands of times', async () => {
      assert.deepEqual(await ask('/list?class=0&calls=2000', `[${PLAIN}]`), [`[${PLAIN}]`]);
    });

    test('the class that start-up used takes thousands of calls, also with parts that it has not met', async () => {
      for (const text of [BY_CARD, PLAIN, BY_TRANSFER])
        assert.deepEqual(await ask('/?class=0&calls=2000', text), [text]);
    });

    test('so does one that start-up did not use', async () => {
      assert.deepEqual(await ask('/?class=1&calls=3000', BY_CARD), [BY_CARD]);
    });

    test('many classes are first used by a request', async () => {
      for (let index = 2; index < 40; index++)
        assert.deepEqual(await ask(`/?class=${index}&calls=40`, BY_TRANSFER), [BY_TRANSFER]);
    });

    test('a request may declare classes and make a serializer', async () => {
      assert.deepEqual(await ask('/late?calls=40', BY_CARD), [BY_CARD]);
    });

    test('a hidden field is neither read nor written', async () => {
      assert.deepEqual(await ask('/?class=0', order(',"margin":1')), [PLAIN]);
    });

    test('bad input gets its issues', async () => {
      const issues = await ask('/?class=0', order(',"payment":{"kind":"card","last4":4242}'), 400);
      assert.deepEqual(issues, [
        { path: ['payment', 'last4'], code: 'type', message: 'expected a string, got 4242' },
      ]);
    });

    test('the first request may bring a very long text', async () => {
      const text = `[${Array(10_000).fill(PLAIN)}]`;
      assert.deepEqual(await ask('/list?class=0', text), [text]);
    });

    test('a request may only write', async () => {
      assert.deepEqual(await ask('/write?calls=3000'), ['{"x":1,"label":"a"}']);
    });

    test('a Standard Schema that start-up made checks formats and functions', async () => {
      const good = { email: 'ada@example.com', site: 'https://example.com/' };
      for (let call = 0; call < 40; call++)
        assert.deepEqual(await ask('/contact', JSON.stringify(good)), { value: good });
      const { issues } = await ask('/contact', '{"email":"ada","site":"https://example.com/spam"}');
      assert.deepEqual(
        issues.map(({ message }) => message),
        ['must be an e-mail address', 'is blocked'],
      );
    });

    test("a request's body is read as a stream", async () => {
      const lines = `${PLAIN}\n${BY_CARD}\n`.repeat(1000);
      assert.equal(await ask('/lines?class=0', lines), lines);
    });
  });
}
