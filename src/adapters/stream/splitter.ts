// What the two splitters share: the place and the text of the item that is not yet whole.
import { type Issue, type Limits, limitMessage } from '../../index.js';
import { type Position, positionAfter } from '../../internal.js';
import { SLICE } from './decoder.js';
import { syntaxIssue } from './errors.js';
import { Nesting } from './nesting.js';

/** An item's text, and where it starts. With `open`, the stream ended before anything ended the item. */
export interface ItemText {
  readonly text: string;
  readonly start: Position;
  readonly open: boolean;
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

// Files that were joined end to end can have a byte order mark on any line.
const BLANK = /^\ufeff?[ \t]*$/;

/** Finds where items end in text that comes in pieces. It never goes back to an earlier piece. */
export abstract class Splitter {
  /** What has been found, until the reader takes it. */
  readonly parts: Part[] = [];
  protected nesting: Nesting = new Nesting();
  #position: Position = [1, 1];
  #endsWithReturn = false;
  /** The current piece, and how much of it `position` has passed. */
  #text = '';
  #passed = 0;
  #start: Position = [1, 1];
  #blocks: string[] = [];
  #pieces: string[] = [];
  #heldLength = 0;
  #refused = false;

  constructor(private readonly limits: Limits) {}

  push(text: string): void {
    this.#enter(text);
    this.scan(text);
  }

  /** Refuses the item in which bad bytes stand. */
  pushBadBytes(cause: string): void {
    this.#enter('\ufffd');
    if (this.insideItem()) this.#refuseItem(syntaxIssue(this.#moveTo(0), cause));
    else this.refuseStream(0, cause);
  }

  end(insideCharacter: boolean): void {
    this.#enter('');
    if (insideCharacter) this.refuseStream(0, `${CUT_OFF}, inside a character`);
    else this.finish();
  }

  protected abstract scan(text: string): void;
  protected abstract finish(): void;
  protected abstract insideItem(): boolean;

  protected startItem(at: number): void {
    this.#start = this.#moveTo(at);
  }

  /** Keeps a piece of an item that goes on. */
  protected hold(piece: string): void {
    if (this.#refused || !piece) return;
    const { limits } = this;
    this.#heldLength += piece.length;
    // No character is less than a byte. `parse` makes the exact count.
    const isTooLong = this.#heldLength > limits.maxBytes;
    // Parsing brackets takes fifty times their size. A short item is left to `parse`, which names the place.
    if (isTooLong || (this.nesting.deepest > limits.maxDepth && this.#heldLength > SLICE)) {
      const message = limitMessage(isTooLong ? 'maxBytes' : 'maxDepth', limits);
      this.#refuseItem({ path: [], code: 'limit', message });
    } else if (this.#pieces.push(piece) === 1024) {
      // Tiny pieces would take many times the memory of their text.
      this.#blocks.push(this.#pieces.splice(0).join(''));
    }
  }

  /** Ends the item with its last piece. One that is refused or blank gives no text. */
  protected endItem(piece: string, open = false): void {
    let text = piece;
    if (this.#heldLength > 0 || this.#refused) {
      this.hold(piece);
      text = this.#takeHeld().join('');
      this.#refused = false;
    }
    this.nesting = new Nesting();
    if (!BLANK.test(text)) this.parts.push({ text, start: this.#start, open });
  }

  protected refuseStream(at: number, cause: string): void {
    const issue = syntaxIssue(this.#moveTo(at), cause);
    this.parts.push({ issue, line: this.#position[0], spoils: 'stream' });
  }

  /** Tells the fault at once, and lets the rest of the item pass without keeping it. */
  #refuseItem(issue: Issue): void {
    if (!this.#refused) this.parts.push({ issue, line: issue.line ?? this.#start[0], spoils: 'item' });
    this.#refused = true;
    this.#takeHeld();
  }

  #takeHeld(): string[] {
    this.#heldLength = 0;
    return this.#blocks.splice(0).concat(this.#pieces.splice(0));
  }

  #enter(text: string): void {
    this.#moveTo(this.#text.length);
    this.#text = text;
    this.#passed = 0;
  }

  #moveTo(at: number): Position {
    const text = this.#text.slice(this.#passed, at);
    // The two characters of one line ending may come apart.
    this.#position = positionAfter(
      this.#endsWithReturn && text[0] === '\n' ? text.slice(1) : text,
      this.#position,
    );
    if (text) this.#endsWithReturn = text.endsWith('\r');
    this.#passed = at;
    return this.#position;
  }
}
