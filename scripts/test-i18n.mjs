// Runs test/i18n against the real nestjs-i18n, which it installs from a lock file of its own.
import { join } from 'node:path';
import { install, root, run, setUp, tsc } from './tools.mjs';

const home = join(root, 'test/i18n');

setUp();
install(home);
tsc('-p', home);
run(process.execPath, ['--test', '--test-reporter=spec', join(root, '.build/i18n/test/i18n/i18n.test.js')], {
  env: { ...process.env, NODE_PATH: join(home, 'node_modules') },
});
