/** Follows the line and the column through text that comes in pieces. A line ends with LF, CR, or both. */
export class Position {
  /** The line that has been reached, from 1. */
  line = 1;
  /** Where the current piece's next line ending is, or its length if it has no more. */
  nextEnding = 0;
  private text = '';
  private nextFeed = 0;
  private nextReturn = 0;
  // These two count from the start of the current piece, and are negative for a place in an earlier one.
  private lineStart = 0;
  private afterReturn = -1;

  /** Passes what is left of the current piece, and stands at the start of `text`. */
  enter(text: string): void {
    const { length } = this.text;
    this.moveTo(length);
    this.lineStart -= length;
    this.afterReturn -= length;
    this.text = text;
    this.nextFeed = this.find('\n', 0);
    this.nextReturn = this.find('\r', 0);
    this.nextEnding = Math.min(this.nextFeed, this.nextReturn);
  }

  /** Moves forward to a place in the current piece, and gives its column, from 1. */
  moveTo(at: number): number {
    while (this.nextEnding < at) {
      const ending = this.nextEnding;
      this.lineStart = ending + 1;
      if (ending === this.nextFeed) {
        if (ending !== this.afterReturn) this.line++;
        this.nextFeed = this.find('\n', this.lineStart);
      } else {
        this.line++;
        this.afterReturn = this.lineStart;
        this.nextReturn = this.find('\r', this.lineStart);
      }
      this.nextEnding = Math.min(this.nextFeed, this.nextReturn);
    }
    return at - this.lineStart + 1;
  }

  private find(ending: string, from: number): number {
    const at = this.text.indexOf(ending, from);
    return at < 0 ? this.text.length : at;
  }
}
