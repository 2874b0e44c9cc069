// Builds dist/cjs (what Node runs), dist/esm (what bundlers take) and dist/node: thin ES modules over
// dist/cjs, so that `import` and `require` in one process share one copy of every class.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root, tsc } from './tools.mjs';

const require = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

rmSync(join(root, 'dist'), { recursive: true, force: true });
const emit = ['-p', 'tsconfig.json', '--noEmit', 'false'];
tsc(...emit, '--outDir', 'dist/cjs', '--declaration', '--stripInternal');
tsc(...emit, '--outDir', 'dist/esm', '--module', 'es2022', '--moduleResolution', 'bundler', '--noCheck');
// A bundler drops every other module that a program does not use.
const sideEffects = ['./index.js', './strict.js', './*/registry.js', './integrations/**'];
writeFileSync(join(root, 'dist/esm/package.json'), `${JSON.stringify({ type: 'module', sideEffects })}\n`);

mkdirSync(join(root, 'dist/node'));
for (const [subpath, entry] of Object.entries(manifest.exports)) {
  if (typeof entry === 'string' || !existsSync(join(root, entry.require.default))) continue;
  const commonjs = entry.require.default.replace('./dist', '..');
  const names = Object.keys(require(join(root, entry.require.default)));
  const lines = [`import entry from '${commonjs}';`];
  if (subpath === './strict') {
    names.splice(names.indexOf('t'), 1);
    lines.push("export { t } from './index.mjs';");
  }
  if (subpath === '.') {
    // Luxon's ES module has classes of its own, and an importer expects instances of those.
    names.splice(names.indexOf('t'), 1);
    lines.push(
      "import { DateTime, Duration } from 'luxon';",
      "import builders from '../cjs/kinds/builders.js';",
      'export const t = builders.buildersFor({ DateTime, Duration });',
    );
  }
  lines.push(`export const { ${names.join(', ')} } = entry;`);
  writeFileSync(join(root, entry.import.node), `${lines.join('\n')}\n`);
  writeFileSync(join(root, entry.import.types), `export * from '${commonjs}';\n`);
}
