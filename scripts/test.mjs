// Compiles the tests once for each decorator convention, and runs each build on both engines.
//   npm test -- [--quick] [--no-check] [part of a file name ...]
// --no-check does not check types. --quick does not either, and runs only the first convention, on generated code.
import { join, relative } from 'node:path';
import { compileTests, filesIn, root, run, setUp } from './tools.mjs';

// The machine's zone must never matter, so each convention runs in another one.
const conventions = [
  { name: 'legacy', zone: 'UTC', folders: ['core', 'integrations', 'nestjs'], options: {} },
  {
    name: 'standard',
    zone: 'America/New_York',
    folders: ['core'],
    options: { experimentalDecorators: false, emitDecoratorMetadata: false },
  },
  // As tsx and esbuild compile, with no design:type; and below ES2022, where an unset field leaves no trace.
  {
    name: 'bare',
    zone: 'Asia/Kolkata',
    folders: ['core'],
    options: { emitDecoratorMetadata: false, target: 'es2021', noCheck: true },
  },
];

const quick = process.argv.includes('--quick');
const noCheck = quick || process.argv.includes('--no-check');
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith('--'));

setUp();
for (const { name, zone, folders, options } of quick ? conventions.slice(0, 1) : conventions) {
  const sources = folders
    .flatMap((folder) => filesIn(`test/${folder}`))
    .map((file) => relative(root, file))
    .filter((file) => file.endsWith('.test.ts'))
    // scripts/test-nest.mjs installs the packages that these need.
    .filter((file) => !/nestjs.(transports|ecosystem)/.test(file))
    .filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
  if (sources.length === 0) {
    if (name === 'legacy') throw new Error(`no test file's name holds ${filters.join(' or ')}`);
    continue;
  }

  const outDir = compileTests(name, [...sources, 'test/support/engine-*.ts'], { noCheck, ...options });

  const files = sources.map((file) => join(outDir, file.replace(/\.ts$/, '.js')));
  for (const engine of quick ? ['generated'] : ['generated', 'loop']) {
    console.log(`\n# ${name} decorators, ${engine} engine, TZ=${zone}`);
    const preload = ['--require', join(outDir, `test/support/engine-${engine}.js`)];
    run(process.execPath, [...preload, '--test', '--test-concurrency=2', '--test-reporter=spec', ...files], {
      env: { ...process.env, TZ: zone, TAGWIRE_TEST_ENGINE: engine },
    });
  }
}
