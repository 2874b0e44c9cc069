// The readers of objects and lists. Each has source of its own, so that each call in it sees one reader.
import { type Code, js, Unit } from '../codegen/code.js';
import { cursor, DECLINED, hasFirst, hasNext, peek, takeColon, view } from './cursor.js';
import { anyReader, type Reader, skipKey, skipValue, trimmed } from './values.js';

/** A key that text spells as it is, one byte to a character. */
const PLAIN = /^[ !#-[\]-\x7f]*$/;
const UNKNOWN = -1;

/** The test that the bytes from `at` on spell `ascii`. */
function spells(ascii: string, unit: Unit): Code {
  const expected = new DataView(new TextEncoder().encode(ascii).buffer);
  const { length } = ascii;
  // Eight bytes of ASCII are never a NaN or a zero, so they compare as a float.
  const width = length >= 8 ? 8 : length >= 4 ? 4 : 1;
  const getter = width === 8 ? 'getFloat64' : width === 4 ? 'getInt32' : 'getUint8';
  const tests: Code[] = [];
  for (let from = 0; from < length; from += width) {
    const place = Math.min(from, length - width);
    const test = js`${unit.use(view)}[${getter}](at + ${place}, true) === ${expected[getter](place, true)}`;
    tests.push(from === 0 ? test : js` && ${test}`);
  }
  return js`${tests}`;
}

/** A function that takes a key and its colon, and gives the key's place among `keys`. */
function keyFinder(keys: readonly string[]): () => number {
  const unit = new Unit();
  const place = js`${unit.use(cursor)}.at`;
  const byFirstByte = new Map<number, Code[]>();
  for (const [index, key] of keys.entries()) {
    if (!PLAIN.test(key)) continue;
    const firstByte = `${key}"`.charCodeAt(0);
    const test = js`
      if (${spells(`"${key}"`, unit)}) {
        ${place} = at + ${key.length + 2};
        ${unit.use(takeColon)}();
        return ${index};
      }`;
    byFirstByte.set(firstByte, [...(byFirstByte.get(firstByte) ?? []), test]);
  }
  const cases = [...byFirstByte].map(
    ([byte, tests]) => js`
    case ${byte}: ${tests}
      break;`,
  );
  return unit.compile(js`function () {
    ${unit.use(peek)}();
    const at = ${place};
    switch (${unit.use(view)}.getUint8(at + 1)) {${cases}
    }
    const unusual = ${unit.use(skipKey)}();
    return unusual === undefined ? ${UNKNOWN} : ${unit.use(keys)}.indexOf(unusual);
  }`);
}

/** The test that the text goes straight on with `ascii`, which is then taken. */
function takes(ascii: string, unit: Unit): Code {
  const place = js`${unit.use(cursor)}.at`;
  return js`(at = ${place}, ${spells(ascii, unit)} && (${place} = at + ${ascii.length}))`;
}

function takesKey(before: string, key: string | undefined, unit: Unit): Code {
  return key !== undefined && PLAIN.test(key) ? takes(`${before}"${key}":`, unit) : js`false`;
}

/**
 * Reads an object as a literal of the keys of `members`, with `undefined` for those that it lacks. Other keys are
 * skipped, or if they `matter`, decline the text.
 */
export function objectReader(members: ReadonlyMap<string, Reader>, othersMatter: boolean): Reader {
  const unit = new Unit();
  const keys = [...members.keys()];
  const find = unit.use(keyFinder(keys));
  const cases = keys.map(
    (key, index) => js`
        case ${index}:
          v${index} = ${unit.use(members.get(key))}.read();
          if (!${takesKey(',', keys[index + 1], unit)}) break;`,
  );
  const read = unit.compile<Reader['read']>(js`function () {
    let at, member${keys.map((_, index) => js`, v${index}`)};
    if (${takesKey('{', keys[0], unit)}) member = 0;
    else if (${unit.use(peek)}() !== 123) return ${unit.use(anyReader)}.read();
    else if (!${unit.use(hasFirst)}(125)) return {};
    else member = ${find}();
    for (;;) {
      switch (member) {${cases}
        default:
          ${othersMatter ? js`throw ${unit.use(DECLINED)}` : js`${unit.use(skipValue)}()`};
      }
      if (${takes('}', unit)} || !${unit.use(hasNext)}(125)) break;
      member = ${find}();
    }
    return { ${keys.map((key, index) => js`${key}: v${index}, `)}};
  }`);
  return { read };
}

export function listReader(item: Reader): Reader {
  const unit = new Unit();
  const next = js`${unit.use(item)}.read()`;
  const goesOn = js`${unit.use(hasNext)}(93)`;
  const read = unit.compile<Reader['read']>(js`function () {
    if (${unit.use(peek)}() !== 91) return ${unit.use(anyReader)}.read();
    if (!${unit.use(hasFirst)}(93)) return [];
    const first = ${next};
    if (!${goesOn}) return [first];
    const items = [first, ${next}];
    if (!${goesOn}) return items;
    do items.push(${next});
    while (${goesOn});
    return ${unit.use(trimmed)}(items);
  }`);
  return { read };
}
