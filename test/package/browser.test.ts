// The README's sample, and the program whose size is gated, as minified bundles in Chromium.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { after, before, test } from 'node:test';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../support/chromium.js';
import { BUNDLERS, bundlesIn } from './bundles.js';
import { conventions, createProject, sample } from './project.js';

const project = createProject('browser');
project.write({ 'sample.ts': `import 'tagwire/jit';\n${sample.code}` });
const bundleOf = bundlesIn(project.folder);

// It notes how each attempt to generate code ends, which shows the engine that ran.
const WATCH = `globalThis.attempts = [];
  globalThis.Function = new Proxy(Function, { construct(target, parameters) {
    attempts.push('refused');
    const made = new target(...parameters);
    attempts[attempts.length - 1] = 'allowed';
    return made;
  } });`;

let browser: Browser;
before(async () => {
  browser = await launchChromium();
});
after(() => browser?.close());

async function visit(bundle: string, policy: string | undefined) {
  const scripts = { '/watch.js': WATCH, '/bundle.js': bundle };
  const html = `<link rel="icon" href="data:,"><script src="/watch.js"></script>
    <script type="module" src="/bundle.js"></script>`;
  const server = createServer(({ url = '' }, response) => {
    response.setHeader('Content-Type', `text/${url in scripts ? 'javascript' : 'html'}; charset=utf-8`);
    if (policy) response.setHeader('Content-Security-Policy', policy);
    response.end(scripts[url] ?? html);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const page = await browser.newPage();
  try {
    const printed: string[] = [];
    page.on('console', (message) => message.type() === 'log' && printed.push(message.text()));
    page.on('pageerror', (error) => printed.push(`${error}`));
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    return { printed, attempts: await page.evaluate<string[]>('attempts') };
  } finally {
    await page.close();
    server.close();
  }
}

for (const [convention, compilerOptions] of Object.entries(conventions)) {
  const [{ text: bundle }] = buildSync({
    absWorkingDir: project.folder,
    entryPoints: ['sample.ts'],
    tsconfigRaw: { compilerOptions },
    bundle: true,
    minify: true,
    // An error names its class.
    keepNames: true,
    platform: 'browser',
    format: 'esm',
    target: 'es2022',
    write: false,
  }).outputFiles;

  test(`${convention} decorators, on generated code`, async () => {
    const { printed, attempts } = await visit(bundle, undefined);
    assert.deepEqual(printed, sample.expected);
    assert.ok(attempts.length > 1 && !attempts.includes('refused'), `${attempts}`);
  });

  test(`${convention} decorators, under a Content Security Policy that forbids eval`, async () => {
    assert.deepEqual(await visit(bundle, "script-src 'self'"), {
      printed: sample.expected,
      attempts: ['refused'],
    });
  });
}

for (const bundler of BUNDLERS) {
  test(`application.mts, by ${bundler}`, async () => {
    assert.deepEqual((await visit(bundleOf('application', bundler), undefined)).printed, [
      '2024-03-08T00:00:00.000Z',
      '{"customer":{"name":"Ada"},"lines":[{"product":"tea","count":2}],"status":"shipped","placed_at":"2024-03-01T09:30:00.000Z","due":"08.03.2024"}',
    ]);
  });
}
