// A bad item's faults, as an error that speaks of the file.
import { DecodeError, type Issue } from '../../index.js';
import { copyOf, type ItemPlace, StreamDecodeError, syntaxIssue, underIndex } from './errors.js';
import { CUT_OFF, type ItemText } from './splitter.js';

type Listener = ((error: StreamDecodeError, place: ItemPlace) => unknown) | undefined;

/** What can follow a syntax error's place in text that is right as far as it goes. */
const UNFINISHED_TOKEN = /^(t|tr|tru|f|fa|fal|fals|n|nu|nul|-|\.|[eE][+-]?|u[\da-fA-F]{0,3})?$/;

function isCutOff({ open, text }: ItemText, line: number, column: number): boolean {
  if (!open) return false;
  const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
  return lines.length === line && UNFINISHED_TOKEN.test(lines.at(-1)?.slice(column - 1) ?? '');
}

/** What a first line shows of a file that is not JSON Lines at all. */
function hintFor(text: string, { code, path, message }: Issue): string {
  if (path.length > 0) return '';
  const endsEarly = code === 'syntax' && message.includes('ends too early');
  const first = text.trimStart()[0];
  if (first === '[' && (endsEarly || message.endsWith('got an array')))
    return '; readLines takes one value on each line, and readArray reads the items of a JSON array';
  return first === '{' && endsEarly ? '; readLines takes one whole value on each line' : '';
}

/** Gives an item's issues to the listener, or throws them if there is none. */
export function report(issues: Issue[], place: ItemPlace, onError: Listener): unknown {
  const error = new StreamDecodeError(
    issues.map((issue) => underIndex(issue, place.index)),
    place,
  );
  if (!onError) throw error;
  return onError(error, place);
}

/** Reports what parsing an item threw, with a syntax error moved from its place in the item to that in the file. */
export function reportFailure(
  error: unknown,
  item: ItemText,
  index: number,
  onError: Listener,
  isLine: boolean,
): unknown {
  if (!(error instanceof DecodeError)) throw error;
  const issues = error.issues.map((issue) =>
    copyOf(issue, { message: issue.message + (isLine && index === 0 ? hintFor(item.text, issue) : '') }),
  );
  // A syntax error further down is one of a string that holds JSON.
  const syntax = issues.find(({ code, path }) => code === 'syntax' && path.length === 0);
  if (!syntax?.line || !syntax.column) return report(issues, { index, line: item.start[0] }, onError);
  const cutOff = isCutOff(item, syntax.line, syntax.column);
  const line = item.start[0] + syntax.line - 1;
  const column = syntax.line === 1 ? item.start[1] + syntax.column - 1 : syntax.column;
  const cause = cutOff ? CUT_OFF : syntax.message.replace(/^line \d+, column \d+: /, '');
  issues[issues.indexOf(syntax)] = syntaxIssue([line, column], cause);
  return report(issues, { index, line }, cutOff ? undefined : onError);
}
