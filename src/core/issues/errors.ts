import { shorten } from './describe.js';
import { formatPath, type Issue } from './issue.js';

/** The base class of every error that tagwire throws. */
export class TagwireError extends Error {
  override name = 'TagwireError';
}

/** A wrong declaration or option. It lists all of a class's mistakes, each with its remedy. */
export class DefinitionError extends TagwireError {
  override name = 'DefinitionError';
}

const LONGEST_KEY = 200;

/** One long key may stand in the path of every issue. */
export function withShortPaths(issues: Issue[]): Issue[] {
  for (const { path } of issues)
    for (let at = 0; at < path.length; at++) {
      const key = path[at];
      if (typeof key === 'string') path[at] = shorten(key, LONGEST_KEY);
    }
  return issues;
}

/** An error that carries a list of faults in data. */
export abstract class DataError extends TagwireError {
  /** Every fault that was found. */
  readonly issues: Issue[];

  constructor(action: string, issues: Issue[]) {
    const gap = issues.length > 1 ? '\n  ' : ' ';
    let text = `Cannot ${action}:`;
    for (const { path, message } of issues)
      text += gap + (path.length ? `${formatPath(path)}: ` : '') + message;
    const caused = issues.find((issue) => 'cause' in issue);
    super(text, caused && { cause: caused.cause });
    this.issues = withShortPaths(issues);
  }
}

/** Input that does not fit its type. */
export class DecodeError extends DataError {
  override name = 'DecodeError';

  constructor(issues: Issue[], subject = 'the input') {
    super(`read ${subject}`, issues);
  }
}

/** A value that cannot be written as its declaration says. */
export class EncodeError extends DataError {
  override name = 'EncodeError';

  constructor(issues: Issue[], subject = 'the value') {
    super(`write ${subject}`, issues);
  }
}
