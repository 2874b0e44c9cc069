// Runs the type tests of test/types on each supported TypeScript.
//   [TYPESCRIPT=5.9,6,7] npm run test:types
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install, root, run, setUp, tsc } from './tools.mjs';

setUp();
install(join(root, 'test/types/compilers'));

const outDir = join(root, '.build/types');
const project = {
  extends: '../../test/tsconfig.json',
  compilerOptions: { noEmit: false, outDir: '.' },
  include: ['../../test/types/types.test.ts'],
};
rmSync(outDir, { recursive: true, force: true });
mkdirSync(outDir, { recursive: true });
writeFileSync(join(outDir, 'tsconfig.json'), JSON.stringify(project));
tsc('-p', outDir);
run(process.execPath, ['--test', '--test-reporter=spec', join(outDir, 'test/types/types.test.js')]);
