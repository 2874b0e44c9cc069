// Columns that hold JSON, and those whose values are only known when they come.
import { deriveKind, FAILED, type JsonForms, type Kind, type Run } from '../../index.js';
import { isBytes, isDate, isPlain, isPlainData, narrowed } from '../../internal.js';
import type { Driver } from './drivers.js';
import { mayBeRounded, refuseRounded } from './scalars.js';

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

const isDocument = (text: string): boolean => /^\s*[[{]/.test(text) && isJson(text);

/** Whether data that the driver has parsed holds no number that the parsing may have rounded. */
function keptDigits(data: unknown, remedy: string, run: Run): boolean {
  if (mayBeRounded(data)) return !refuseRounded(run, remedy);
  if (typeof data !== 'object' || data === null || isBytes(data)) return true;
  if (!run.enter(data)) return false;
  const mark = run.count;
  const keys = Object.keys(data);
  const lost = keys.find((key) => !keptDigits((data as Record<string, unknown>)[key], remedy, run));
  if (lost !== undefined) run.nest(mark, Array.isArray(data) ? Number(lost) : lost);
  run.depth--;
  return lost === undefined;
}

export function readParsed(kind: Kind, data: unknown, { remedies }: Driver, run: Run): unknown {
  const isExact = isPlainData(data, run.lookAhead) || keptDigits(data, remedies.json, run);
  return isExact ? kind.decode(narrowed(data), run) : FAILED;
}

/** Whether a string from the driver is JSON text or a string that the JSON held, if there is a way to tell. */
function stringIsText(data: string, driver: Driver): boolean | undefined {
  if (driver.json) return driver.json === 'text';
  // `pg` parses unless it is told not to or the column is TEXT, of which brackets and quotes are the sign.
  const mayBeText = driver.name !== 'postgres' || /^\s*[[{"]/.test(data);
  return mayBeText && isJson(data) ? undefined : false;
}

function holdsLongInteger(value: unknown): boolean {
  if (Array.isArray(value) || isPlain(value)) return Object.values(value).some(holdsLongInteger);
  return typeof narrowed(value) === 'bigint';
}

/** The kind of a JSON column. */
export interface JsonColumnKind extends Kind {
  /** Whether one of its values may be a string, which could be taken for JSON text. */
  readonly holdsStrings: boolean;
}

/** An object, a collection or free-form JSON. Most drivers get text, since `pg` would make an array a SQL array. */
export function jsonColumn(kind: Kind, json: JsonForms, driver: Driver): JsonColumnKind {
  const [asData, asText] = [json.data(), json.text()];
  const holdsStrings = (asData.alsoReads ?? [asData.wire]).some(
    (wire) => wire === 'string' || wire === 'any',
  );
  const writer = driver.json === 'data' ? asData : asText;
  const losesIntegers = driver.json === 'data' && kind.name === 'json';
  const column = deriveKind(kind, {
    label: `${asData.label} as JSON`,
    decode(data, run) {
      if (typeof data !== 'string') return readParsed(asData, data, driver, run);
      const isText = !holdsStrings || stringIsText(data, driver);
      if (isText !== undefined) return (isText ? asText : asData).decode(data, run);
      return run.fail(
        'format',
        "this is either JSON text or a string that the driver has parsed already; set json: 'text' or json: 'parsed' in sqlProfile",
      );
    },
    encode(value, run) {
      if (value === null && kind.takesNull) return null;
      const data = writer.encode(value, run);
      if (data === FAILED || !losesIntegers || !holdsLongInteger(value)) return data;
      return run.fail(
        'range',
        'where the driver prints the JSON, a long integer is stored as a string, and t.json would give it back as one; declare it as t.int64 or BigInt',
      );
    },
  });
  return { ...column, holdsStrings };
}

/** A class with `toJSON()`: a scalar that it gives is the column's value, and anything else is JSON. */
export function valueColumn(kind: Kind, json: JsonForms, driver: Driver): Kind {
  const [asData, asText] = [json.data(), json.text()];
  return deriveKind(kind, {
    decode: (data, run) =>
      typeof data === 'string' && isDocument(data)
        ? asText.decode(data, run)
        : readParsed(asData, data, driver, run),
    encode(value, run) {
      const data = kind.encode(value, run);
      if (typeof data !== 'string' || !isDocument(data) || typeof asData.encode(value, run) !== 'string')
        return data;
      return run.fail(
        'format',
        'toJSON() gave a string that would be read back as JSON; use t.custom(String, ...)',
      );
    },
  });
}

/** A field of unknown type is written by its run-time type, and holds what the driver gives back. */
export function untypedColumn(kind: Kind, driver: Driver): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      if (isDate(data) || isBytes(data)) return data;
      if (typeof data === 'object') return readParsed(kind, data, driver, run);
      if (mayBeRounded(data) && !driver.exactIntegers) return refuseRounded(run, driver.remedies.integers);
      return kind.decode(narrowed(data), run);
    },
  });
}
