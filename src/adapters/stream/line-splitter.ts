import { Splitter } from './splitter.js';

// Files that were joined end to end can have a byte order mark on any line.
const BLANK = /^\ufeff?[ \t]*$/;

/** Splits JSON Lines. */
export class LineSplitter extends Splitter {
  protected readonly splitsLines = true;

  protected scan(text: string): void {
    let start = 0;
    for (let end = this.position.nextEnding; end < text.length; end = this.position.nextEnding) {
      this.endItem(text.slice(start, end));
      start = end + 1;
      this.startItem(start);
    }
    this.hold(text.slice(start));
  }

  protected override hold(piece: string): void {
    this.nesting.pass(piece);
    super.hold(piece);
  }

  protected finish(): void {
    this.endItem('', true);
  }

  protected insideItem(): boolean {
    return true;
  }

  protected override isBlank(text: string): boolean {
    return BLANK.test(text);
  }
}
