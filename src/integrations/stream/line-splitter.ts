import { Splitter } from './splitter.js';

// Files that were joined end to end can have a byte order mark on any line.
const BLANK = /^\ufeff?[ \t]*$/;

/** Splits JSON Lines. */
export class LineSplitter extends Splitter {
  protected scan(text: string): void {
    const find = (ending: string, from: number): number => {
      const at = text.indexOf(ending, from);
      return at < 0 ? text.length : at;
    };
    let start = 0;
    let feed = find('\n', 0);
    let carriageReturn = find('\r', 0);
    for (let end = Math.min(feed, carriageReturn); end < text.length; end = Math.min(feed, carriageReturn)) {
      this.endItem(text.slice(start, end));
      this.passLineEnding(text.charCodeAt(end), end);
      start = end + 1;
      this.startItem(start);
      if (end === feed) feed = find('\n', start);
      else carriageReturn = find('\r', start);
    }
    this.hold(text.slice(start));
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
