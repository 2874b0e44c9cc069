// Compiles one folder of examples/ and runs its main.ts.
//   node scripts/example.mjs NAME [arguments of the example ...]
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesIn, root, run, setUp, setUpBuild, tsc } from './tools.mjs';

const [name, ...args] = process.argv.slice(2);
const examples = readdirSync(join(root, 'examples')).filter((folder) =>
  existsSync(join(root, 'examples', folder, 'main.ts')),
);
if (name === undefined || !examples.includes(name)) {
  console.error(`Usage: node scripts/example.mjs ${examples.join('|')} [arguments ...]`);
  process.exit(2);
}

const sources = filesIn(`examples/${name}`).map((file) => readFileSync(file, 'utf8'));
if (sources.some((code) => code.includes("from '@nestjs/"))) setUp();
else setUpBuild();

const outDir = join(root, '.build/examples', name);
rmSync(outDir, { recursive: true, force: true });
mkdirSync(outDir, { recursive: true });

// A project of its own, so that one example never waits for another to compile.
const source = `../../../examples/${name}`;
const project = {
  extends: '../../../examples/tsconfig.json',
  compilerOptions: { noEmit: false, rootDir: source, outDir: '.' },
  include: [source],
};
writeFileSync(join(outDir, 'tsconfig.json'), JSON.stringify(project));
tsc('-p', outDir);

// npm moves to the repository's root; a relative path means the folder that the user was in.
const startedByNpm = process.env.npm_lifecycle_script?.includes('scripts/example.mjs');
const cwd = (startedByNpm && process.env.INIT_CWD) || process.cwd();
run(process.execPath, [join(outDir, 'main.js'), ...args], { cwd });
