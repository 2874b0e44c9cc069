import { hasProperties } from '../json/values.js';
import { deriveKind, type Kind } from './kind.js';
import { decodeScalar } from './text.js';

/** The items of `key=a`, of `key=a&key=b`, or of `key[0]=a&key[1]=b`. */
function itemsOf(data: unknown): unknown[] {
  if (!hasProperties(data)) return Array.isArray(data) ? data : [data];
  // Objects list such keys in ascending order.
  return Object.keys(data).every((key) => /^(0|[1-9]\d{0,8})$/.test(key)) ? Object.values(data) : [data];
}

const keepsBlank = (kind: Kind | undefined): boolean =>
  !kind || kind.name === 'string' || (kind.wire === 'any' && kind.name !== 'value');

/** A kind as a query carries it: everything is text, and empty text is absent unless it is a string. */
export function queryKind(kind: Kind): Kind {
  return deriveKind(kind, {
    decode(data, run) {
      if (data === '' && !keepsBlank(kind)) return undefined;
      if (kind.wire === 'any' || kind.wire === 'object') return kind.decode(data, run);
      if (kind.wire === 'array') {
        const items = itemsOf(data);
        const read = kind.decode(keepsBlank(kind.item) ? items : items.filter((item) => item !== ''), run);
        const gap = kind.name === 'tuple' && Array.isArray(read) ? read.indexOf(undefined) : -1;
        return gap < 0 ? read : run.fail('required', 'required, but empty', { path: [gap] });
      }
      if (Array.isArray(data) && data.length !== 1)
        return run.fail('type', `expected one value, got ${data.length}`);
      const text = Array.isArray(data) ? data[0] : data;
      if (text === '' && !keepsBlank(kind)) return undefined;
      return typeof text === 'string' ? decodeScalar(kind, text, false, run) : kind.decode(text, run);
    },
  });
}
