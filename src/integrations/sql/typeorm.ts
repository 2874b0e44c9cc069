import { type ProfileName, Serializer, type Settings, type Type } from '../../index.js';
import { storageFor } from './columns.js';
import { TYPEORM } from './drivers.js';

/** What TypeORM takes as a column's `transformer`. */
export interface ColumnTransformer {
  /** The column's value for a property's. Throws an `EncodeError`. */
  to(value: unknown): unknown;
  /** The property's value for a column's. Throws a `DecodeError`. */
  from(value: unknown): unknown;
}

/** The options of `columnTransformer`. */
export interface ColumnOptions extends Settings {
  /** The profile whose decorators hold in the classes that the column carries. */
  profile?: ProfileName;
}

/** TypeORM also hands a transformer what is no value: nothing, a find operator, or a function that gives SQL. */
function isForTypeorm(value: unknown): boolean {
  if (value === null || value === undefined || typeof value === 'function') return true;
  const mark = (value as Record<string, unknown>)['@instanceof'];
  return mark === Symbol.for('FindOperator') || mark === Symbol.for('EqualOperator');
}

/** Carries one TypeORM column as a type, with the formats that the type names. */
export function columnTransformer(type: Type, options: ColumnOptions = {}): ColumnTransformer {
  const { profile = 'column' as ProfileName, ...settings } = options;
  const serializer = new Serializer({
    profiles: { [profile]: { ...settings, storage: storageFor(TYPEORM) } },
  });
  const column: Type = { kindAt: (site) => site.column.resolve(type) };
  const call = { profile, type: column };
  return {
    to: (value) => (isForTypeorm(value) ? value : serializer.toRecord(value as object, call)),
    from: (value) => (isForTypeorm(value) ? value : serializer.fromRecord(column, value, call)),
  };
}
