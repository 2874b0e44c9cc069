import { FAILED, Run } from '../core/issues/run.js';
import { decimalParts, isSameDecimal } from '../core/json/decimal-parts.js';
import { printExact } from '../core/json/print.js';
import { asRaw, trustedRaw } from '../core/json/raw.js';
import { readText } from '../core/json/read-text.js';
import { listKind } from './array.js';
import { jsonKind } from './json.js';
import { type Kind } from './kind.js';
import { recordKind } from './record.js';
import { type Site } from './type.js';
import { defineKind, deriveKind } from './type-node.js';

/** Reads the parts of a text that the call picks. `whole` reads a scalar, and with `isWhole` an object too. */
function partsKind(whole: Kind['decode'], isWhole: (run: Run) => boolean): Kind {
  const parts = deriveKind(jsonKind, {
    decode(data, run) {
      if (typeof data !== 'object' || data === null || isWhole(run)) return whole(data, run);
      return (Array.isArray(data) ? list : record).decode(data, run);
    },
  });
  const list = listKind(parts);
  const record = recordKind(parts);
  return parts;
}

/** A double keeps any fifteen digits. */
const MANY_DIGITS = /[\d.]{17}/;

/** Whether a text is the shortest spelling of a double, or the double to as many digits as it has. */
function spellsDouble(text: string, double: number): boolean {
  const { length } = decimalParts(text)[2];
  if (length < 16 || isSameDecimal(text, `${double}`)) return true;
  return length <= 100 && isSameDecimal(text, double.toPrecision(length));
}

function decodeUnrounded(data: unknown, run: Run): unknown {
  const text = typeof data === 'number' && run.spellingOf(data);
  if (typeof text !== 'string' || spellsDouble(text, data as number)) return jsonKind.decode(data, run);
  return run.fail(
    'range',
    'this number in raw text would lose digits as data; use stringify, or the option `exact`',
  );
}

/** A `RawJson`. Where the result is not text, its data is written. */
export function rawKind(site: Site): Kind {
  const kind: Kind = defineKind({
    is: { form: 'raw' },
    label: 'RawJson',
    takesNull: true,
    decode(data, run) {
      const raw = asRaw(data);
      if (raw) return raw;
      const spelling = run.spellingOf(data);
      if (spelling !== undefined) return spelling === FAILED ? FAILED : trustedRaw(spelling);
      const checked = jsonKind.decode(data, run);
      return checked === FAILED ? FAILED : trustedRaw(printExact(checked));
    },
    encode(value, run) {
      if (value === null) return null;
      const raw = asRaw(value);
      if (!raw) return run.expected('a RawJson', value);
      if (run.medium === 'data') {
        const needsSpellings = MANY_DIGITS.test(raw.text);
        const reader = needsSpellings ? partsKind(decodeUnrounded, () => false) : jsonKind;
        const data = readText(raw.text, reader, run, { needsSpellings });
        return data === FAILED ? FAILED : site.runtimeKind.encode(data, run);
      }
      run.wroteExact = true;
      return run.pick ? readText(raw.text, pickedKind, run, { needsSpellings: true }) : raw;
    },
    schema: () => ({}),
  });
  const pickedKind = partsKind(kind.decode, ({ pick }) => !pick);
  return kind;
}
