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

/** Gives an issue its words, which stay out of its JSON. */
export function addWords(issue: Issue, expected: Sort | undefined, received: string | undefined): Issue {
  if (!WORDED.includes(issue.code) && !expected && !received) return issue;
  annotate(issue, 'expected', expected ?? (issue.code === 'enum' ? 'enum' : 'value'));
  annotate(issue, 'received', received ?? IMPLIED[issue.code] ?? 'value');
  return issue;
}
