import { quote } from '../errors/describe.js';
import type { Path } from '../errors/issue.js';
import { FAILED, type Run } from '../errors/run.js';
import { RawJson } from './raw.js';
import { failAt } from './source.js';
import { type Properties, setOwn } from './values.js';

/** The places whose source text is wanted, as a tree of keys. An empty map is such a place. */
type Places = Map<string | number, Places>;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
/** Decimal columns and spreadsheets spell an integer as `12.00`. */
const INTEGER = /^([+-]?\d+)(?:\.0*)?$/;
const ESCAPE = /["\\/bfnrt]|u[\da-fA-F]{4}/y;
const WORDS = [true, false, null];
const HINTS: Record<string, string> = {
  '/': '; JSON has no comments',
  '#': '; JSON has no comments',
  "'": '; JSON strings take double quotes, not single quotes',
  '“': '; JSON strings take straight double quotes',
  '\0': '; UTF-16 needs a byte order mark',
};

function placesOf(paths: readonly Path[]): Places {
  const root: Places = new Map();
  for (const path of paths) {
    let node = root;
    for (const key of path) node = node.get(key) ?? (node.set(key, new Map()).get(key) as Places);
  }
  return root;
}

/** An integer's digits as a number if that is safe, and as a `bigint` if not. */
export function readInteger(digits: string, run: Run, path?: Path): unknown {
  const number = Number(digits);
  if (Number.isSafeInteger(number) && digits.length <= run.limits.maxDigits) return number;
  if (digits.replace(/^[+-]/, '').length > run.limits.maxDigits)
    return run.exceed('maxDigits', path && [...path]);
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
 * Reads JSON as `JSON.parse` does, but keeps long integers as `bigint`s, gives a `RawJson` at each of
 * `rawPaths`, and says where and why a text is wrong. It is the slower way, taken only when one of those matters.
 */
export function readExact(
  text: string,
  run: Run,
  rejectDuplicates: boolean,
  rawPaths: readonly Path[],
): unknown {
  const mark = run.count;
  const path: Path = [];
  let at = 0;

  function fail(cause: string): never {
    throw failAt(text, at, cause, run);
  }

  function unexpected(expected: string): never {
    if (at >= text.length) fail(`the text ${at ? 'ends too early' : 'is empty'}; expected ${expected}`);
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
        ESCAPE.lastIndex = ++at;
        if (!ESCAPE.test(text)) unexpected('a valid escape after the backslash');
        escaped = true;
      } else if (!(code >= 32))
        unexpected(code < 32 ? 'a closing quote or an escaped control character' : 'a closing quote');
    }
    at++;
    return escaped ? JSON.parse(text.slice(start, at)) : text.slice(start + 1, at - 1);
  }

  function readScalar(): unknown {
    NUMBER.lastIndex = at;
    const match = NUMBER.exec(text);
    if (!match) {
      const word = WORDS.find((word) => text.startsWith(`${word}`, at));
      if (word === undefined) unexpected('a value');
      at += `${word}`.length;
      return word;
    }
    at = NUMBER.lastIndex;
    const number = readNumber(match[0], run, path);
    if (number === FAILED) throw FAILED;
    return number;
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

  function readContainer(close: string, places: Places | undefined): unknown {
    if (run.depth + path.length >= run.limits.maxDepth) throw run.exceed('maxDepth', [...path]);
    const array: unknown[] | undefined = close === ']' ? [] : undefined;
    const object: Properties = {};
    at++;
    while (peek() !== close) {
      const key = array ? array.length : readKey(object);
      path.push(key);
      const value = readValue(places?.get(key));
      path.pop();
      if (array) array.push(value);
      else setOwn(object, key as string, value);
      if (peek() === close) break;
      if (peek() !== ',') unexpected(`a comma or the end of the ${array ? 'array' : 'object'}`);
      at++;
      if (peek() === close) fail(`JSON allows no trailing comma before ${quote(close)}`);
    }
    at++;
    return array ?? object;
  }

  function readValue(places: Places | undefined): unknown {
    const first = peek();
    const start = at;
    const close = first === '[' ? ']' : first === '{' ? '}' : '';
    const value = close ? readContainer(close, places) : first === '"' ? readString() : readScalar();
    return places?.size === 0 ? new RawJson(text.slice(start, at)) : value;
  }

  try {
    const value = readValue(rawPaths.length ? placesOf(rawPaths) : undefined);
    if (peek() !== undefined) unexpected('the end of the text');
    return run.count > mark ? FAILED : value;
  } catch (thrown) {
    if (thrown === FAILED) return FAILED;
    throw thrown;
  }
}
