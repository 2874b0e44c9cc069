import { FAILED } from '../errors/run.js';
import { printExact } from '../json/print.js';
import { RawJson } from '../json/raw.js';
import { readText } from '../json/read-text.js';
import { jsonKind } from './json.js';
import type { Kind } from './kind.js';

/** A `RawJson`. `runtimeKind` writes its data where the result is not text. */
export function rawKind(runtimeKind: () => Kind): Kind {
  return {
    name: 'raw',
    label: 'RawJson',
    wire: 'any',
    takesNull: true,
    decode(data, run) {
      if (data instanceof RawJson) return data;
      if (run.medium !== 'data') {
        // The path that this finding gathers tells the exact reader where to keep the source text.
        run.needsExact = true;
        return run.add({ path: [] });
      }
      const checked = jsonKind.decode(data, run);
      return checked === FAILED ? FAILED : new RawJson(printExact(checked));
    },
    encode(value, run) {
      if (value === null) return null;
      if (!(value instanceof RawJson)) return run.expected('a RawJson', value);
      if (run.medium === 'data') {
        const data = readText(value.text, jsonKind, run, false);
        return data === FAILED ? FAILED : runtimeKind().encode(data, run);
      }
      run.needsExact = true;
      return value;
    },
    schema: () => ({}),
  };
}
