// What the two splitters share: the place and the text of the item that is not yet whole.
import { type Issue, type Limits, limitMessage } from '../../index.js';
import { SLICE } from './decoder.js';
import { syntaxIssue } from './errors.js';
import { Nesting } from './nesting.js';
import { Position } from './position.js';

/** An item's text, and where it starts. With `open`, the stream ended before anything ended the item. */
export interface ItemText {
  readonly text: string;
  readonly line: number;
  readonly column: number;
  readonly open: boolean;
  readonly isLine: boolean;
}

/** A fault of one `item`, which the next does not share, or of the `stream`, which ends it. */
export interface Refusal {
  readonly text?: undefined;
  readonly issue: Issue;
  readonly line: number;
  readonly spoils: 'item' | 'stream';
}

export type Part = ItemText | Refusal;

export const CUT_OFF = 'the text ends too early, as if it was cut off';

/** Finds where items end in text that comes in pieces. It never goes back to an earlier piece. */
export abstract class Splitter {
  protected abstract readonly splitsLines: boolean;
  protected readonly position: Position = new Position();
  protected readonly nesting: Nesting;
  private parts: Part[] = [];
  private itemLine = 1;
  private itemColumn = 1;
  private blocks: string[] = [];
  private pieces: string[] = [];
  private heldLength = 0;
  private refused = false;

  constructor(private readonly limits: Limits) {
    this.nesting = new Nesting(limits.maxDepth);
  }

  /** The items that `text` finishes, and the faults that it shows. */
  push(text: string): Part[] {
    this.position.enter(text);
    this.scan(text);
    return this.take();
  }

  /** Refuses the item in which bad bytes stand. */
  pushBadBytes(cause: string): Part[] {
    this.position.enter('\ufffd');
    const issue = this.syntaxAt(0, cause);
    if (this.insideItem()) this.refuseItem(issue);
    else this.refuseStream(issue);
    return this.take();
  }

  /** What is left when the stream ends. */
  end(insideCharacter: boolean): Part[] {
    this.position.enter('');
    if (insideCharacter) this.refuseStream(this.syntaxAt(0, `${CUT_OFF}, inside a character`));
    else this.finish();
    return this.take();
  }

  protected abstract scan(text: string): void;
  protected abstract finish(): void;
  protected abstract insideItem(): boolean;

  protected syntaxAt(at: number, cause: string): Issue {
    const column = this.position.moveTo(at);
    return syntaxIssue(this.position.line, column, cause);
  }

  protected startItem(at: number): void {
    this.itemColumn = this.position.moveTo(at);
    this.itemLine = this.position.line;
  }

  /** Keeps a piece of an item that goes on. */
  protected hold(piece: string): void {
    if (this.refused || !piece) return;
    this.heldLength += piece.length;
    const limit = this.passedLimit();
    if (limit) this.refuseItem({ path: [], code: 'limit', message: limitMessage(limit, this.limits) });
    else if (this.pieces.push(piece) === 1024) {
      // Tiny pieces would take many times the memory of their text.
      this.blocks.push(this.pieces.splice(0).join(''));
    }
  }

  /** Ends the item with its last piece. One that is refused or blank gives no text. */
  protected endItem(piece: string, open = false): void {
    let text = piece;
    if (this.heldLength > 0 || this.refused) {
      this.hold(piece);
      text = this.blocks.concat(this.pieces).join('');
      this.drop();
      this.refused = false;
    }
    this.nesting.reset();
    if (text && !this.isBlank(text))
      this.parts.push({ text, line: this.itemLine, column: this.itemColumn, open, isLine: this.splitsLines });
  }

  protected isBlank(_text: string): boolean {
    return false;
  }

  protected refuseStream(issue: Issue): void {
    this.parts.push({ issue, line: this.position.line, spoils: 'stream' });
  }

  /** The limit that the held item is already known to pass. */
  private passedLimit(): keyof Limits | undefined {
    // No character is less than a byte. `parse` makes the exact count.
    if (this.heldLength > this.limits.maxBytes) return 'maxBytes';
    // Parsing brackets takes fifty times their size. A short item is left to `parse`, which names the place.
    return this.nesting.tooDeep && this.heldLength > SLICE ? 'maxDepth' : undefined;
  }

  /** Tells the fault at once, and lets the rest of the item pass without keeping it. */
  private refuseItem(issue: Issue): void {
    if (!this.refused) this.parts.push({ issue, line: issue.line ?? this.itemLine, spoils: 'item' });
    this.refused = true;
    this.drop();
  }

  private drop(): void {
    this.blocks = [];
    this.pieces = [];
    this.heldLength = 0;
  }

  private take(): Part[] {
    const { parts } = this;
    this.parts = [];
    return parts;
  }
}
