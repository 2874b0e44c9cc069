// Which sort of column carries each kind.
import type { DateKind, JsonForms, Kind, Storage } from '../../index.js';
import { dateColumn } from './dates.js';
import type { Driver } from './drivers.js';
import { jsonColumn, untypedColumn, valueColumn } from './json-columns.js';
import {
  bigintColumn,
  booleanColumn,
  bytesColumn,
  durationColumn,
  numberColumn,
  stringColumn,
} from './scalars.js';

/** The kind that `sqlArray` makes. */
export interface SqlArrayKind extends Kind {
  readonly isSqlArray: true;
}

function columnFor(kind: Kind, json: JsonForms, driver: Driver): Kind {
  const { name, wire } = kind;
  // These are made of columns already.
  if (name === 'custom' || name === 'json-string') return kind;
  if ('isSqlArray' in kind && (driver.name === 'postgres' || driver.name === 'typeorm')) return kind;

  if (name === 'unknown') return untypedColumn(kind, driver);
  if (name === 'value') return valueColumn(kind, json, driver);
  if (name === 'date') return dateColumn(kind as DateKind, driver);
  if (name === 'bytes') return bytesColumn(kind);
  // Under @AsString, a 64-bit integer is a string like any other.
  if (name === 'bigint' || (/^u?int64$/.test(name) && wire === 'number')) return bigintColumn(kind, driver);
  if (wire === 'string') return name === 'duration' ? durationColumn(kind) : stringColumn(kind, driver);
  if (wire === 'number') return numberColumn(kind, driver);
  return wire === 'boolean' ? booleanColumn(kind, driver) : jsonColumn(kind, json, driver);
}

export function storageFor(driver: Driver): Storage {
  return { carry: (kind, json) => columnFor(kind, json, driver) };
}
