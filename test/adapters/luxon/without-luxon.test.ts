// Luxon is loaded when it is first needed, and a browser's bundle has it only on request.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { type BuildOptions, buildSync } from 'esbuild';

const node = (input: string) => execFileSync(process.execPath, { input, encoding: 'utf8' }).trim();

function bundled(program: string, options: BuildOptions = { platform: 'browser' }): string {
  const stdin = {
    contents: `import { serializer, t } from 'tagwire'; ${program}`,
    resolveDir: process.cwd(),
  };
  return node(buildSync({ stdin, bundle: true, ...options, write: false }).outputFiles![0].text);
}

const NEED_LUXON = `
  for (const [type, text] of [[t.dateTime(), '2024-01-01'], [t.duration(), 'PT1H'], [t.date('DD'), 'Jan 1, 2024']]) {
    try { console.log(+serializer.fromJSON(type, text)); } catch (error) { console.log(String(error)); }
  }`;
const READ = '1704067200000\n3600000\n1704067200000';

test('Node loads no Luxon for a Date in a zone and in common tokens', () => {
  const program = `
    const { serializer, t } = require('tagwire');
    const type = t.date('d MMM yyyy HH:mm', { zone: 'Europe/Berlin' });
    const text = serializer.toJSON(new Date(0), { type });
    console.log([text, +serializer.fromJSON(type, text), require.resolve('luxon') in require.cache].join());
    ${NEED_LUXON}`;
  assert.equal(node(program), `1 Jan 1970 01:00,0,false\n${READ}`);
});

test("in a browser, a type that is Luxon's own class needs nothing more", () => {
  const program = `
    import { DateTime, Duration } from 'luxon';
    console.log(serializer.stringify(serializer.fromJSON(t.tuple(DateTime, Duration), ['2024-01-01T00:00+01:00', 'PT1H'])))`;
  assert.equal(bundled(program), '["2024-01-01T00:00:00+01:00","PT1H"]');
});

test('in a browser, what needs Luxon says how to add it', () => {
  const lines = bundled(NEED_LUXON).split('\n');
  assert.equal(lines.length, 3);
  for (const line of lines) assert.match(line, /^DefinitionError.* needs Luxon.* import 'tagwire\/luxon'/);
  assert.equal(bundled(`import 'tagwire/luxon'; ${NEED_LUXON}`), READ);
});

test("a server's bundle has Luxon, also that of a worker which takes the browser condition", () => {
  assert.equal(bundled(NEED_LUXON, { platform: 'node' }), READ);
  for (const condition of ['workerd', 'worker', 'edge-light'])
    assert.equal(bundled(NEED_LUXON, { platform: 'browser', conditions: [condition] }), READ);
});
