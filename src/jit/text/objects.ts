// Reading objects by a table of their keys. Code of a class's own is faster only for the few classes that are read
// most: with hundreds in turn, the engine takes seconds to compile it, and it is never in the processor's cache.
import { ifAllowed, js, Unit } from '../code.js';
import {
  afterColon,
  byteAt,
  CLOSE_OBJECT,
  cursor,
  DECLINED,
  ENDED,
  firstIn,
  nextIn,
  OPEN_OBJECT,
  QUOTE,
  skipSpace,
  view,
} from './cursor.js';
import { objectReader, PLAIN } from './generate.js';
import { readString } from './strings.js';
import {
  anyReader,
  dateReader,
  freeReader,
  numberReader,
  type Reader,
  skipValue,
  stringReader,
} from './values.js';

/**
 * The first `free` objects' readers are generated at once: their types were the first to be in steady use. A later one
 * is generated when, of the objects read while it read `uses`, one in `among` was its own.
 */
export const ownCode = { free: 16, uses: 2048, among: 64 };

let objectsRead = 0;

/** What looking a key up takes, as a debt. */
const LOOKUP_COSTS = 10;

/** The length of some ASCII, then its bytes by fours. The last four may overlap those before them. */
function wordsOf(ascii: string): number[] {
  const { length } = ascii;
  const expected = new DataView(Uint8Array.from(ascii, (each) => each.charCodeAt(0)).buffer);
  const words = [length];
  for (let from = 0; from < length; from += 4)
    words.push(expected.getInt32(Math.min(from, length - 4), true));
  return words;
}

/** The place after the ASCII whose words begin at `start`, or 0 if it does not stand at `at`. */
function afterWords(words: readonly number[], start: number, at: number): number {
  const length = words[start] as number;
  if (length === 0) return 0;
  const last = at + length - 4;
  let index = start + 1;
  for (let from = at; from < last; from += 4) if (view.getInt32(from, true) !== words[index++]) return 0;
  return view.getInt32(last, true) === words[index] ? last + 4 : 0;
}

/** A call that sees one reader is several times cheaper than one that sees all. */
function readBy(reader: Reader, at: number, levels: number): unknown {
  if (reader === stringReader) return stringReader.read(at, levels);
  if (reader === numberReader) return numberReader.read(at, levels);
  if (reader === freeReader) return freeReader.read(at, levels);
  return reader === dateReader ? dateReader.read(at, levels) : reader.read(at, levels);
}

/** Gives what `objectReader` gives. */
class TableReader {
  /** For each key, where the words of its usual spelling begin, with the brace or comma before it. */
  readonly #starts: number[] = [];
  readonly #words: number[] = [];
  readonly #readers: Reader[];
  readonly #absent: unknown[];
  readonly #build: (values: unknown[]) => unknown;
  readonly #indexes: Map<string, number>;
  readonly #othersMatter: boolean;
  readonly #whenBusy: () => void;
  #uses = 0;
  #readBefore = objectsRead;

  constructor(members: ReadonlyMap<string, Reader>, othersMatter: boolean, whenBusy: () => void) {
    const keys = [...members.keys()];
    for (const [index, key] of [...keys, undefined].entries()) {
      const isPlain = key !== undefined && PLAIN.test(key);
      this.#starts.push(this.#words.length);
      for (const word of wordsOf(isPlain ? `${index ? ',' : '{'}"${key}":` : '')) this.#words.push(word);
    }
    this.#readers = [...members.values()];
    this.#absent = keys.map(() => undefined);
    const properties = keys.map((key, index) => js`${key}: values[${index}], `);
    this.#build = new Unit().compile(js`function build(values) { return { ${properties}}; }`);
    this.#indexes = new Map(keys.map((key, index) => [key, index]));
    this.#othersMatter = othersMatter;
    this.#whenBusy = whenBusy;
  }

  read(brace: number, levels: number): unknown {
    if (byteAt(brace) !== OPEN_OBJECT || levels < 1) return anyReader.read(brace, levels);
    objectsRead++;
    if (++this.#uses >= ownCode.uses) this.#review();
    const values = this.#absent.slice();
    let member = 0;
    for (let at = brace, isFirst = true; ; at = cursor.at, isFirst = false) {
      let start = afterWords(this.#words, this.#starts[member] as number, at);
      if (start === 0) {
        const key = isFirst ? firstIn(at, CLOSE_OBJECT, levels) : nextIn(at, CLOSE_OBJECT);
        if (key === ENDED) return isFirst ? {} : this.#build(values);
        member = this.#find(key);
        start = afterColon(cursor.at);
      }
      const reader = this.#readers[member];
      if (reader !== undefined) values[member++] = readBy(reader, skipSpace(start), levels - 1);
      else if (this.#othersMatter) throw DECLINED;
      else skipValue(start, levels - 1);
    }
  }

  /** Moves past a key, and gives its index. That of an unknown key is past the last. */
  #find(quote: number): number {
    if (byteAt(quote) !== QUOTE) throw DECLINED;
    cursor.debt += LOOKUP_COSTS;
    return this.#indexes.get(readString(quote, true)) ?? this.#readers.length;
  }

  #review(): void {
    if (objectsRead - this.#readBefore <= this.#uses * ownCode.among) this.#whenBusy();
    this.#uses = 0;
    this.#readBefore = objectsRead;
  }
}

/** What `reader` is to read objects of these members with. It is given another function if it proves busy. */
export function membersReader(
  reader: Reader,
  members: ReadonlyMap<string, Reader>,
  othersMatter: boolean,
): Reader['read'] {
  const generate = (): Reader['read'] => objectReader(members, othersMatter);
  if (--ownCode.free >= 0) return generate();
  const table = new TableReader(members, othersMatter, () => {
    reader.read = ifAllowed(generate) ?? reader.read;
  });
  return table.read.bind(table);
}
