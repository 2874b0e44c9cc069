// The readers of objects and lists. Each has source of its own, so that each call in it sees one reader.
import { type Code, joined, js, Unit } from '../code.js';
import { cursor, DECLINED, hasFirst, hasNext, peek, takeColon, view } from './cursor.js';
import { anyReader, type Reader, skipKey, skipValue, trimmed } from './values.js';

const HELPERS = {
  cursor,
  view,
  DECLINED,
  hasFirst,
  hasNext,
  peek,
  takeColon,
  anyReader,
  skipKey,
  skipValue,
  trimmed,
};

/** A key that text spells as it is, one byte to a character. */
const PLAIN = /^[ !#-[\]-\x7f]*$/;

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
    tests.push(js`view[${getter}](at + ${place}, true) === ${expected[getter](place, true)}`);
  }
  return joined(js` && `, tests);
}

/** The test that the text goes straight on with `ascii`, which is then taken. */
function takes(ascii: string): Code {
  return js`(at = cursor.at, ${spells(ascii)} && (cursor.at = at + ${ascii.length}))`;
}

function takesKey(before: string, key: string | undefined): Code {
  return key !== undefined && PLAIN.test(key) ? takes(`${before}"${key}":`) : js`false`;
}

/** A function that takes a key and its colon, and gives the key's place among `keys`, or -1. */
function keyFinder(keys: readonly string[]): () => number {
  const byFirstByte = new Map<number, Code>();
  for (const [index, key] of keys.entries()) {
    if (!PLAIN.test(key)) continue;
    const first = byteOf(`${key}"`);
    const tests = js`${byFirstByte.get(first)}
      if (${spells(`"${key}"`)}) {
        cursor.at = at + ${key.length + 2};
        takeColon();
        return ${index};
      }`;
    byFirstByte.set(first, tests);
  }
  const cases = [...byFirstByte].map(([first, tests]) => js`\n    case ${first}:${tests}\n      break;`);
  return new Unit({ ...HELPERS, keys }).compile(js`function findKey() {
  peek();
  const at = cursor.at;
  switch (view.getUint8(at + 1)) {${cases}
  }
  const unusual = skipKey();
  return unusual === undefined ? -1 : keys.indexOf(unusual);
}`);
}

/**
 * Reads an object as a literal of the keys of `members`, with `undefined` for those that it lacks. Other keys are
 * skipped, or if they matter, decline the text. While the keys come in order, each case falls through to the next.
 */
export function objectReader(members: ReadonlyMap<string, Reader>, othersMatter: boolean): Reader {
  const keys = [...members.keys()];
  const unit = new Unit({ ...HELPERS, findKey: keyFinder(keys) });
  const cases = keys.map(
    (key, index) => js`
      case ${index}:
        v${index} = ${unit.use(members.get(key), js`reader`)}.read();
        if (!${takesKey(',', keys[index + 1])}) break;`,
  );
  const read = unit.compile<Reader['read']>(js`function readObject() {
  if (cursor.depth >= cursor.limits.maxDepth) return anyReader.read();
  let at, member${keys.map((_, index) => js`, v${index}`)};
  if (${takesKey('{', keys[0])}) member = 0;
  else if (peek() !== ${byteOf('{')}) return anyReader.read();
  else if (!hasFirst(${byteOf('}')})) return {};
  else member = findKey();
  cursor.depth++;
  for (;;) {
    switch (member) {${cases}
      default:
        ${othersMatter ? js`throw DECLINED` : js`skipValue()`};
    }
    if (${takes('}')} || !hasNext(${byteOf('}')})) break;
    member = findKey();
  }
  cursor.depth--;
  return { ${keys.map((key, index) => js`${key}: v${index}, `)}};
}`);
  return { read };
}

export function listReader(item: Reader): Reader {
  const read = new Unit({ ...HELPERS, item, END: byteOf(']') }).compile<
    Reader['read']
  >(js`function readList() {
  if (peek() !== ${byteOf('[')}) return anyReader.read();
  if (!hasFirst(END)) return [];
  cursor.depth++;
  const first = item.read();
  let items = hasNext(END) ? [first, item.read()] : [first];
  if (items.length > 1 && hasNext(END)) {
    do items.push(item.read());
    while (hasNext(END));
    items = trimmed(items);
  }
  cursor.depth--;
  return items;
}`);
  return { read };
}
