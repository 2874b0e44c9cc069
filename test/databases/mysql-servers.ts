import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { after, before } from 'node:test';
import { createConnection } from 'mysql2/promise';

/** The name and URL of each server that speaks MySQL's protocol. There is at least one. */
export const mysqlServers = Object.entries({
  MySQL: process.env.TAGWIRE_MYSQL_URL,
  MariaDB: process.env.TAGWIRE_MARIADB_URL,
}).filter((entry): entry is [string, string] => !!entry[1]);
assert.ok(
  mysqlServers.length,
  'neither TAGWIRE_MYSQL_URL nor TAGWIRE_MARIADB_URL is set; run npm run test:databases',
);

/** The name of a database that exists while the current suite runs. */
export function createDatabase(uri: string): string {
  const name = `tagwire_${randomUUID().slice(0, 8)}`;
  async function run(sql: string): Promise<void> {
    const connection = await createConnection(uri);
    await connection.query(sql).finally(() => connection.end());
  }
  before(() => run(`CREATE DATABASE ${name} CHARACTER SET utf8mb4`));
  after(() => run(`DROP DATABASE ${name}`));
  return name;
}
