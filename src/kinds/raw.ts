import { FAILED } from '../errors/run.js';
import { printExact } from '../json/print.js';
import { asRaw, trustedRaw } from '../json/raw.js';
import { readText } from '../json/read-text.js';
import { jsonKind } from './json.js';
import type { Kind } from './kind.js';
import { described } from './type-node.js';

/** A `RawJson`. `runtimeKind` writes its data where the result is not text. */
export function rawKind(runtimeKind: () => Kind): Kind {
  const kind: Kind = {
    name: 'raw',
    label: 'RawJson',
    wire: 'any',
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
      if (run.medium === 'data' || run.pick) {
        const data = readText(raw.text, jsonKind, run, {});
        return data === FAILED ? FAILED : runtimeKind().encode(data, run);
      }
      run.wroteExact = true;
      return raw;
    },
    schema: () => ({}),
  };
  return described(kind, { form: 'raw' });
}
