// The words `expected` and `received`, by which an application translates an issue.
import { annotate, type Issue, type Sort } from './issue.js';

const WORDED = ['type', 'format', 'enum', 'range', 'required'];

/** What came, where the code alone tells. */
const IMPLIED: Record<string, string> = { required: 'undefined', format: 'string' };

/** The descriptions that are no more than a sort's name. */
export const PLAIN_SORTS = new Map<string, Sort>([
  ['a string', 'string'],
  ['a number', 'number'],
  ['an integer', 'integer'],
  ['a boolean', 'boolean'],
  ['an array', 'array'],
  ['an object', 'object'],
]);

/** Fills in an issue's words, and keeps them out of its JSON. */
export function addWords(issue: Issue): Issue {
  if (!WORDED.includes(issue.code)) return issue;
  annotate(issue, 'expected', issue.expected ?? (issue.code === 'enum' ? 'enum' : 'value'));
  annotate(issue, 'received', issue.received ?? IMPLIED[issue.code] ?? 'value');
  return issue;
}
