import { tagOf } from '../issues/describe.js';
import { FAILED, type Failed, type Run } from '../issues/run.js';
import { positionAfter } from './position.js';
import { isBytes } from './values.js';

/** Records a syntax error at an offset of the text. */
export function failAt(text: string, offset: number, cause: string, run: Run): Failed {
  const [line, column] = positionAfter(text.slice(0, offset));
  return run.fail('syntax', `line ${line}, column ${column}: ${cause}`, { line, column });
}

/** Whether a text is within `maxBytes` as UTF-8. Records the issue if it is not. */
export function fitsLimit(text: string, run: Run): boolean {
  const { maxBytes } = run.limits;
  // A UTF-16 unit takes one to three bytes, so most texts need no counting.
  if (text.length * 3 <= maxBytes) return true;
  if (text.length <= maxBytes && new TextEncoder().encode(text).length <= maxBytes) return true;
  run.exceed('maxBytes');
  return false;
}

/** UTF-16 is told by its byte order mark. */
export function encodingOf(bytes: Uint8Array): 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' {
  const mark = (bytes[0] ?? 0) * 256 + (bytes[1] ?? 0);
  return mark === 0xfffe ? 'UTF-16LE' : mark === 0xfeff ? 'UTF-16BE' : 'UTF-8';
}

let utf8: InstanceType<typeof TextDecoder> | undefined;

function decodeBytes(bytes: Uint8Array, run: Run): string | Failed {
  if (bytes.length > run.limits.maxBytes) return run.exceed('maxBytes');
  const encoding = encodingOf(bytes);
  utf8 ??= new TextDecoder('UTF-8', { fatal: true });
  try {
    return (encoding === 'UTF-8' ? utf8 : new TextDecoder(encoding, { fatal: true })).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding).decode(bytes);
    return failAt(
      text,
      text.indexOf('\ufffd'),
      `the bytes are not valid ${encoding}; save the text as UTF-8`,
      run,
    );
  }
}

/** The text of a string or of bytes, without its byte order mark. */
export function sourceText(input: unknown, run: Run): string | Failed {
  if (typeof input === 'string') {
    if (!fitsLimit(input, run)) return FAILED;
    return input.charCodeAt(0) === 0xfeff ? input.slice(1) : input;
  }
  if (input instanceof Uint8Array || isBytes(input)) return decodeBytes(input, run);
  if (tagOf(input) === 'ArrayBuffer') return decodeBytes(new Uint8Array(input as ArrayBuffer), run);
  return run.expected(
    'JSON text, as a string or bytes (fromJSON reads parsed data, and standard makes a schema)',
    input,
  );
}
