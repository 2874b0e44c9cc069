// The words `expected` and `received`, by which an application translates an issue.
import { annotate, type Issue } from './issue.js';

const WORDED = ['type', 'format', 'enum', 'range', 'required'];

/** What came, where the code alone tells. */
const IMPLIED: Record<string, string> = { required: 'undefined', format: 'string' };

/** Each word with what shows it in a description. The first that fits wins: a date is "a string with a date". */
const SORTS: readonly (readonly [word: string, sign: RegExp])[] = [
  ['enum', /^(one of|enum|exactly)/],
  ['value', / \| /],
  ['date', /\bdate(time)?\b/i],
  ['duration', /duration/i],
  ['decimal', /decimal/],
  ['bytes', /base64|hex|bytes|Uint8Array/],
  ['array', /array|\bSet\b/],
  ['object', /object|instance|\bMap\b/],
  ['integer', /integer|bigint|int64|byte/],
  ['number', /number/],
  ['boolean', /boolean/],
  ['string', /string/],
];

/** Gives an issue its words. `description` says what was expected, and `received` is a sort of value. */
export function addWords(issue: Issue, description = issue.message, received?: string): Issue {
  if (!WORDED.includes(issue.code)) return issue;
  const expected = SORTS.find(([, sign]) => sign.test(description))?.[0] ?? 'value';
  annotate(issue, 'expected', issue.expected ?? expected);
  annotate(issue, 'received', issue.received ?? received ?? IMPLIED[issue.code] ?? 'value');
  return issue;
}
