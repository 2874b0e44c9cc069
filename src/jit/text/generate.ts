// The readers of objects, lists and enums. Each has source of its own, so that each call in it sees one reader.
import { type Code, joined, js, Unit } from '../code.js';
import {
  afterColon,
  bytes,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  cursor,
  DECLINED,
  ENDED,
  firstIn,
  nextIn,
  OPEN_ARRAY,
  OPEN_OBJECT,
  skipSpace,
  view,
} from './cursor.js';
import { anyReader, freeReader, type Reader, skipKey, skipValue, trimmed } from './values.js';

const HELPERS = {
  bytes,
  cursor,
  view,
  DECLINED,
  ENDED,
  afterColon,
  firstIn,
  nextIn,
  skipSpace,
  skipKey,
  skipValue,
  trimmed,
  readAny: anyReader.read,
  readFree: freeReader.read,
};

/** A string that text spells as it is, one byte to a character. */
export const PLAIN: RegExp = /^[ !#-[\]-\x7f]*$/;

const byteOf = (ascii: string): number => ascii.charCodeAt(0);

/** The test that the bytes from `at` on spell `ascii`. */
function spells(ascii: string): Code {
  const expected = new DataView(Uint8Array.from(ascii, byteOf).buffer);
  const { length } = ascii;
  // Eight bytes of ASCII are never a NaN or a zero, so they compare as a float.
  const width = length >= 8 ? 8 : length >= 4 ? 4 : 1;
  const getter = width === 8 ? 'getFloat64' : width === 4 ? 'getInt32' : 'getUint8';
  const tests: Code[] = [];
  for (let from = 0; from < length; from += width) {
    // The last may overlap the one before it.
    const place = Math.min(from, length - width);
    const found = width === 1 ? js`bytes[at + ${place}]` : js`view[${getter}](at + ${place}, true)`;
    tests.push(js`${found} === ${expected[getter](place, true)}`);
  }
  return joined(js` && `, tests);
}

/** Source that returns `result` for whichever of the strings stands at `at`, with the cursor after it. */
function matching(strings: readonly string[], result: (index: number) => Code): Code {
  const byFirstByte = new Map<number, Code>();
  for (const [index, string] of strings.entries()) {
    if (!PLAIN.test(string)) continue;
    const first = byteOf(`${string}"`);
    const tests = js`${byFirstByte.get(first)}
      if (${spells(`"${string}"`)}) {
        cursor.at = at + ${string.length + 2};
        return ${result(index)};
      }`;
    byFirstByte.set(first, tests);
  }
  const cases = [...byFirstByte].map(([first, tests]) => js`\n    case ${first}:${tests}\n      break;`);
  return js`switch (bytes[at + 1]) {${cases}\n  }`;
}

/** Reads one of some strings as that very string, which is then quick to compare. */
export function choiceReader(strings: readonly string[]): Reader['read'] {
  return new Unit(HELPERS).compile(js`function readChoice(at, levels) {
  ${matching(strings, (index) => js`${strings[index]}`)}
  return readFree(at, levels);
}`);
}

/** The test that the text goes straight on with a key and its colon, which moves `at` past them. */
function takesKey(before: string, key: string | undefined): Code {
  const ascii = `${before}"${key}":`;
  return key !== undefined && PLAIN.test(key) ? js`${spells(ascii)} && (at += ${ascii.length})` : js`false`;
}

/**
 * Reads an object as a literal of the keys of `members`, with `undefined` for those that it lacks. Other keys are
 * skipped, or if they matter, decline the text. While the keys come in order, each case falls through to the next.
 */
export function objectReader(members: ReadonlyMap<string, Reader>, othersMatter: boolean): Reader['read'] {
  const keys = [...members.keys()];
  const unit = new Unit({ ...HELPERS, keys });
  const findKey = unit.declare(js`(at) {
  ${matching(keys, (index) => js`${index}`)}
  const unusual = skipKey(at);
  return unusual === undefined ? -1 : keys.indexOf(unusual);
}`);
  const cases = keys.map(
    (key, index) => js`
      case ${index}:
        v${index} = ${unit.use(members.get(key), js`reader`)}.read(at, below);
        at = cursor.at;
        if (!(${takesKey(',', keys[index + 1])})) break;
        if (bytes[at] <= 32) at = skipSpace(at);`,
  );
  return unit.compile(js`function readObject(at, levels) {
  const below = levels - 1;
  let member = 0${keys.map((_, index) => js`, v${index}`)};
  if (below >= 0 && ${takesKey('{', keys[0])}) at = skipSpace(at);
  else if (bytes[at] !== ${OPEN_OBJECT}) return readAny(at, levels);
  else if ((at = firstIn(at, ${CLOSE_OBJECT}, levels)) === ENDED) return {};
  else {
    member = ${findKey}(at);
    at = afterColon(cursor.at);
  }
  for (;;) {
    switch (member) {${cases}
      default:
        ${othersMatter ? js`throw DECLINED;` : js`skipValue(at, below);\n        at = cursor.at;`}
    }
    if (bytes[at] === ${CLOSE_OBJECT}) {
      cursor.at = at + 1;
      break;
    }
    if ((at = nextIn(at, ${CLOSE_OBJECT})) === ENDED) break;
    member = ${findKey}(at);
    at = afterColon(cursor.at);
  }
  return { ${keys.map((key, index) => js`${key}: v${index}, `)}};
}`);
}

/** Reads an object by the reader of its tag, if that is its first key. Any other is left to `anyMember`. */
export function taggedReader(
  key: string,
  members: ReadonlyMap<string, Reader>,
  anyMember: Reader,
): Reader['read'] {
  const unit = new Unit({ ...HELPERS, anyMember });
  const findTag = unit.declare(js`(at) {\n  ${matching([...members.keys()], (index) => js`${index}`)}\n}`);
  const cases = [...members].map(
    ([tag, reader], index) => js`
      case ${index}: {
        const data = ${unit.use(reader, js`reader`)}.read(brace, levels);
        // Of a repeated key, the last value counts.
        if (data[${key}] !== ${tag}) throw DECLINED;
        return data;
      }`,
  );
  return unit.compile(js`function readTagged(brace, levels) {
  let at = brace;
  if (${takesKey('{', key)}) {
    switch (${findTag}(at)) {${cases}
    }
  }
  return anyMember.read(brace, levels);
}`);
}

export function listReader(item: Reader): Reader['read'] {
  const next = js`(at = nextIn(cursor.at, ${CLOSE_ARRAY}))`;
  const read = js`item.read(at, levels - 1)`;
  return new Unit({ ...HELPERS, item }).compile(js`function readList(at, levels) {
  if (bytes[at] !== ${OPEN_ARRAY}) return readAny(at, levels);
  if ((at = firstIn(at, ${CLOSE_ARRAY}, levels)) === ENDED) return [];
  let first, second, third, items, count = 0;
  do {
    const value = ${read};
    if (count === 0) first = value;
    else if (count === 1) second = value;
    else if (count === 2) third = value;
    else if (count === 3) items = [first, second, third, value];
    else items.push(value);
    count++;
  } while (${next} !== ENDED);
  if (count > 3) return count > 4 ? trimmed(items) : items;
  return count === 1 ? [first] : count === 2 ? [first, second] : [first, second, third];
}`);
}
