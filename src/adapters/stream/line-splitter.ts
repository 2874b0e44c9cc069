import { Splitter } from './splitter.js';

/** Splits JSON Lines. */
export class LineSplitter extends Splitter {
  protected scan(text: string): void {
    let start = 0;
    const lines = text.replaceAll('\r', '\n');
    for (let end = lines.indexOf('\n'); end >= 0; end = lines.indexOf('\n', start)) {
      this.endItem(text.slice(start, end));
      start = end + 1;
      this.startItem(start);
    }
    this.hold(text.slice(start));
  }

  protected override hold(piece: string): void {
    for (let at = 0; at >= 0; ) at = this.nesting.endOfEnclosed(piece, at);
    super.hold(piece);
  }

  protected finish(): void {
    this.endItem('', true);
  }

  protected insideItem(): boolean {
    return true;
  }
}
