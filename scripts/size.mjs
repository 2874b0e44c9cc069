// Bundles the programs of test/package/programs for a browser, and prints their sizes, minified and gzipped.
//   npm run size -- [--files] [project]
// --files adds what each file takes of esbuild's bundle, minified. `project` is a folder in which the package is
// installed; without it, the build in dist is measured. The bundles are left in its folder `size`.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { install, root, setUpBuild } from './tools.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { files: { type: 'boolean' } },
});
const folder = resolve(positionals[0] ?? join(root, '.build'), 'size');
const viteHome = join(root, 'test/package/vite');

setUpBuild();
install(viteHome);
const esbuild = await import('esbuild');
const vite = await import(`${pathToFileURL(createRequire(`${viteHome}/`).resolve('vite'))}`);
cpSync(join(root, 'test/package/programs'), folder, { recursive: true });

/** @type {(bytes: number) => string} */
const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1).padStart(6)} kB`;

for (const program of ['declarations', 'application']) {
  const input = join(folder, `${program}.mts`);
  const { metafile } = await esbuild.build({
    entryPoints: [input],
    outfile: join(folder, `${program}-esbuild.js`),
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    metafile: true,
  });
  const { output } = await vite.build({
    root: folder,
    configFile: false,
    logLevel: 'warn',
    build: { write: false, rolldownOptions: { input, preserveEntrySignatures: 'strict' } },
  });
  if (output.length !== 1) throw new Error(`Vite made ${output.length} files of ${program}.mts`);
  writeFileSync(join(folder, `${program}-vite.js`), output[0].code);

  for (const bundler of ['vite', 'esbuild']) {
    const { length } = gzipSync(readFileSync(join(folder, `${program}-${bundler}.js`)));
    console.log(`${kilobytes(length)}  ${program}, by ${bundler}`);
  }
  if (!values.files) continue;
  const parts = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.entries(inputs));
  for (const [file, { bytesInOutput }] of parts.sort(([, a], [, b]) => b.bytesInOutput - a.bytesInOutput)) {
    if (bytesInOutput)
      console.log(`    ${kilobytes(bytesInOutput)}  ${file.replace(/.*(dist\/esm|node_modules)\//, '')}`);
  }
}
