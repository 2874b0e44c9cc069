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

/** Gives an issue its words. They stay out of its JSON unless `isShown`, which takes half the time. */
export function addWords(issue: Issue, isShown: boolean, sort?: Sort, came?: string): Issue {
  if (!WORDED.includes(issue.code) && !sort && !came) return issue;
  const expected = sort ?? (issue.code === 'enum' ? 'enum' : 'value');
  const received = came ?? IMPLIED[issue.code] ?? 'value';
  if (isShown) {
    issue.expected = expected;
    issue.received = received;
  } else {
    annotate(issue, 'expected', expected);
    annotate(issue, 'received', received);
  }
  return issue;
}
