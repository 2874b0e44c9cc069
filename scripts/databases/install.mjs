// Finds a server's program on this machine, or installs it in a cache folder. Neither needs root.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

/**
 * @typedef {object} Source
 * @property {string} program The name of the server's executable.
 * @property {string} [conda] The conda-forge package that holds it.
 * @property {string} [debian] The Debian package that holds it.
 */

/**
 * @typedef {object} Program
 * @property {string} path
 * @property {NodeJS.ProcessEnv} env What it needs in its environment.
 */

export const isRoot = process.getuid?.() === 0;

// Root runs PostgreSQL as another user, who cannot enter root's home.
const userCache = isRoot ? '/var/cache' : process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
const cache = process.env.TAGWIRE_DATABASE_CACHE || join(userCache, 'tagwire-databases');

/**
 * @param {string} program
 * @param {string[]} folders
 * @returns {string | undefined}
 */
function findIn(program, folders) {
  return folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
}

/**
 * The folders of `PATH`, and those in which a system's packages keep servers.
 * @param {string} prefix
 * @returns {string[]}
 */
function systemFolders(prefix = '/') {
  const postgres = join(prefix, 'usr/lib/postgresql');
  const versions = existsSync(postgres) ? readdirSync(postgres).sort((a, b) => Number(b) - Number(a)) : [];
  return [
    ...versions.map((version) => join(postgres, version, 'bin')),
    ...(prefix === '/' ? (process.env.PATH ?? '').split(delimiter).filter(Boolean) : []),
    join(prefix, 'usr/sbin'),
  ];
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {string} What it printed.
 */
export function capture(command, args, options = {}) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd: tmpdir(), ...options });
  if (status === 0) return `${stdout}`;
  throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? `\n${stdout}${stderr}`}`);
}

/**
 * Unpacks a Debian package, and the libraries for it that the system lacks, without installing them.
 * @param {string} name
 * @param {string} prefix
 * @returns {void}
 */
function unpackDebian(name, prefix) {
  const work = `${prefix}.download`;
  rmSync(work, { recursive: true, force: true });
  mkdirSync(join(work, 'lists/partial'), { recursive: true });
  // Lists of its own, since the system's may be missing or stale and only root can update them.
  const own = ['-qq', '-o', `Dir::State::Lists=${join(work, 'lists')}`, '-o', `Dir::Cache=${work}`];
  capture('apt-get', [...own, 'update']);
  const plan = capture('apt-get', [...own, '--simulate', '--no-install-recommends', 'install', name]);
  const wanted = [...plan.matchAll(/^Inst (lib\S+|postgresql-\d+) /gm)].map((match) => `${match[1]}`);
  capture('apt-get', [...own, 'download', name, ...wanted], { cwd: work });
  for (const file of readdirSync(work).filter((each) => each.endsWith('.deb'))) {
    capture('dpkg-deb', ['--extract', join(work, file), join(work, 'files')]);
  }
  renameSync(join(work, 'files'), prefix);
  rmSync(work, { recursive: true });
}

/**
 * @param {string} program
 * @param {string} prefix
 * @returns {Program | undefined}
 */
function findInstalled(program, prefix) {
  const path = findIn(program, [join(prefix, 'bin'), ...systemFolders(prefix)]);
  if (!path || !existsSync(join(prefix, '.complete'))) return undefined;
  const libraries = [join(prefix, 'usr/lib'), join(prefix, 'lib')]
    .flatMap((folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []))
    .filter((folder) => folder.includes('-linux-gnu'));
  return { path, env: libraries.length ? { LD_LIBRARY_PATH: libraries.join(delimiter) } : {} };
}

/**
 * A server's program, or nothing if it is missing and this machine has no tool that could install it.
 * @param {Source} source
 * @returns {Program | undefined}
 */
export function obtain({ program, conda, debian }) {
  const prefix = join(cache, program);
  const present = findIn(program, systemFolders());
  // MariaDB also answers to the name mysqld.
  const isAlias = program === 'mysqld' && present && existsSync(join(dirname(present), 'mariadbd'));
  const found = present && !isAlias ? { path: present, env: {} } : findInstalled(program, prefix);
  if (found) return found;

  const manager = conda && ['micromamba', 'mamba', 'conda'].find((name) => findIn(name, systemFolders()));
  if (!manager && !(debian && findIn('apt-get', systemFolders()))) return undefined;
  console.log(`# installing ${manager ? `conda-forge's ${conda}` : `Debian's ${debian}`} in ${prefix}`);
  rmSync(prefix, { recursive: true, force: true });
  mkdirSync(cache, { recursive: true });
  if (manager)
    capture(manager, ['create', '-qy', '-p', prefix, '--override-channels', '-c', 'conda-forge', conda]);
  else unpackDebian(`${debian}`, prefix);
  writeFileSync(join(prefix, '.complete'), '');
  return findInstalled(program, prefix);
}
