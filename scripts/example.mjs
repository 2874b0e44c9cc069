// Compiles one folder of examples/ and runs its main.ts. A folder with a package.json gets its packages first.
//   node scripts/example.mjs NAME [arguments of the example ...]
import { copyFileSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import {
  buildFolder,
  compile,
  copyPackage,
  fail,
  filesIn,
  install,
  root,
  run,
  setUp,
  setUpBuild,
} from './tools.mjs';

const [name, ...args] = process.argv.slice(2);
const examples = readdirSync(join(root, 'examples')).filter((folder) =>
  existsSync(join(root, 'examples', folder, 'main.ts')),
);
if (name === undefined || !examples.includes(name))
  fail(`Usage: node scripts/example.mjs ${examples.join('|')} [arguments ...]`);

const sources = filesIn(`examples/${name}`).map((file) => readFileSync(file, 'utf8'));
if (sources.some((code) => code.includes("from '@nestjs/"))) setUp();
else setUpBuild();

// A project of its own, so that one example never waits for another to compile.
const outDir = buildFolder(`examples/${name}`);
const source = join(root, 'examples', name);
const hasPackages = existsSync(join(source, 'package.json'));
if (hasPackages) {
  install(source);
  copyPackage(source);
  copyFileSync(join(source, 'package.json'), join(outDir, 'package.json'));
  symlinkSync(join(source, 'node_modules'), join(outDir, 'node_modules'), 'junction');
}
const settings = hasPackages ? `examples/${name}/tsconfig.json` : 'examples/tsconfig.json';
compile(outDir, [`examples/${name}`], { rootDir: source }, settings);

// npm moves to the repository's root; a relative path means the folder that the user was in.
const startedByNpm = process.env.npm_lifecycle_script?.includes('scripts/example.mjs');
const cwd = (startedByNpm && process.env.INIT_CWD) || process.cwd();
run(process.execPath, [join(outDir, 'main.js'), ...args], { cwd });
