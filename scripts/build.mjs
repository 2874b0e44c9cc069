// Builds dist/cjs, which Node runs, with the core as one file; dist/node, thin ES modules over dist/cjs, so that
// `import` and `require` share one copy of every class; and dist/esm, a module for each source file, for bundlers.
// The optional peers need not be installed: test/package/first-run.test.ts holds the result to be the same.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { build, transform } from 'esbuild';
import { entryPoints, filesIn, manifest, pathOf, root, tsc } from './tools.mjs';

const LAZY_LUXON = 'src/adapters/luxon/lazy.cts';

/** The `t` of Node's `import`. Luxon's ES module has classes of its own, and an importer expects instances of those. */
const IMPORTERS_BUILDERS = [
  "import { DateTime, Duration } from 'luxon';",
  'export const t = { ...entry.t, ...entry.luxonBuilders({ DateTime, Duration }) };',
];

const tsconfigRaw = readFileSync(join(root, 'tsconfig.json'), 'utf8');
const bundling = /** @type {const} */ ({
  absWorkingDir: root,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'es2022',
  metafile: true,
  // `sideEffects` in package.json names built files, so it would let every source file be dropped.
  ignoreAnnotations: true,
});

/** @type {(file: string, ...lines: string[]) => void} */
function write(file, ...lines) {
  mkdirSync(dirname(join(root, file)), { recursive: true });
  writeFileSync(join(root, file), `${lines.join('\n')}\n`);
}

/** @type {(source: string) => string} */
const commonjsOf = (source) => source.replace(/^src(.*)ts$/, 'dist/cjs$1js');

/** @type {(source: string) => Promise<string[]>} */
async function namesIn(source) {
  const { metafile } = await build({ ...bundling, entryPoints: [source], format: 'esm', write: false });
  return Object.values(metafile.outputs).flatMap(({ exports }) => exports);
}

/** @returns {Promise<string[]>} The source files that dist/cjs/core.js holds. */
async function buildCore() {
  /** @type {import('esbuild').Plugin} */
  const lazyLuxon = {
    name: 'lazy-luxon',
    setup: ({ onResolve }) =>
      onResolve({ filter: /^luxon$/ }, ({ kind }) =>
        kind === 'import-statement' ? { path: join(root, LAZY_LUXON) } : undefined,
      ),
  };
  const options = { entryPoints: ['src/node.ts'], outfile: 'dist/cjs/core.js', plugins: [lazyLuxon] };
  const core = Object.keys((await build({ ...bundling, ...options, format: 'cjs' })).metafile.inputs);
  for (const source of core) rmSync(join(root, commonjsOf(source)));

  for (const source of ['src/node.ts', 'src/internal.ts', ...entryPoints.map(({ source }) => source)]) {
    if (!core.includes(source)) continue;
    write(
      commonjsOf(source),
      "'use strict';",
      "const core = require('./core.js');",
      "Object.defineProperty(exports, '__esModule', { value: true });",
      ...(await namesIn(source)).map((name) => `exports.${name} = core.${name};`),
    );
  }
  return core;
}

/** @returns {Promise<void>} */
async function buildWrappers() {
  for (const { name, source, files } of entryPoints) {
    const commonjs = files.require.default.replace('./dist', '..');
    const isMain = name === 'tagwire';
    const shared = (await namesIn(source)).filter((each) => !isMain || each !== 't');
    write(
      files.import.types.replace(/d\.mts$/, 'mjs'),
      // Not core.js itself: Node scans the whole text of a CommonJS file that is imported.
      `import entry from '${isMain ? '../cjs/node.js' : commonjs}';`,
      ...(isMain ? IMPORTERS_BUILDERS : []),
      ...shared.map((each) => `export const ${each} = entry.${each};`),
    );
    write(files.import.types, `export * from '${commonjs}';`);
  }
}

/** @type {(core: string[]) => Promise<void>} */
async function buildModules(core) {
  for (const source of filesIn('src').map(pathOf)) {
    if (source.endsWith('.d.ts') || source === LAZY_LUXON || source === 'src/node.ts') continue;
    const isCommonjs = source.endsWith('.cts');
    const text = readFileSync(join(root, source), 'utf8');
    const format = isCommonjs ? 'cjs' : 'esm';
    const { code } = await transform(text, { loader: 'ts', target: 'es2022', format, tsconfigRaw });
    const linked = code.replace(/(?<=(?:from |import |require\()")(\.[^"]*)\.js(?=")/g, (_, path) => {
      // `imports` in package.json lets a bundler's conditions choose these modules.
      const alias = `#${posix.basename(path)}`;
      if (alias in manifest.imports) return alias;
      // By the package's name, so that the bundler's conditions choose between the entries of servers and browsers.
      const isMainEntry = posix.join(posix.dirname(source), path) === 'src/index' && !core.includes(source);
      return isMainEntry ? 'tagwire' : `${path}.mjs`;
    });
    write(source.replace(/^src(.*)\.c?ts$/, `dist/esm$1.${isCommonjs ? 'cjs' : 'mjs'}`), linked.trimEnd());
  }
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
const noCheck = `${!existsSync(join(root, 'node_modules/@nestjs/common'))}`;
tsc('--noEmit', 'false', '--outDir', 'dist/cjs', '--declaration', '--stripInternal', '--noCheck', noCheck);
await buildModules(await buildCore());
write('dist/esm/types/no-builder-table.mjs', 'export const builderKinds = {};');
await buildWrappers();
