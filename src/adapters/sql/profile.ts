import {
  DefinitionError,
  type Infer,
  type ProfileOptions,
  type Settings,
  type Type,
  type TypeOf,
  t,
} from '../../index.js';
import type { SqlArrayKind } from './arrays.js';
import { storageFor } from './columns.js';
import { type Dialect, DRIVERS, type JsonColumns } from './drivers.js';

/** The options of a SQL profile. */
export interface SqlOptions extends Settings {
  /** The database. MariaDB is `'mysql'`. */
  dialect: Dialect;
  /**
   * How the driver handles JSON columns. One that prints JSON itself, such as postgres.js or Drizzle, needs `'data'`.
   * Otherwise it matters only for a type such as `t.json`, which may hold a string that looks like JSON text. While
   * it is unset, a string that could be either is an error.
   */
  json?: JsonColumns;
  /**
   * Says that `supportBigNumbers` or `safeIntegers` is on, so that a `Number` field may take a number between
   * 2^53 and 2^64: it is then a float, and no rounded integer.
   */
  exactIntegers?: boolean;
  /** The zone of times that come as text with no offset. Where the driver writes them, it must use this zone too. */
  zone?: string;
}

/**
 * A storage profile for the rows of `pg`, `mysql2` or `better-sqlite3`, to list in a serializer's `profiles`.
 *
 * Numbers are also read from a string or a `bigint` if no digit is lost, booleans from `0`, `1` or `BIT(1)`, and a
 * `Duration` from PostgreSQL's `INTERVAL`. A decimal is never read from a float. PostgreSQL misreads Go's `-1h30m`,
 * so it gets such a duration in seconds.
 */
export function sqlProfile(options: SqlOptions): ProfileOptions {
  const { dialect, json, exactIntegers, ...settings } = options ?? {};
  if (!Object.hasOwn(DRIVERS, dialect))
    throw new DefinitionError(
      `the option dialect is one of "postgres", "mysql", "sqlite", not ${JSON.stringify(dialect)}`,
    );
  if (json !== undefined && !['parsed', 'text', 'data'].includes(json))
    throw new DefinitionError(
      `the option json is one of "parsed", "text", "data", not ${JSON.stringify(json)}`,
    );
  const driver = DRIVERS[dialect];
  const storage = storageFor({
    ...driver,
    json: json ?? driver.json,
    exactIntegers: exactIntegers ?? driver.exactIntegers,
    zone: settings.zone,
  });
  return { ...settings, storage };
}

/** An array that PostgreSQL keeps in an array column, such as `TEXT[]`. Everywhere else it is the same as `[type]`. */
export function sqlArray<const T extends Type>(type: T): TypeOf<Infer<T>[]> {
  return { kindAt: (site): SqlArrayKind => ({ ...t.array(type).kindAt(site), isSqlArray: true }) };
}
