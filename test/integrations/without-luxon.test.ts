// The core, loaded past the entry that installs Luxon.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { test } from 'node:test';

function printed(program: string): string {
  const core = `const { serializer } = require('./serializer.js'); const { t } = require('./kinds/builders.js');`;
  const cwd = dirname(require.resolve('tagwire'));
  return execFileSync(process.execPath, ['-p', core + program], { cwd, encoding: 'utf8' }).trim();
}

test('a Date in a zone and in common tokens loads no Luxon', () => {
  const program = `
    const type = t.date('d MMM yyyy HH:mm', { zone: 'Europe/Berlin' });
    const text = serializer.toJSON(new Date(0), { type });
    [text, +serializer.fromJSON(type, text), require.resolve('luxon') in require.cache].join()`;
  assert.equal(printed(program), '1 Jan 1970 01:00,0,false');
});

test("a type that is Luxon's own class needs nothing more", () => {
  const program = `
    const { DateTime, Duration } = require('luxon');
    serializer.stringify(serializer.fromJSON(t.tuple(DateTime, Duration), ['2024-01-01T00:00+01:00', 'PT1H']))`;
  assert.equal(printed(program), '["2024-01-01T00:00:00+01:00","PT1H"]');
});

test('what needs Luxon says so', () => {
  for (const type of ['t.dateTime()', 't.duration()', "t.date('DD')"]) {
    const program = `try { serializer.fromJSON(${type}, '') } catch (error) { error.name + error.message }`;
    assert.match(printed(program), /^DefinitionError.* needs Luxon/);
  }
});
