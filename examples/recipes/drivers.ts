// Settings under which pg, mysql2 and better-sqlite3 spoil no value, each with its storage profile.
import Database from 'better-sqlite3';
import { createPool } from 'mysql2/promise';
import { defaults, Pool, types } from 'pg';
import { sqlProfile } from 'tagwire/sql';

const { JSON: JSON_TEXT, JSONB, DATE, TIMESTAMP, TIMESTAMPTZ } = types.builtins;
const arraysOfThose = [199, 3807, 1182, 1115, 1185];
const arrayOfNumeric = 1231;
for (const id of [JSON_TEXT, JSONB, DATE, TIMESTAMP, TIMESTAMPTZ, ...arraysOfThose, arrayOfNumeric]) {
  types.setTypeParser(id, String);
}
defaults.parseInputDatesAsUTC = true;
export const postgres = new Pool();
export const postgresRows = sqlProfile({ dialect: 'postgres', zone: 'UTC', json: 'text' });

export const mysql = createPool({
  database: 'shop',
  timezone: 'Z',
  dateStrings: true,
  supportBigNumbers: true,
  jsonStrings: true,
});
export const mysqlRows = sqlProfile({ dialect: 'mysql', zone: 'UTC', json: 'text', exactIntegers: true });

export const sqlite = new Database('shop.db').defaultSafeIntegers();
export const sqliteRows = sqlProfile({ dialect: 'sqlite', exactIntegers: true });
