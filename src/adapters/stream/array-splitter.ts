import { skip } from './nesting.js';
import { CUT_OFF, Splitter } from './splitter.js';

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

const WORD = /[^\s,:"[\]{}]*/y;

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

  protected scan(text: string): void {
    let at = 0;
    while (at < text.length && this.state !== 'failed') {
      if (this.insideItem()) {
        const end = this.state === 'word' ? endOfWord(text, at) : this.nesting.endOfEnclosed(text, at);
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
    this.refuseStream(0, cause);
  }

  protected insideItem(): boolean {
    return this.state === 'word' || this.state === 'enclosed';
  }

  /** Takes one character, unless it starts an item. */
  private passBetweenItems(text: string, at: number): boolean {
    const state = this.state as keyof typeof EXPECTED;
    const found = text[at] as string;
    if (found === ' ' || found === '\n' || found === '\r' || found === '\t') return true;
    if (found === ',' && state === 'comma') this.state = 'value';
    else if (found === '[' && state === 'array') this.state = 'first';
    else if (found === ']' && (state === 'first' || state === 'comma')) this.state = 'end';
    else if ((state === 'first' || state === 'value') && !/[\s,:\]}/#\0]/.test(found)) {
      this.state = found === '{' || found === '[' || found === '"' ? 'enclosed' : 'word';
      this.startItem(at);
      return false;
    } else {
      // Half of a surrogate pair may be all that this piece has.
      const shown = /[ -~\0“”]/.test(found) ? JSON.stringify(found) : 'another character';
      this.refuseStream(at, `expected ${EXPECTED[state]}, got ${shown}${hintFor(state, found)}`);
      this.state = 'failed';
    }
    return true;
  }
}
