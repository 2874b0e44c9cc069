// Jest has its own module loader, and runs tests in another realm than Node's own objects come from.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { conventions, createProject, designTypeSample, sample } from './project.js';

test('Jest in its default mode, through ts-jest', () => {
  const project = createProject('jest', ['jest@30', 'ts-jest@29', 'typescript@5.9']);
  project.write({
    'jest.config.json': {
      preset: 'ts-jest',
      testMatch: ['**/*.spec.js'],
      cacheDirectory: '<rootDir>/.cache',
    },
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        target: 'es2022',
        module: 'commonjs',
        esModuleInterop: true,
        ...conventions.legacy,
      },
    },
    'sample.ts': sample.code,
    'design.ts': designTypeSample.code,
    'main.spec.js': `
      const { format } = require('node:util');
      const { serializer, t } = require('tagwire');

      test.each(${JSON.stringify([
        ['./sample', sample.expected],
        ['./design', designTypeSample.expected],
      ])})('%s', (file, expected) => {
        const printed = [];
        jest.spyOn(console, 'log').mockImplementation((...values) => printed.push(format(...values)));
        require(file);
        expect(printed.join('\\n').split('\\n')).toEqual(expected);
      });

      test("values from Node's realm", () => {
        const foreign = structuredClone({ at: new Date(0), seen: new Set([1]), by: new Map([['a', {}]]) });
        expect(serializer.stringify(foreign)).toBe('{"at":"1970-01-01T00:00:00.000Z","seen":[1],"by":{"a":{}}}');
        expect(serializer.parse([t.int], Buffer.from('[1]'))).toEqual([1]);
      });

      test('the entry points that need no peer', () => {
        expect(require('tagwire/stream').readLines).toBeInstanceOf(Function);
        expect(require('tagwire/sql').sqlProfile).toBeInstanceOf(Function);
      });`,
  });
  assert.equal(JSON.parse(project.bin('jest', '--json').join('')).numPassedTests, 4);
});

test('Jest as CommonJS and as ESM, in Node and in jsdom, which takes the browser condition', () => {
  const project = createProject('jest-modes', ['jest@30', 'jest-environment-jsdom@30']);
  const body = `
    test('dates', () => {
      const type = t.tuple(t.dateTime(), t.duration(), t.date('DD'));
      const [at, lasts, day] = serializer.fromJSON(type, ['2024-03-01', 'PT1H', 'Jan 2, 1970']);
      expect([at instanceof DateTime, lasts instanceof Duration, +day]).toEqual([true, true, 86400000]);
    });`;
  const required = `const { serializer, t } = require('tagwire'); const { DateTime, Duration } = require('luxon');`;
  const imported = `import { serializer, t } from 'tagwire'; import { DateTime, Duration } from 'luxon';`;
  const jsdom = '/** @jest-environment jsdom */\n';
  project.write({
    'jest.config.json': { testMatch: ['**/*.spec.*js'], transform: {}, cacheDirectory: '<rootDir>/.cache' },
    'node.spec.cjs': required + body,
    'node.spec.mjs': imported + body,
    'jsdom.spec.cjs': `${jsdom}require('tagwire/luxon');${required}${body}`,
    'jsdom.spec.mjs': `${jsdom}import 'tagwire/luxon';${imported}${body}`,
  });
  const printed = project.node('--experimental-vm-modules', 'node_modules/jest/bin/jest.js', '-i', '--json');
  assert.equal(JSON.parse(printed.join('')).numPassedTests, 4);
});
