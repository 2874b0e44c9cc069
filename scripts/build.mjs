// Builds dist/cjs (what Node runs), dist/esm (what bundlers take) and dist/node: thin ES modules over
// dist/cjs, so that `import` and `require` in one process share one copy of every class.
// The optional peers need not be installed: test/package/first-run.test.ts holds the result to be the same.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { entryPoints, root, tsc } from './tools.mjs';

/** The `t` of Node's `import`. Luxon's ES module has classes of its own, and an importer expects instances of those. */
const importersBuilders = [
  "import { DateTime, Duration } from 'luxon';",
  "import builders from '../cjs/kinds/builders.js';",
  'export const t = builders.buildersFor({ DateTime, Duration });',
];

/**
 * The names that a compiled CommonJS file exports. It is read and not loaded, since it may need a peer.
 * @param {string} file
 * @returns {string[]}
 */
function namesIn(file) {
  const code = readFileSync(file, 'utf8');
  const own = [...code.matchAll(/\bexports\.([\w$]+) = /g)].map(([, name]) => `${name}`);
  const starred = [...code.matchAll(/^__exportStar\(require\("(.+)"\)/gm)].flatMap(([, path]) =>
    namesIn(join(dirname(file), `${path}`)),
  );
  return [...new Set([...own, ...starred])].sort();
}

rmSync(join(root, 'dist'), { recursive: true, force: true });
const hasPeers = existsSync(join(root, 'node_modules/@nestjs/common'));
const emit = ['-p', 'tsconfig.json', '--noEmit', 'false'];
tsc(...emit, '--outDir', 'dist/cjs', '--declaration', '--stripInternal', '--noCheck', `${!hasPeers}`);
tsc(...emit, '--outDir', 'dist/esm', '--module', 'es2022', '--moduleResolution', 'bundler', '--noCheck');
// A bundler drops every other module that a program does not use.
const sideEffects = ['./index.js', './declare/registry.js', './integrations/**', './nestjs/**'];
writeFileSync(join(root, 'dist/esm/package.json'), `${JSON.stringify({ type: 'module', sideEffects })}\n`);

mkdirSync(join(root, 'dist/node'));
for (const { name, files } of entryPoints) {
  const commonjs = files.require.default.replace('./dist', '..');
  const builders = name === 'tagwire' ? importersBuilders : undefined;
  const shared = namesIn(join(root, files.require.default)).filter((each) => !builders || each !== 't');
  const lines = [
    `import entry from '${commonjs}';`,
    ...(builders ?? []),
    `export const { ${shared.join(', ')} } = entry;`,
  ];
  writeFileSync(join(root, files.import.node), `${lines.join('\n')}\n`);
  writeFileSync(join(root, files.import.types), `export * from '${commonjs}';\n`);
}
