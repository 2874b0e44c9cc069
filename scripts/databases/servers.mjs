// How each server is set up, started and asked whether it is ready.
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { capture, isRoot } from './install.mjs';

/**
 * @typedef {object} Server
 * @property {string} name
 * @property {string} variable The environment variable that holds its URL.
 * @property {import('./install.mjs').Source} source
 * @property {boolean} [refusesRoot]
 * @property {(port: number) => string} url
 * @property {(path: string, folder: string, port: number, options: import('node:child_process').SpawnOptions) => string[]} prepare
 *   Fills the server's folder, and gives the arguments that start it.
 * @property {(url: string) => Promise<void>} ping
 */

/**
 * @param {string} url
 * @returns {Promise<void>}
 */
async function pingMysql(url) {
  const { createConnection } = await import('mysql2/promise');
  await (await createConnection(url)).end();
}

/**
 * @param {string} folder
 * @param {number} port
 * @returns {string[]}
 */
const mysqlArguments = (folder, port) => [
  '--no-defaults',
  `--datadir=${join(folder, 'data')}`,
  `--socket=${join(folder, 'socket')}`,
  `--tmpdir=${folder}`,
  `--secure-file-priv=${folder}`,
  '--bind-address=127.0.0.1',
  `--port=${port}`,
  '--character-set-server=utf8mb4',
  '--innodb-flush-log-at-trx-commit=0',
  ...(isRoot ? ['--user=root'] : []),
];

/** @type {Server[]} */
export const servers = [
  {
    name: 'PostgreSQL',
    variable: 'TAGWIRE_POSTGRES_URL',
    source: { program: 'postgres', conda: 'postgresql', debian: 'postgresql' },
    refusesRoot: true,
    url: (port) => `postgres://postgres@127.0.0.1:${port}/postgres`,
    prepare(path, folder, port, options) {
      const data = ['-D', join(folder, 'data')];
      const initdb = join(dirname(realpathSync(path)), 'initdb');
      capture(initdb, [...data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '-N'], options);
      return [...data, '-h', '127.0.0.1', '-p', `${port}`, '-k', '', '-F'];
    },
    async ping(url) {
      const { Client } = await import('pg');
      const client = new Client(url);
      await client.connect();
      await client.end();
    },
  },
  {
    name: 'MySQL',
    variable: 'TAGWIRE_MYSQL_URL',
    source: { program: 'mysqld', conda: 'mysql-server' },
    url: (port) => `mysql://root@127.0.0.1:${port}`,
    prepare(path, folder, port, options) {
      const args = [...mysqlArguments(folder, port), '--mysqlx=OFF', '--skip-log-bin'];
      capture(path, [...args, '--initialize-insecure'], options);
      return args;
    },
    ping: pingMysql,
  },
  {
    name: 'MariaDB',
    variable: 'TAGWIRE_MARIADB_URL',
    source: { program: 'mariadbd', debian: 'mariadb-server-core' },
    url: (port) => `mysql://root@127.0.0.1:${port}`,
    prepare(path, folder, port) {
      mkdirSync(join(folder, 'data'));
      const base = dirname(dirname(realpathSync(path)));
      const basedir = existsSync(join(base, 'share')) ? [`--basedir=${base}`] : [];
      // With no accounts to check, it starts on an empty folder.
      return [...mysqlArguments(folder, port), ...basedir, '--skip-grant-tables'];
    },
    ping: pingMysql,
  },
  {
    name: 'MongoDB',
    variable: 'TAGWIRE_MONGODB_URL',
    source: { program: 'mongod', conda: 'mongodb' },
    url: (port) => `mongodb://127.0.0.1:${port}`,
    prepare: (_path, folder, port) => [
      `--dbpath=${folder}`,
      '--bind_ip=127.0.0.1',
      `--port=${port}`,
      '--nounixsocket',
    ],
    async ping(url) {
      const { MongoClient } = await import('mongodb');
      await (await MongoClient.connect(url, { serverSelectionTimeoutMS: 1000 })).close();
    },
  },
];
