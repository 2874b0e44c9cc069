import { DecodeError, type Issue } from '../../index.js';
import { type Position } from '../../internal.js';

/** Where an item stands in a stream. */
export interface ItemPlace {
  /** How many items came before it, bad ones included. */
  readonly index: number;
  /** Its line in the file, from 1: that of its syntax error, or else the one on which it starts. */
  readonly line: number;
}

/** The `DecodeError` of a stream, which also says where in the stream the fault is. */
export class StreamDecodeError extends DecodeError implements ItemPlace {
  /** How many items came before the fault, bad ones included. */
  readonly index: number;
  /** The line in the file, from 1: that of a syntax error, or else the one on which the item starts. */
  readonly line: number;

  constructor(issues: Issue[], { index, line }: ItemPlace) {
    super(issues, issues[0]?.path.length ? `item ${index}, at line ${line}` : 'the stream');
    this.index = index;
    this.line = line;
  }
}

export function syntaxIssue([line, column]: Position, cause: string): Issue {
  return { path: [], code: 'syntax', message: `line ${line}, column ${column}: ${cause}`, line, column };
}

export function copyOf(issue: Issue, changes: Partial<Issue>): Issue {
  // A spread would lose `cause`, which is not enumerable.
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(issue)) as Issue;
  return Object.assign(copy, changes);
}

/** A copy of an item's issue, with the item's index first in its path. */
export function underIndex(issue: Issue, index: number): Issue {
  return copyOf(issue, { path: [index, ...issue.path] });
}
