// Plain JavaScript, in a project that has nothing but tagwire.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createProject } from './project.js';

const project = createProject('javascript');
project.write({
  'user.cjs': `
    const { decorate, Field, JsonName, Omit } = require('tagwire');
    exports.User = decorate(class User { secret = 'x'; }, { id: [Field(Number), JsonName('user_id')], secret: [Omit()] });`,
});

function output(file: string, code: string) {
  project.write({ [file]: code });
  return project.node(file);
}

test('no optional peer is installed', () => {
  const installed = readdirSync(join(project.folder, 'node_modules')).filter((name) => !name.startsWith('.'));
  assert.deepEqual(installed, ['@types', 'luxon', 'reflect-metadata', 'tagwire']);
});

test('classes decorated through require work in a serializer from require, and from import', () => {
  const use = `console.log(serializer.stringify(serializer.parse(User, '{"user_id":1,"secret":"y"}')));`;
  const required = `const { serializer } = require('tagwire'); const { User } = require('./user.cjs');`;
  const imported = `import { serializer } from 'tagwire'; import { User } from './user.cjs';`;
  assert.deepEqual(output('use.cjs', required + use), ['{"user_id":1}']);
  assert.deepEqual(output('use.mjs', imported + use), ['{"user_id":1}']);
});

test('import and require give the same classes and functions, with no peer for streams and SQL', () => {
  const code = `
    import { createRequire } from 'node:module';
    for (const name of ['tagwire', 'tagwire/stream', 'tagwire/sql']) {
      const [imported, required] = [await import(name), createRequire(import.meta.url)(name)];
      console.log(JSON.stringify(Object.keys({ ...imported, ...required }).filter((key) => imported[key] !== required[key])));
    }`;
  // Only the builders differ, since each makes dates with its own build of Luxon.
  assert.deepEqual(output('same.mjs', code), ['["t"]', '[]', '[]']);
});

test("dates and durations are instances of the caller's own build of Luxon", () => {
  const use = `
    const [built, named, duration] = serializer.fromJSON(t.tuple(t.dateTime(), DateTime, t.duration()), ['2024-03-01', '2024-03-01', 'PT1H']);
    console.log(built instanceof DateTime, named instanceof DateTime, duration instanceof Duration);
    console.log(serializer.fromJSON(Duration, 'PT1H') instanceof Duration, serializer.stringify([built, duration]));`;
  const expected = ['true true true', 'true ["2024-03-01T00:00:00Z","PT1H"]'];
  const required = `const { serializer, t } = require('tagwire'); const { DateTime, Duration } = require('luxon');`;
  const imported = `import { serializer, t } from 'tagwire'; import { DateTime, Duration } from 'luxon';`;
  assert.deepEqual(output('luxon.cjs', required + use), expected);
  assert.deepEqual(output('luxon.mjs', imported + use), expected);
});

test('it runs where Node forbids code generation', () => {
  project.write({
    'strict.cjs': `console.log(require('tagwire').serializer.parse(require('./user.cjs').User, '{"user_id":1}').id);`,
  });
  assert.deepEqual(project.node('--disallow-code-generation-from-strings', 'strict.cjs'), ['1']);
});

test('bundling has renamed no public class or function', () => {
  const code = `
    const renamed = ([name, value]) => typeof value === 'function' && value.name !== name;
    console.log(JSON.stringify(Object.entries(require('tagwire')).filter(renamed)));`;
  assert.deepEqual(output('names.cjs', code), ['[]']);
});

test('what is recorded before and after the full reflect-metadata loads is seen by both', () => {
  const code = `
    const { Field, serializer } = require('tagwire');
    class Stop {}
    const declare = (key) => Reflect.decorate([Field(), Reflect.metadata('design:type', Date)], Stop.prototype, key);
    declare('from');
    require('reflect-metadata');
    declare('to');
    const { from, to } = serializer.fromJSON(Stop, { from: '1970-01-01', to: '1970-01-02' });
    console.log(to - from, Reflect.getMetadata('design:type', Stop.prototype, 'from').name);`;
  assert.deepEqual(output('metadata.cjs', code), ['86400000 Date']);
});
