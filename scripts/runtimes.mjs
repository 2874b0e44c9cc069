// Other runtimes than this one. Each is conda-forge's build, which micromamba installs in a cache folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fail, run } from './tools.mjs';

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tagwire-runtimes');

/**
 * @param {string} name A conda-forge package.
 * @param {number} major
 * @param {string} program
 * @returns {string} The program's path.
 */
export function obtain(name, major, program) {
  const prefix = join(cache, `${name}-${major}`);
  const path = join(prefix, 'bin', program);
  if (!existsSync(path)) {
    if (spawnSync('micromamba', ['--version']).error)
      fail(`${name} ${major} comes from conda-forge: put micromamba on the PATH.`);
    const channel = ['--override-channels', '-c', 'conda-forge'];
    run('micromamba', ['create', '-qy', '-p', prefix, ...channel, `${name}=${major}`]);
  }
  console.log(`\n# ${program}: ${`${execFileSync(path, ['--version'])}`.split('\n')[0]}`);
  return path;
}
