import { quote } from '../issues/describe.js';
import type { Path } from '../issues/issue.js';
import { FAILED, type Run } from '../issues/run.js';
import { failAt } from './source.js';
import { type Spellings } from './spellings.js';
import { compacted, type Properties, setOwn } from './values.js';

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
/** Decimal columns and spreadsheets spell an integer as `12.00`. */
const INTEGER = /^([+-]?\d+)(?:\.0*)?$/;
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;
const WORDS: Properties = { true: true, false: false, null: null };
const FOREIGN_WORD = /-?(NaN|Infinity|undefined|None|True|False|nil)\b/y;
/** From this length on, an engine keeps a slice of a string as a view that holds all of it. */
const VIEW_LENGTH = 13;
const HINTS: Record<string, string> = {
  '/': '; JSON has no comments',
  '#': '; JSON has no comments',
  "'": '; JSON strings take double quotes, not single quotes',
  '“': '; JSON strings take straight double quotes',
  '\0': '; UTF-16 needs a byte order mark',
};

/** An integer's digits as a number if that is safe, and as a `bigint` if not. */
export function readInteger(digits: string, run: Run, path: Path = []): unknown {
  const { maxDigits } = run.limits;
  if (digits.length > maxDigits && digits.replace(/^[+-]/, '').length > maxDigits)
    return run.exceed('maxDigits', [...path]);
  const number = Number(digits);
  return Number.isSafeInteger(number) ? number : BigInt(digits);
}

/** The value of a number's text: the nearest double, unless it spells an integer. */
export function readNumber(text: string, run: Run, path?: Path): unknown {
  const number = Number(text);
  // Nearly every number is too short to lose a digit, however it is spelled.
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER && text.length <= run.limits.maxDigits) return number;
  const digits = INTEGER.exec(text)?.[1];
  return digits ? readInteger(digits, run, path) : number;
}

/**
 * Reads JSON as `JSON.parse` does, but keeps long integers as `bigint`s, and says where and why a text is wrong. It
 * is the slower way, taken only when one of those matters, or when `spellings` are to be noted.
 */
export function readExact(text: string, run: Run, rejectDuplicates: boolean, spellings?: Spellings): unknown {
  const mark = run.count;
  const path: Path = [];
  let at = 0;

  function fail(cause: string): never {
    throw failAt(text, at, cause, run);
  }

  function matchHere(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  }

  function unexpected(expected: string): never {
    if (at >= text.length) fail(`the text ${at ? 'ends too early' : 'is empty'}; expected ${expected}`);
    const word = matchHere(FOREIGN_WORD);
    if (word) fail(`expected ${expected}, got ${word}; JSON has no ${word}`);
    const found = String.fromCodePoint(text.codePointAt(at) as number);
    fail(`expected ${expected}, got ${quote(found)}${HINTS[found] ?? ''}`);
  }

  function peek(): string | undefined {
    let code = text.charCodeAt(at);
    while (code === 32 || code === 10 || code === 13 || code === 9) code = text.charCodeAt(++at);
    return text[at];
  }

  function readString(): string {
    const start = at;
    let escaped = false;
    for (let code = text.charCodeAt(++at); code !== 34; code = text.charCodeAt(++at)) {
      if (code === 92) {
        at++;
        if (!matchHere(ESCAPE)) unexpected('a valid escape after the backslash');
        escaped = true;
      } else if (!(code >= 32))
        unexpected(code < 32 ? 'a closing quote or an escaped control character' : 'a closing quote');
    }
    at++;
    const isShort = !escaped && at - start - 2 < VIEW_LENGTH;
    return isShort ? text.slice(start + 1, at - 1) : JSON.parse(text.slice(start, at));
  }

  function readScalar(): unknown {
    const token = matchHere(SCALAR) ?? unexpected('a value');
    at += token.length;
    const value = token.charCodeAt(0) > 57 ? WORDS[token] : readNumber(token, run, path);
    if (value === FAILED) throw FAILED;
    return value;
  }

  function readKey(object: Properties): string {
    if (peek() !== '"') unexpected('a key in double quotes');
    const key = readString();
    if (peek() !== ':') unexpected('a colon after the key');
    at++;
    if (rejectDuplicates && Object.hasOwn(object, key)) {
      run.fail('duplicate_key', `the key ${quote(key)} appears more than once`, { path: [...path, key] });
      if (run.stopped) throw FAILED;
    }
    return key;
  }

  function readContainer(container: Properties, close: string): unknown {
    if (run.depth + path.length >= run.limits.maxDepth) throw run.exceed('maxDepth', [...path]);
    const isArray = close === ']';
    at++;
    for (let index = 0; peek() !== close; index++) {
      const key = isArray ? index : readKey(container);
      path.push(key);
      peek();
      const from = at;
      const value = readValue();
      path.pop();
      spellings?.note(container, key, value, text.slice(from, at));
      setOwn(container, key as string, value);
      if (peek() === close) break;
      if (peek() !== ',') unexpected(`a comma or the end of the ${isArray ? 'array' : 'object'}`);
      at++;
      if (peek() === close) fail(`JSON allows no trailing comma before ${quote(close)}`);
    }
    at++;
    return isArray ? container : compacted(container);
  }

  function readValue(): unknown {
    const first = peek();
    if (first === '[') return readContainer([] as never, ']');
    if (first === '{') return readContainer({}, '}');
    return first === '"' ? readString() : readScalar();
  }

  try {
    const value = readValue();
    if (peek() !== undefined) unexpected('the end of the text');
    spellings?.containers.set(value, text.trim());
    return run.count > mark ? FAILED : value;
  } catch (thrown) {
    if (thrown === FAILED) return FAILED;
    throw thrown;
  }
}
