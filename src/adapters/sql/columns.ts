// Which sort of column carries each kind.
import type { DateKind, JsonForms, Kind, Storage } from '../../index.js';
import type { DecimalKind, TemporalKind } from '../../internal.js';
import { arrayColumn } from './arrays.js';
import { dateColumn } from './dates.js';
import type { Driver } from './drivers.js';
import { durationColumn } from './durations.js';
import { jsonColumn, untypedColumn, valueColumn } from './json-columns.js';
import {
  bigintColumn,
  booleanColumn,
  bytesColumn,
  decimalColumn,
  numberColumn,
  stringColumn,
} from './scalars.js';
import { temporalColumn } from './temporal.js';

function columnFor(kind: Kind, json: JsonForms, driver: Driver): Kind {
  const { name, wire } = kind;
  // These are made of columns already.
  if (name === 'custom' || name === 'json-string') return kind;
  if ('isSqlArray' in kind && (driver.name === 'postgres' || driver.name === 'typeorm'))
    return arrayColumn(kind, json, driver);

  if (name === 'unknown') return untypedColumn(kind, driver);
  if (name === 'value') return valueColumn(kind, json, driver);
  if (name === 'date') return dateColumn(kind as DateKind, driver);
  if (name === 'temporal') return temporalColumn(kind as TemporalKind, driver);
  if (name === 'decimal') return decimalColumn(kind as DecimalKind, driver);
  if (name === 'bytes') return bytesColumn(kind);
  // Under @AsString, a 64-bit integer is a string like any other.
  if (name === 'bigint' || (/^u?int64$/.test(name) && wire === 'number')) return bigintColumn(kind, driver);
  if (name === 'duration') return durationColumn(kind, driver);
  if (wire === 'string') return stringColumn(kind, driver, json.reading);
  if (wire === 'number') return numberColumn(kind, driver);
  return wire === 'boolean' ? booleanColumn(kind, driver, json.reading) : jsonColumn(kind, json, driver);
}

export function storageFor(driver: Driver): Storage {
  return { carry: (kind, json) => columnFor(kind, json, driver), isFlat: true };
}
