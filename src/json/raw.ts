import { DecodeError } from '../errors/errors.js';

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
