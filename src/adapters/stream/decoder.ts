import { DefinitionError } from '../../index.js';
import { encodingOf, tagOf } from '../../internal.js';

/** Stands between two texts, for bytes that spell no character. */
export interface BadBytes {
  readonly cause: string;
}

type Encoding = ReturnType<typeof encodingOf>;
type Decoder = InstanceType<typeof TextDecoder>;

/** A larger chunk is taken in slices, so that its text and its items are never all in memory. */
export const SLICE = 65_536;
const NO_BYTES: Uint8Array = new Uint8Array(0);
const REPLACEMENT = { 'UTF-8': [0xef, 0xbf, 0xbd], 'UTF-16LE': [0xfd, 0xff], 'UTF-16BE': [0xff, 0xfd] };
const REPLACED: BadBytes = {
  cause:
    'this U+FFFD may stand for bytes that are not UTF-8; give the stream no encoding, so that they can be checked',
};

function bytesOf(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  if (tagOf(chunk) === 'ArrayBuffer') return new Uint8Array(chunk as ArrayBuffer);
  throw new DefinitionError(`expected a stream of strings or bytes, got a chunk of type ${typeof chunk}`);
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** How many of the bytes come before a character that the next chunk must finish. */
function wholeLength(bytes: Uint8Array, encoding: Encoding): number {
  if (encoding !== 'UTF-8') {
    const even = bytes.length - (bytes.length % 2);
    const highByte = bytes[even - (encoding === 'UTF-16LE' ? 1 : 2)] ?? 0;
    return highByte >= 0xd8 && highByte <= 0xdb ? even - 2 : even;
  }
  for (let held = 1; held <= 3; held++) {
    const byte = bytes[bytes.length - held] ?? 0;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return bytes.length - (held < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? held : 0);
  }
  return bytes.length;
}

/** Decodes bytes that are known to be bad, telling their faults from a U+FFFD that they really spell. */
function* salvage(bytes: Uint8Array, encoding: Encoding, bad: BadBytes): Generator<string | BadBytes> {
  const lenient = new TextDecoder(encoding, { ignoreBOM: true });
  const spelling = REPLACEMENT[encoding];
  let start = 0;
  for (let at = 0; start <= bytes.length; at += encoding === 'UTF-8' ? 1 : 2) {
    if (at < bytes.length && spelling.some((byte, place) => bytes[at + place] !== byte)) continue;
    const texts = lenient.decode(bytes.subarray(start, at)).split('\ufffd');
    for (const [place, text] of texts.entries()) yield* place ? [bad, text] : [text];
    if (at < bytes.length) yield '\ufffd';
    start = at + spelling.length;
  }
}

/**
 * Turns chunks into text, without its byte order mark. The platform's streaming decoder is slower, and on bad
 * bytes it loses the good items of the same chunk.
 */
export class ChunkDecoder {
  private encoding: Encoding | undefined = undefined;
  private strict: Decoder | undefined = undefined;
  private held = NO_BYTES;
  private atStart = true;

  constructor(
    /** Whether strings come from a decoder that puts U+FFFD for bad bytes, as a Node stream with an encoding does. */
    private readonly hidesBadBytes: boolean,
  ) {}

  /** Whether the chunks so far end inside a character. */
  get unfinished(): boolean {
    return this.held.length > 0;
  }

  *decode(chunk: unknown): Generator<string | BadBytes> {
    if (typeof chunk === 'string') {
      if (chunk && this.unfinished) {
        this.held = NO_BYTES;
        yield this.bad();
      }
      for (let at = 0; at < chunk.length; at += SLICE) {
        const text = this.unmarked(chunk.slice(at, at + SLICE));
        const [first = '', ...others] = this.hidesBadBytes ? text.split('\ufffd') : [text];
        yield first;
        for (const other of others) yield* [REPLACED, other];
      }
      return;
    }
    const bytes = bytesOf(chunk);
    for (let at = 0; at < bytes.length; at += SLICE) {
      for (const piece of this.decodeSlice(joined(this.held, bytes.subarray(at, at + SLICE))))
        yield typeof piece === 'string' ? this.unmarked(piece) : piece;
    }
  }

  private decodeSlice(bytes: Uint8Array): Iterable<string | BadBytes> {
    // One byte of a byte order mark does not tell the encoding yet.
    if (bytes.length > 1 || (bytes[0] as number) < 0xfe)
      this.encoding ??= this.atStart ? encodingOf(bytes) : 'UTF-8';
    const length = this.encoding ? wholeLength(bytes, this.encoding) : 0;
    // A copy, since a source may use its buffer again.
    this.held = length < bytes.length ? bytes.slice(length) : NO_BYTES;
    if (!this.encoding) return [];
    this.strict ??= new TextDecoder(this.encoding, { fatal: true, ignoreBOM: true });
    const whole = bytes.subarray(0, length);
    try {
      return [this.strict.decode(whole)];
    } catch {
      return salvage(whole, this.encoding, this.bad());
    }
  }

  private bad(): BadBytes {
    return { cause: `the bytes are not valid ${this.encoding ?? 'UTF-8'}; save the text as UTF-8` };
  }

  private unmarked(text: string): string {
    if (!this.atStart || !text) return text;
    this.atStart = false;
    return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  }
}
