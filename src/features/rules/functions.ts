// The functions and schemas of `@Check`. They run once all fields of an object are read, and before it is made.

import { DefinitionError } from '../../core/issues/errors.js';
import { type Issue } from '../../core/issues/issue.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { isThenable, type Properties, setOwn } from '../../core/json/values.js';
import { type ClassModel, type Decoded, type FieldModel } from '../../core/model/model.js';
import { nestField } from '../../core/run/read.js';
import { readField } from '../../core/run/read-field.js';
import { ownerInfo, type StepInfo } from '../../types/step-info.js';
import { type Rule } from '../../types/type-node.js';
import { asyncRuleError, awaitLater, isBusy } from '../plugins/async-checks.js';
import { withoutValue } from '../plugins/checks.js';
import { ruleIssue, withoutKeywords } from './kind.js';
import { isInert } from './parts.js';
import { type ForeignIssue, type RuleSchema, recordForeign } from './standard.js';

/** What a rule's function is told. */
export interface RuleInfo<Owner = Properties> extends StepInfo {
  /** The fields that were read, by property name, even those that broke a keyword. In a patch, it also has those that stay, unless they are write-only. */
  readonly owner: Readonly<Partial<Owner>>;
}

/**
 * A rule passes by giving `true`. A string is its message. It gets the value as the property will hold it, and runs
 * only if its key was sent. The issue's `constraint` is the function's name.
 */
export type RuleFunction<Value, Owner = Properties> = (
  value: Value,
  info: RuleInfo<Owner>,
) => boolean | string | PromiseLike<boolean | string>;

/** What a rule gave, or what it threw. */
type Outcome = { readonly answer: unknown } | { readonly cause: unknown };

const PASSED: Outcome = { answer: true };

function ask({ keyword, source }: Rule, value: unknown, info: RuleInfo): Outcome | Promise<Outcome> {
  try {
    const answer =
      keyword === 'schema'
        ? (source as RuleSchema)['~standard'].validate(value)
        : (source as RuleFunction<unknown>)(value, info);
    if (!isThenable(answer)) return answer === true && keyword !== 'schema' ? PASSED : { answer };
    return Promise.resolve(answer).then(
      (settled) => ({ answer: settled }),
      (cause) => ({ cause }),
    );
  } catch (cause) {
    return { cause };
  }
}

/** One rule on one value. */
interface Question {
  readonly rule: Rule;
  readonly field: FieldModel;
  readonly value: unknown;
  readonly decoded: Decoded;
  /** Whether a field is missing from `owner`, since it could not be read. */
  readonly hasGaps: boolean;
}

function report(outcome: Outcome, { rule, field, value, decoded, hasGaps }: Question, run: Run): void {
  const mark = run.count;
  const issue = (message = ''): Issue => ruleIssue(`${rule.bound}`, `${rule.bound}`, message);
  if ('cause' in outcome) {
    // Its message may quote any of the fields.
    const hasSecret = decoded.model.fields.some(({ secret }) => secret);
    if (outcome.cause instanceof DefinitionError || !hasGaps)
      run.secretly(() => run.threw(outcome.cause), hasSecret);
  } else if (rule.keyword === 'schema') {
    const { issues } = outcome.answer as { issues?: readonly ForeignIssue[] };
    for (const each of issues?.length === 0 ? [{ message: 'is not valid' }] : (issues ?? []))
      recordForeign(each, issue(rule.message), field, value, run);
  } else if (outcome.answer !== true) {
    const said = typeof outcome.answer === 'string' ? outcome.answer : '';
    const told = run.secret || field.secret ? withoutValue(said, value) : said;
    run.record(issue(told || rule.message || 'is not valid'));
  }
  nestField(field, mark, decoded.data, run);
}

/** The functions and schemas that have answered with a promise. */
const slowRules = new WeakSet<Rule>();

function pose(question: Question, info: RuleInfo, run: Run): void {
  const { rule, field, value, decoded } = question;
  const outcome = isBusy(run) && slowRules.has(rule) ? undefined : ask(rule, value, info);
  if (outcome === PASSED) return;
  if (outcome && !(outcome instanceof Promise)) {
    report(outcome, question, run);
    return;
  }
  if (!run.awaited) throw asyncRuleError(`${decoded.model.type.name}.${field.property}`);
  slowRules.add(rule);
  const { secret } = run;
  awaitLater(
    () => outcome ?? ask(rule, value, info),
    (later) => run.secretly(() => report(later, question, run), secret),
    run,
  );
}

/** A symbol marks a value that failed, or that a patch leaves alone. */
const isValue = (value: unknown): boolean => value !== undefined && typeof value !== 'symbol';

/** Whether a value came from the input, and is not what stands for an absent key or for `null`. */
function wasSent({ place, key, absentData, whenAbsent }: FieldModel, { data, model }: Decoded): boolean {
  if (place !== 'key') return true;
  const sent = key.valueIn(data);
  return (
    sent !== undefined &&
    sent !== null &&
    !absentData?.includes(sent) &&
    (whenAbsent !== 'zero' || sent !== model.blank)
  );
}

/** The value of a field that has failed, if it only broke a keyword. Two equal passwords that are too short do match. */
function despiteKeywords(field: FieldModel, data: Properties, run: Run): unknown {
  if (!field.facts.rules || field.place !== 'key' || !isInert(field) || run.stopped) return FAILED;
  const mark = run.count;
  const value = withoutKeywords(() => readField(field, field.key.valueIn(data), data, run));
  run.rewind(mark);
  return value;
}

function ownerOf({ model, values, data }: Decoded, current: Properties | undefined, run: Run): Properties {
  const owner: Properties = {};
  for (let index = 0; index < model.fields.length; index++) {
    const field = model.fields[index] as FieldModel;
    let value = values[index];
    if (value === FAILED) value = despiteKeywords(field, data, run);
    else if (typeof value === 'symbol' && !field.secret) value = current?.[field.property];
    if (isValue(value)) setOwn(owner, field.property, value);
  }
  return owner;
}

/** A model's `runRules`. */
export function rulesRunner(fields: readonly FieldModel[]): ClassModel['runRules'] {
  const all = fields.flatMap((field, index) =>
    (field.facts.rules ?? []).filter(({ source }) => source).map((rule) => ({ rule, field, index })),
  );
  if (!all.length) return undefined;
  return (decoded, run, current) => {
    const { model, values } = decoded;
    const start = run.count;
    const hasGaps = values.includes(FAILED);
    const info = ownerInfo(model.profiles, run.context, ownerOf(decoded, current, run));
    const broken: number[] = [];
    for (const { rule, field, index } of all) {
      const value = values[index];
      if (run.stopped || !isValue(value) || value === null || !wasSent(field, decoded)) continue;
      const mark = run.count;
      pose({ rule, field, value, decoded, hasGaps }, info, run);
      if (run.count > mark) broken.push(index);
    }
    for (const index of broken) values[index] = FAILED;
    return run.count === start;
  };
}
