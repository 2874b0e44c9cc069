// Checks the format and the style of the whole repository.
//   node scripts/biome.mjs [options of `biome check` ...]
import { join } from 'node:path';
import { installTools, root, run } from './tools.mjs';

installTools();
const biome = join(root, 'node_modules/@biomejs/biome/bin/biome');
run(process.execPath, [biome, 'check', ...process.argv.slice(2), '.']);
