// What `@Type(() => Number)` and its kin make of a value. Where class-transformer would make nonsense, such as
// NaN or "[object Object]", the value is left as it is, for the field's type to refuse.

export type Conversion = (value: unknown) => unknown;

/** An ISO text that means the same instant on every machine. */
const UNAMBIGUOUS_DATE = /^\d{4}-\d\d-\d\d($|T[\d:.]+(Z|[+-]\d\d:\d\d)$)/;

const isScalar = (value: unknown): boolean => /^(string|number|boolean|bigint)$/.test(typeof value);

function toNumber(value: unknown): unknown {
  if (typeof value === 'number' || value === null || value === undefined) return value;
  // An object counts only if it says what it is worth, as a Date or a Decimal does.
  if (!isScalar(value) && !(value instanceof Date) && !hasText(value)) return value;
  const number = Number(value);
  const losesDigits = !Number.isSafeInteger(number) && /^\s*[+-]?\d+(\.0*)?\s*$/.test(`${value}`);
  return Number.isFinite(number) && !losesDigits ? number : value;
}

/** Whether an object is an instance with a text of its own, such as an ObjectId. */
function hasText(value: unknown): boolean {
  const own = Object.getPrototypeOf(value)?.toString;
  return !Array.isArray(value) && !(value instanceof Date) && !!own && own !== Object.prototype.toString;
}

function toText(value: unknown): unknown {
  return isScalar(value) || (value && hasText(value)) ? String(value) : value;
}

/** Text is read by what it says, as in a query: `Boolean('false')` is true. */
function toBoolean(value: unknown): unknown {
  if (typeof value === 'string') {
    if (/^(true|1|on|yes)$/i.test(value)) return true;
    return /^(false|0|off|no|)$/i.test(value) ? false : value;
  }
  return isScalar(value) ? Boolean(value) : value;
}

function toDate(value: unknown): unknown {
  const converts = typeof value === 'number' || (typeof value === 'string' && UNAMBIGUOUS_DATE.test(value));
  const date = converts ? new Date(value) : undefined;
  return date && !Number.isNaN(date.getTime()) ? date : value;
}

export const CONVERSIONS = new Map<unknown, Conversion>([
  [Number, toNumber],
  [String, toText],
  [Boolean, toBoolean],
  [Date, toDate],
]);
