// What sets the drivers apart, and the options that make each of them lose nothing.

/** The SQL databases, by way of `pg`, `mysql2` (for MySQL and MariaDB) and `better-sqlite3`. */
export type Dialect = 'postgres' | 'mysql' | 'sqlite';

/**
 * How a driver handles a JSON column. With `'text'` it takes and gives text, with `'parsed'` it takes text and gives
 * data, and with `'data'` it takes data too, and prints it itself.
 */
export type JsonColumns = 'parsed' | 'text' | 'data';

/** What a driver takes and gives. */
export interface Driver {
  readonly name: Dialect | 'typeorm';
  /** Unset where it depends on the server, the column or the driver's version. */
  readonly json?: JsonColumns;
  /** Whether a number beyond 2^53 can only have come from a floating-point column. */
  readonly exactIntegers?: boolean;
  /** Whether a date with no offset is known to be in the profile's zone, whatever the machine's is. */
  readonly zoneIsKnown?: boolean;
  /** The zone that `sqlProfile` was given, in which the driver is said to write. */
  readonly zone?: string;
  /** Whether a BIT column comes as bytes. */
  readonly givesBits?: boolean;
  /** What to set, to keep each sort of value whole. */
  readonly remedies: Readonly<Record<'integers' | 'decimals' | 'dates' | 'json', string>>;
}

export const DRIVERS: Readonly<Record<Dialect, Driver>> = {
  postgres: {
    name: 'postgres',
    exactIntegers: true,
    remedies: {
      integers: "use a BIGINT column, and leave pg's setTypeParser for INT8 giving strings or bigints",
      decimals:
        "use a NUMERIC column, and have pg's setTypeParser for it (1700, or 1231 for an array) give strings",
      dates: "have pg's setTypeParser for DATE and TIMESTAMP, and for TIMESTAMPTZ, give the text",
      json: "have pg's setTypeParser for JSON and JSONB (199 and 3807 for arrays) give the text, and set json: 'text' in sqlProfile",
    },
  },
  mysql: {
    name: 'mysql',
    givesBits: true,
    remedies: {
      integers: 'set supportBigNumbers: true in mysql2',
      decimals: 'use a DECIMAL column, and leave decimalNumbers off in mysql2',
      dates: 'set dateStrings: true in mysql2',
      json: "set jsonStrings: true in mysql2, and json: 'text' in sqlProfile",
    },
  },
  sqlite: {
    name: 'sqlite',
    json: 'text',
    zoneIsKnown: true,
    remedies: {
      integers: 'call safeIntegers() on the statement, or defaultSafeIntegers() on the database',
      decimals: 'use a TEXT column, since SQLite turns a decimal in any other into a float',
      dates: 'use a TEXT column',
      json: 'use a TEXT column',
    },
  },
};

/** TypeORM stands before one of the drivers, and converts booleans, dates and JSON by the column's type. */
export const TYPEORM: Driver = {
  name: 'typeorm',
  json: 'data',
  givesBits: true,
  exactIntegers: true,
  zoneIsKnown: true,
  remedies: {
    integers:
      'set supportBigNumbers: true for MySQL, or call defaultSafeIntegers() in prepareDatabase for SQLite',
    decimals: 'use a decimal column with decimalNumbers off, or in SQLite a text column',
    dates: "use a text column, or t.date('date') for a date column",
    json: 'declare it as t.int64 or BigInt, and store it as a string',
  },
};
