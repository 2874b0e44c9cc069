import { CR, CUT_OFF, LF, Splitter } from './splitter.js';

/** What may come next, outside an item. */
const EXPECTED = {
  array: 'an array',
  first: 'a value or the end of the array',
  value: 'a value',
  comma: 'a comma or the end of the array',
  end: 'the end of the text',
};

/** Inside an item: a `word` is a number, `true`, `false` or `null`; the rest is `enclosed` in quotes or brackets. */
type State = keyof typeof EXPECTED | 'word' | 'enclosed' | 'failed';

const QUOTE = 34;
const OPEN_BRACKET = 91;
const BACKSLASH = 92;
const CLOSE_BRACKET = 93;
const OPEN_BRACE = 123;
const CLOSE_BRACE = 125;
// Most of a file is passed over by these, which is faster than a loop over its characters.
const PLAIN_MEMBERS = /[^"[\]{}\r\n]*(?:"[^"\\\r\n]*"[^"[\]{}\r\n]*)*/y;
const PLAIN_CHARACTERS = /[^"\\\r\n]*/y;
const WORD = /[^\s,:"[\]{}]*/y;

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

function endOfWord(text: string, from: number): number {
  const end = skip(WORD, text, from);
  return end < text.length ? end : -1;
}

function hintFor(state: State, found: string): string {
  if (found === '\0') return '; UTF-16 needs a byte order mark';
  if (found === '/' || found === '#') return '; JSON has no comments';
  if (state === 'value' && found === ']') return '; JSON allows no trailing comma';
  return (state === 'array' || state === 'end') && /[{[]/.test(found) ? '; readLines reads JSON Lines' : '';
}

/** Splits one JSON array. It checks the text between the items, and leaves the text inside them to `parse`. */
export class ArraySplitter extends Splitter {
  private state: State = 'array';
  private depth = 0;
  private inString = false;
  /** Whether the last piece ended with a backslash that escapes the first character of the next. */
  private escaping = false;

  protected scan(text: string): void {
    let at = 0;
    while (at < text.length && this.state !== 'failed') {
      if (this.insideItem()) {
        const end = this.state === 'word' ? endOfWord(text, at) : this.endOfEnclosed(text, at);
        if (end < 0) {
          this.hold(text.slice(at));
          return;
        }
        this.endItem(text.slice(at, end));
        this.state = 'comma';
        at = end;
      } else if (this.passBetweenItems(text, at)) at++;
    }
  }

  protected finish(): void {
    if (this.state === 'end') return;
    // A word is not whole until something follows it: `12` may have been `123`.
    if (this.state === 'enclosed') this.endItem('', true);
    const cause = this.state === 'array' ? 'the text is empty; expected an array' : CUT_OFF;
    this.refuseStream(this.syntaxAt(0, cause));
  }

  protected insideItem(): boolean {
    return this.state === 'word' || this.state === 'enclosed';
  }

  /** Takes one character, unless it starts an item. */
  private passBetweenItems(text: string, at: number): boolean {
    const state = this.state as keyof typeof EXPECTED;
    const found = text[at] as string;
    if (found === '\n' || found === '\r') this.passLineEnding(text.charCodeAt(at), at);
    else if (found === ' ' || found === '\t') return true;
    else if (found === ',' && state === 'comma') this.state = 'value';
    else if (found === '[' && state === 'array') this.state = 'first';
    else if (found === ']' && (state === 'first' || state === 'comma')) this.state = 'end';
    else if ((state === 'first' || state === 'value') && !/[\s,:\]}/#\0]/.test(found)) {
      this.state = found === '{' || found === '[' || found === '"' ? 'enclosed' : 'word';
      this.startItem(at);
      return false;
    } else {
      // Half of a surrogate pair may be all that this piece has.
      const shown = /[ -~\0“”]/.test(found) ? JSON.stringify(found) : 'another character';
      this.refuseStream(
        this.syntaxAt(at, `expected ${EXPECTED[state]}, got ${shown}${hintFor(state, found)}`),
      );
      this.state = 'failed';
    }
    return true;
  }

  /** Where the item's last quote or bracket ends, or -1 if that is in a later piece. */
  private endOfEnclosed(text: string, from: number): number {
    const { length } = text;
    let { depth, inString } = this;
    let at = from;
    if (this.escaping) at = this.passEscaped(text, at);
    while (at < length) {
      if (inString || depth > 0) at = skip(inString ? PLAIN_CHARACTERS : PLAIN_MEMBERS, text, at);
      if (at === length) break;
      const code = text.charCodeAt(at++);
      if (inString) {
        if (code === BACKSLASH) at = this.passEscaped(text, at);
        else if (code === QUOTE) inString = false;
      } else if (code === QUOTE) inString = true;
      else if (code === OPEN_BRACE || code === OPEN_BRACKET) depth++;
      else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) depth--;
      if (code === LF || code === CR) this.passLineEnding(code, at - 1);
      if (depth === 0 && !inString) break;
    }
    this.depth = depth;
    this.inString = inString;
    return depth === 0 && !inString ? at : -1;
  }

  /** Steps over a quote or a backslash that follows a backslash. */
  private passEscaped(text: string, at: number): number {
    this.escaping = at === text.length;
    return !this.escaping && (text[at] === '"' || text[at] === '\\') ? at + 1 : at;
  }
}
