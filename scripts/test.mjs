// Runs a suite of tests, or those of its files whose paths hold a word.
//   npm test -- [--quick] [--no-check] [--engine generated|loop|shipped] [word ...]
//   [TYPESCRIPT=5.9,6,7] npm run test:types
//   npm run test:frameworks -- [word ...]
//   npm run test:package -- [word ...]
// --no-check does not check types. --quick does not either, and runs only the first convention, on one engine.
import { mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  buildFolder,
  CORE_TESTS,
  compile,
  copyPackage,
  entryPoints,
  fail,
  install,
  root,
  run,
  runTests,
  setUp,
  testsIn,
} from './tools.mjs';

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    suite: { type: 'string', default: 'main' },
    engine: { type: 'string' },
    quick: { type: 'boolean', default: false },
    'no-check': { type: 'boolean', default: false },
  },
});

// The machine's zone must never matter, so each convention runs in another one. A preload forces each engine but
// `shipped`, under which the package switches between the two as it does for users.
const CONVENTIONS = [
  {
    name: 'legacy',
    zone: 'UTC',
    folders: [...CORE_TESTS, 'test/adapters', 'test/compiler', 'test/docs', 'test/examples', 'test/nestjs'],
    engines: ['generated', 'loop'],
    options: {},
  },
  {
    name: 'standard',
    zone: 'America/New_York',
    folders: CORE_TESTS,
    engines: ['generated', 'loop', 'shipped'],
    options: { experimentalDecorators: false, emitDecoratorMetadata: false },
  },
  // As tsx and esbuild compile, with no design:type; and below ES2022, where an unset field leaves no trace.
  {
    name: 'bare',
    zone: 'Asia/Kolkata',
    folders: CORE_TESTS,
    engines: ['generated', 'loop'],
    options: { emitDecoratorMetadata: false, target: 'es2021', noCheck: true },
  },
];

/** @type {(tests: string[]) => string[]} */
const atLeastOne = (tests) =>
  tests.length ? tests : fail(`No test file's path holds ${words.join(' or ')}.`);

/** @type {Record<string, () => void>} */
const suites = {
  main() {
    const noCheck = flags.quick || flags['no-check'];
    for (const { name, zone, folders, engines, options } of CONVENTIONS.slice(
      0,
      flags.quick ? 1 : undefined,
    )) {
      // scripts/test-nest.mjs installs the packages that these need.
      const tests = testsIn(folders, words).filter((file) => !/nestjs.(transports|ecosystem)/.test(file));
      if (name === 'legacy') atLeastOne(tests);
      if (tests.length === 0) continue;

      const outDir = buildFolder(name);
      const [, ...files] = compile(outDir, ['test/support/engine-*.ts', ...tests], { noCheck, ...options });
      for (const engine of flags.engine ? [flags.engine] : engines.slice(0, flags.quick ? 1 : undefined)) {
        console.log(`\n# ${name} decorators, ${engine} engine, TZ=${zone}`);
        const preload =
          engine === 'shipped' ? [] : ['--require', join(outDir, `test/support/engine-${engine}.js`)];
        runTests([...preload, ...files], { TZ: zone, TAGWIRE_TEST_ENGINE: engine });
      }
    }
  },

  types() {
    install(join(root, 'test/typings/compilers'));
    runTests(compile(buildFolder('types'), ['test/typings/typings.test.ts']));
  },

  // Runs a Worker in Cloudflare's own runtime.
  workers() {
    const folder = join(root, 'test/workers');
    install(folder);
    copyPackage(folder);
    const [, test = ''] = compile(buildFolder('workers'), [
      'test/workers/worker.ts',
      'test/workers/workerd.test.ts',
    ]);
    runTests([test]);
  },

  // Hono, tRPC, Fastify, the libraries of forms, the AI SDK and Vite, and the manual's page about them.
  frameworks() {
    const home = 'test/frameworks';
    const outDir = buildFolder('frameworks');
    install(join(root, home));
    symlinkSync(join(root, home, 'node_modules'), join(outDir, 'node_modules'), 'junction');
    // The suite's package.json keeps the compiler from finding this package by its name.
    const paths = Object.fromEntries(entryPoints.map(({ name, types }) => [name, [join(root, types)]]));
    const tests = atLeastOne(testsIn([home, 'test/docs'], words));
    const files = compile(outDir, tests, { paths, lib: ['es2023', 'esnext.decorators', 'dom'] });
    runTests(files, { DOCS: 'frameworks', DOCS_FOLDER: join(outDir, 'docs') });
  },

  // Starts examples/form and fills it in. It needs Chromium.
  form() {
    runTests(compile(buildFolder('form'), ['test/form/form.test.ts']));
  },

  // Tries the tarball in fresh projects outside the checkout. It needs the npm registry, git and Chromium.
  package() {
    const files = compile(buildFolder('package'), atLeastOne(testsIn(['test/package'], words)));
    const folder = mkdtempSync(join(tmpdir(), 'tagwire-package-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    // Here, since two files would otherwise install it at once.
    install(join(root, 'test/package/vite'));
    // It is built already; the install from git is what tries `prepare`.
    run('npm', ['pack', '--ignore-scripts', '--loglevel=error', '--pack-destination', folder]);
    runTests(files, { TAGWIRE_TARBALL: join(folder, readdirSync(folder)[0] ?? '') });
  },
};

setUp();
(suites[flags.suite] ?? fail(`There is no suite named "${flags.suite}".`))();
