// A kind whose values must keep the keywords of `@Check`.

import { annotate, type Issue } from '../../core/issues/issue.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { isPlain } from '../../core/json/values.js';
import { type Kind } from '../../types/kind.js';
import {
  type Bound,
  deriveKind,
  described,
  formOf,
  type Keyword,
  type NodeOf,
  nodeOf,
  type Rule,
} from '../../types/type-node.js';
import { boundFor, KEYWORDS } from './keywords.js';
import { keywordsOf, spelled, withKeywords } from './schema.js';

/** Whether a value that was never read, such as an initial one, breaks a rule of its type. */
export function breaksRule(node: NodeOf<unknown>, value: unknown): boolean {
  if (value === undefined || value === null) return false;
  if (node.form === 'opaque') return !!node.base && breaksRule(node.base, value);
  if (node.form === 'checked') {
    const fits = formOf(node.kind) !== 'string' || typeof value === 'string';
    if (fits && node.bounds.some(({ holds }) => !holds(value))) return true;
  }
  if (!('inner' in node)) return false;
  if (['checked', 'nullable', 'json-string'].includes(node.form)) return breaksRule(node.inner, value);
  const items = isPlain(value) ? Object.values(value) : [...((value as Set<unknown>).values?.() ?? [])];
  return items.some((item) => breaksRule(node.inner, item));
}

export function ruleIssue(constraint: string, bound: Issue['bound'], message: string): Issue {
  const issue: Issue = { path: [], code: 'validation', message, constraint };
  annotate(issue, 'bound', bound);
  return issue;
}

const COSTLY: readonly Keyword[] = ['pattern', 'uniqueItems'];

let isSuspended = false;

/** Runs a step, which must run none of the user's code, with no keyword in force. */
export function withoutKeywords<T>(step: () => T): T {
  isSuspended = true;
  try {
    return step();
  } finally {
    isSuspended = false;
  }
}

function check(bounds: readonly Bound[], value: unknown, run: Run): unknown {
  let result = value;
  let isTooLong = false;
  for (const rule of bounds) {
    const { keyword, holds, message } = rule;
    try {
      if ((isTooLong && COSTLY.includes(keyword)) || holds(value)) continue;
    } catch (cause) {
      if (keyword !== 'pattern') return run.threw(cause);
      // A pattern with a repeated group takes stack for each round.
      return run.fail('limit', `too long to match against the pattern ${spelled(rule)}`);
    }
    isTooLong ||= keyword === 'maxLength' || keyword === 'maxItems';
    result = run.record(ruleIssue(keyword, spelled(rule), message));
  }
  return result;
}

/** A kind whose values, once read, must keep the rules. The schema gets those for which `isShown` holds. */
export function checkedKind(
  kind: Kind,
  rules: readonly Rule[],
  isShown: (keyword: Keyword) => boolean,
): Kind {
  const bounds = Object.keys(KEYWORDS)
    .flatMap((keyword) => rules.filter((rule) => rule.keyword === keyword))
    .map((rule) => boundFor(rule, nodeOf(kind)));
  const shown = bounds.filter(({ keyword }) => isShown(keyword));
  const checked = deriveKind(kind, {
    decode(data, run) {
      const value = kind.decode(data, run);
      return isSuspended || value === FAILED || value === undefined || value === null
        ? value
        : check(bounds, value, run);
    },
    print: kind.print,
    schema: (context) =>
      withKeywords(kind.schema(context), shown.map(keywordsOf), context.target === 'openapi-3.0'),
  });
  return described(checked, { form: 'checked', inner: nodeOf(kind), bounds });
}
