import { DecodeError } from '../issues/errors.js';

/** JSON text that passes from `parse` to `stringify` untouched. It is the value of a `t.raw` field. */
export class RawJson {
  /** The text of one JSON value. */
  readonly text: string;

  /** Throws a `DecodeError` unless `text` is one JSON value, so it can never break the text around it. */
  constructor(text: string) {
    this.text = String(text);
    try {
      JSON.parse(this.text);
    } catch {
      throw new DecodeError([{ path: [], code: 'syntax', message: 'expected one JSON value' }], 'RawJson');
    }
    Object.freeze(this);
  }
}

/** A `RawJson` of a text that is known to be one JSON value. */
export function trustedRaw(text: string): RawJson {
  const raw: { text: string } = Object.create(RawJson.prototype);
  raw.text = text;
  return Object.freeze(raw);
}

/** A `RawJson` as it is, and one of the platform's `JSON.rawJSON` as a `RawJson`. */
export function asRaw(value: unknown): RawJson | undefined {
  if (value instanceof RawJson) return value;
  const isPlatforms = (JSON as { isRawJSON?(value: unknown): boolean }).isRawJSON?.(value);
  return isPlatforms ? trustedRaw((value as { rawJSON: string }).rawJSON) : undefined;
}
