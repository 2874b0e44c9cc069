// Compiles the tests once for each decorator convention, and runs each build on both engines.
//   npm test -- [--quick] [part of a file name ...]
// --quick runs only the first convention, on generated code.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, root, run, setUp, tsc } from './tools.mjs';

const withoutDesignTypes = ['--emitDecoratorMetadata', 'false', '--noCheck'];

// The machine's zone must never matter, so each convention runs in another one.
const conventions = [
  { name: 'legacy', zone: 'UTC', flags: [], folders: ['core', 'integrations'] },
  {
    name: 'standard',
    zone: 'America/New_York',
    flags: ['-p', 'test/tsconfig.standard.json'],
    folders: ['core'],
  },
  {
    name: 'bare',
    zone: 'Asia/Kolkata',
    flags: [...withoutDesignTypes, '--target', 'es2021'],
    folders: ['core'],
  },
];

const quick = process.argv.includes('--quick');
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));

setUp();
for (const { name, zone, flags, folders } of quick ? conventions.slice(0, 1) : conventions) {
  const outDir = `.build/${name}`;
  rmSync(join(root, outDir), { recursive: true, force: true });
  tsc('-p', 'test/tsconfig.json', ...flags, '--noEmit', 'false', '--outDir', outDir);
  const files = folders
    .flatMap((folder) => filesIn(`${outDir}/test/${folder}`))
    .filter((file) => file.endsWith('.test.js'))
    .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
  if (files.length === 0) continue;
  for (const engine of quick ? ['generated'] : ['generated', 'loop']) {
    console.log(`\n# ${name} decorators, ${engine} engine, TZ=${zone}`);
    const preload = engine === 'loop' ? ['--require', `./${outDir}/test/support/forbid-generation.js`] : [];
    run(process.execPath, [...preload, '--test', '--test-concurrency=2', '--test-reporter=spec', ...files], {
      env: { ...process.env, TZ: zone, TAGWIRE_TEST_CONVENTION: name, TAGWIRE_TEST_ENGINE: engine },
    });
  }
}
