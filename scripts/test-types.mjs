// Runs the type tests of test/types on each supported TypeScript.
//   [TYPESCRIPT=5.9,6,7] npm run test:types
import { join } from 'node:path';
import { compileTests, install, root, run, setUp } from './tools.mjs';

setUp();
install(join(root, 'test/types/compilers'));

const outDir = compileTests('types', ['test/types/types.test.ts']);
run(process.execPath, ['--test', '--test-reporter=spec', join(outDir, 'test/types/types.test.js')]);
