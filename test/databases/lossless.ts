// Connections with the settings that the manual calls lossless.
import { after, before, describe } from 'node:test';
import Database from 'better-sqlite3';
import { type Connection, createConnection } from 'mysql2/promise';
import { Client, defaults, types } from 'pg';
import type { SerializerOptions } from 'tagwire';
import { createDatabase, mysqlServers } from './mysql-servers.js';
import { Table, urlOf } from './sql-suite.js';

const { JSON: JSON_TYPE, JSONB, DATE, TIMESTAMP, TIMESTAMPTZ } = types.builtins;
const AS_TEXT = [JSON_TYPE, JSONB, DATE, TIMESTAMP, TIMESTAMPTZ, 199, 3807, 1231, 1182, 1115, 1185];

function postgres(settings: SerializerOptions): Table {
  for (const id of AS_TEXT) types.setTypeParser(id, String);
  defaults.parseInputDatesAsUTC = true;
  const client = new Client(urlOf('TAGWIRE_POSTGRES_URL'));
  before(() => client.connect());
  after(() => client.end());
  const query = async (sql: string, values) => (await client.query(sql, values)).rows;
  return new Table({ dialect: 'postgres', zone: 'UTC', json: 'text' }, query, settings);
}

function mysql(
  uri: string,
  database: string,
  method: 'query' | 'execute',
  settings: SerializerOptions,
): Table {
  let connection: Connection;
  before(async () => {
    const lossless = { timezone: 'Z', dateStrings: true, supportBigNumbers: true, jsonStrings: true };
    connection = await createConnection({ uri, database, ...lossless });
  });
  after(() => connection.end());
  const query = async (sql, values) => (await connection[method as 'query'](sql, values))[0] as [];
  return new Table({ dialect: 'mysql', zone: 'UTC', json: 'text', exactIntegers: true }, query, settings);
}

function sqlite(settings: SerializerOptions): Table {
  const database = new Database(':memory:').defaultSafeIntegers();
  async function query(sql, values: unknown[] = []) {
    const statement = database.prepare<unknown[], Record<string, unknown>>(sql);
    if (statement.reader) return statement.all(...values);
    statement.run(...values);
    return [];
  }
  return new Table({ dialect: 'sqlite', exactIntegers: true }, query, settings);
}

/** Runs some tests on each SQL database. It changes the defaults of `pg` for the whole process. */
export function onEachDatabase(settings: SerializerOptions, tests: (table: Table) => void): void {
  describe('PostgreSQL', () => tests(postgres(settings)));
  describe('SQLite', () => tests(sqlite(settings)));
  for (const [server, uri] of mysqlServers) {
    describe(server, () => {
      const database = createDatabase(uri);
      for (const method of ['query', 'execute'] as const)
        describe(`by ${method}`, () => tests(mysql(uri, database, method, settings)));
    });
  }
}
