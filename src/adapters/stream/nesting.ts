// Patterns pass over text several times faster than a loop. No character fits two ways, so they stay linear.
const CHARACTERS = String.raw`[^"\\]*(?:\\[^][^"\\]*)*`;
const OUTSIDE_STRINGS = String.raw`[^"[\]{}]*`;

/** Whole strings, brackets that close within `levels`, and whatever stands between them. */
function contents(levels: number): string {
  const nested = levels > 0 ? String.raw`|[[{]${contents(levels - 1)}[\]}]` : '';
  return `${OUTSIDE_STRINGS}(?:(?:"${CHARACTERS}"${nested})${OUTSIDE_STRINGS})*`;
}

const LEVELS_AT_ONCE = 3;
const IN_STRING = new RegExp(CHARACTERS, 'y');
const IN_BRACKETS = new RegExp(contents(LEVELS_AT_ONCE), 'y');
const TO_NEXT_BRACKET = new RegExp(contents(0), 'y');

/** Where the match of a sticky pattern, which may be empty, ends. */
export function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

function isBracket(found: string | undefined): boolean {
  return found === '[' || found === ']' || found === '{' || found === '}';
}

/** Follows the quotes and brackets of one item, through text that comes in pieces. */
export class Nesting {
  /** Whether the item has gone deeper than the limit. */
  tooDeep = false;
  private depth = 0;
  private inString = false;
  /** Whether the last piece ended with a backslash that escapes the first character of the next. */
  private escaping = false;

  constructor(private readonly maxDepth: number) {}

  /** Where the first quote or bracket that leaves none open ends, or -1 if that is in a later piece. */
  endOfEnclosed(text: string, from: number): number {
    let at = this.escaping ? from + 1 : from;
    this.escaping = false;
    do {
      at = this.nextMark(text, at);
      if (at === text.length) return -1;
      const found = text[at++];
      if (found === '"') this.inString = !this.inString;
      else if (found === '\\') this.escaping = this.inString;
      else if (found === '[' || found === '{') this.tooDeep = ++this.depth > this.maxDepth || this.tooDeep;
      else if (this.depth > 0) this.depth--;
    } while (this.inString || this.depth > 0);
    return at;
  }

  /** Follows a whole piece. */
  pass(text: string): void {
    let at = 0;
    while (at >= 0 && at < text.length && !this.tooDeep) at = this.endOfEnclosed(text, at);
  }

  /** Starts on the next item. */
  reset(): void {
    this.depth = 0;
    this.tooDeep = this.inString = this.escaping = false;
  }

  private nextMark(text: string, at: number): number {
    if (this.inString) return skip(IN_STRING, text, at);
    if (this.depth === 0) return at;
    if (this.depth + LEVELS_AT_ONCE <= this.maxDepth) return skip(IN_BRACKETS, text, at);
    // Near the limit, every bracket must be counted.
    return isBracket(text[at]) ? at : skip(TO_NEXT_BRACKET, text, at);
  }
}
