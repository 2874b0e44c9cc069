// Patterns pass over text several times faster than a loop. Their repeats have a bound, since each takes stack.
const IN_STRING = /[^"\\]*(?:\\.[^"\\]*){0,999}/sy;
const IN_BRACKETS = /[^"[\]{}]*(?:"[^"\\]*"[^"[\]{}]*){0,999}/y;

/** Where the match of a sticky pattern, which may be empty, ends. */
export function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

function isBracket(found: string | undefined): boolean {
  return found === '[' || found === ']' || found === '{' || found === '}';
}

/** Follows quotes and brackets, and checks nothing else, through text that comes in pieces. */
export class Nesting {
  /** The most brackets that have been open at once. */
  deepest = 0;
  #depth = 0;
  #inString = false;
  /** Whether the next character follows a backslash. */
  #escaping = false;

  /** Where the first quote or bracket that leaves none open ends, or -1 if that is in a later piece. */
  endOfEnclosed(text: string, from: number): number {
    for (let at = from; at < text.length; ) {
      const found = text[at++];
      if (this.#escaping) this.#escaping = false;
      else if (found === '"') this.#inString = !this.#inString;
      else if (this.#inString) this.#escaping = found === '\\';
      else if (found === '[' || found === '{') this.deepest = Math.max(this.deepest, ++this.#depth);
      else if (found === ']' || found === '}') this.#depth = Math.max(0, this.#depth - 1);
      if (!this.#inString && !this.#depth) return at;
      if (this.#inString && !this.#escaping) at = skip(IN_STRING, text, at);
      else if (!this.#inString && !isBracket(text[at])) at = skip(IN_BRACKETS, text, at);
    }
    return -1;
  }
}
