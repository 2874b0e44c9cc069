import {
  DecodeError,
  EncodeError,
  type ProfileName,
  Serializer,
  type Settings,
  type Type,
} from '../../index.js';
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

/** What an action gives, or `undefined` if tagwire refuses its value. */
function unlessRefused(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    if (error instanceof EncodeError || error instanceof DecodeError) return undefined;
    throw error;
  }
}

/**
 * Carries one TypeORM column as a type, with the formats that the type names. `null`, `undefined` and SQL functions
 * pass unchanged. For Temporal's digits beyond the millisecond, use a text column and `dateFormat: 'iso'`.
 */
export function columnTransformer(type: Type, options: ColumnOptions = {}): ColumnTransformer {
  const { profile = 'column' as ProfileName, ...settings } = options;
  const serializer = new Serializer({
    profiles: { [profile]: { ...settings, storage: storageFor(TYPEORM) } },
  });
  let isScalar = false;
  const column: Type = {
    kindAt(site) {
      const kind = site.column.resolve(type);
      isScalar = kind.wire === 'string' || kind.wire === 'number' || kind.wire === 'boolean';
      return kind;
    },
  };
  const call = { profile, type: column };
  const write = (value: unknown): unknown => serializer.toRecord(value as object, call);
  const read = (data: unknown): unknown => serializer.fromRecord(column, data, call);

  // TypeORM keeps a find operator's converted value, and hands that over when the operator is used again.
  const written = new WeakSet<object>();
  const isWritten = (value: unknown): boolean =>
    typeof value !== 'object' && unlessRefused(() => write(read(value))) === value;

  function to(value: unknown): unknown {
    if (isForTypeorm(value) || written.has(value as object)) return value;
    try {
      const data = write(value);
      if (typeof data === 'object' && data !== null && data !== value) written.add(data);
      return data;
    } catch (error) {
      // `Any` and the operators of array columns hand over their whole list.
      if (isScalar && Array.isArray(value)) return value.map(to);
      if (isWritten(value)) return value;
      throw error;
    }
  }

  function from(data: unknown): unknown {
    if (isForTypeorm(data)) return data;
    try {
      return read(data);
    } catch (error) {
      if (isScalar && Array.isArray(data)) return data.map(from);
      throw error;
    }
  }

  return { to, from };
}
