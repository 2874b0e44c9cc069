import type { Check as PluginCheck } from '../core/declare/plugin.js';
import { type Scoped } from '../core/declare/profiles.js';
import { type Properties } from '../core/json/values.js';
import { extend } from '../core/resolve/extensions.js';
import { rulesExtension } from '../features/rules/field.js';
import { type StringFormat } from '../features/rules/formats.js';
import { type RuleFunction } from '../features/rules/functions.js';
import { KEYWORDS } from '../features/rules/keywords.js';
import { type RuleSchema } from '../features/rules/standard.js';
import { type Keyword, type Rule } from '../types/type-node.js';
import { fieldDecorator } from './define.js';
import { type FieldDecorator, type StrictDecorator } from './strict/decorator.js';
import { type RuleDecorator, type RuleOwner, type RuleValue } from './strict/rule.js';

/** The options of a function or a schema in `@Check`. */
export interface RuleOptions extends Scoped {
  /** What the client is told when the rule is broken, unless a function gives a message of its own. */
  message?: string;
}

/** The rules of `@Check`, which mean what they do in JSON Schema. */
export interface CheckOptions extends RuleOptions {
  /** The least number, or the earliest date. */
  minimum?: number | Date;
  /** The greatest number, or the latest date. */
  maximum?: number | Date;
  /** What a number or a date must exceed. */
  exclusiveMinimum?: number | Date;
  /** What a number or a date must stay below. */
  exclusiveMaximum?: number | Date;
  /** What must divide a number. It goes by digits, so 0.07 is a multiple of 0.01. */
  multipleOf?: number;
  /** The fewest characters of a string, counted in code points. */
  minLength?: number;
  /** The most characters of a string, counted in code points. */
  maxLength?: number;
  /**
   * What a string must match somewhere. It takes no flag but `u`, which always holds. A text that breaks `maxLength`
   * is not matched, and one that overflows the pattern's stack is a `limit` issue.
   */
  pattern?: string | RegExp;
  /** What a string must spell. A `'url'` has a scheme and a host, and an `'email'` a domain with a dot. */
  format?: StringFormat;
  /** The fewest items of an array or a set. */
  minItems?: number;
  /** The most items of an array or a set. */
  maxItems?: number;
  /**
   * Whether the items of an array or a set must all differ. Instances are compared field by field. Without it, a set
   * merges repeats.
   */
  uniqueItems?: boolean;
}

type WithRule<Keyword, Bound = unknown> = Keyword extends keyof CheckOptions
  ? CheckOptions & Required<Pick<CheckOptions, Keyword>> & Record<Keyword, Bound>
  : never;

/**
 * A Standard Schema that the value must pass. Its output is not used. On a plain string or number, the bounds that
 * it states join the input schema.
 */
export function Check(schema: RuleSchema, options?: RuleOptions): FieldDecorator;
/** A function that the value must pass, once the keywords have. It never gets `null` or an initial value. */
export function Check<Target, Place>(
  rule: NoInfer<RuleFunction<RuleValue<Target, Place>, RuleOwner<Target, Place>>>,
  options?: RuleOptions,
): RuleDecorator<Target, Place>;
/** A function that names the type of its value. */
export function Check<Value, Owner = Properties>(
  rule: RuleFunction<Value, Owner>,
  options?: RuleOptions,
): StrictDecorator<'parameter', Value>;
/** Rules on the list that was read. */
export function Check(
  rules: WithRule<'minItems' | 'maxItems' | 'uniqueItems'>,
  options?: Scoped,
): StrictDecorator<'list', readonly unknown[] | ReadonlySet<unknown>>;
/** Rules on the string that was read, or on each of a list. An object may travel as a string. */
export function Check(
  rules: WithRule<'minLength' | 'maxLength' | 'pattern' | 'format'>,
  options?: Scoped,
): StrictDecorator<'items', string | object>;
/** Rules on the date that was read, or on each of a list. */
export function Check(
  rules: WithRule<'minimum' | 'maximum' | 'exclusiveMinimum' | 'exclusiveMaximum', Date>,
  options?: Scoped,
): StrictDecorator<'items', object>;
/** Rules on the number that was read, or on each of a list. A string or an object may be a decimal. */
export function Check(
  rules: CheckOptions,
  options?: Scoped,
): StrictDecorator<'items', number | bigint | string | object>;
export function Check(
  given: CheckOptions | RuleSchema | RuleFunction<never, never>,
  options?: RuleOptions,
): FieldDecorator {
  extend({ rules: rulesExtension });
  const vendor = (given as Partial<RuleSchema> | undefined)?.['~standard']?.vendor;
  if (vendor !== undefined || typeof given === 'function') {
    const { message } = options ?? {};
    const name = vendor ?? ((given as RuleFunction<never>).name || 'custom');
    const rule: Rule = {
      keyword: vendor === undefined ? 'function' : 'schema',
      bound: name,
      source: given,
      message,
    };
    const mistake = typeof (message ?? '') !== 'string' && 'takes a string in `message`';
    return fieldDecorator('Check', { rules: [rule] }, options, ['message'], mistake);
  }
  const all = { ...given, ...options } as CheckOptions;
  const { profile, except, message, ...bounds } = all;
  const entries = Object.entries(bounds).filter(([, bound]) => bound !== undefined);
  const rules = entries.map(([keyword, bound]) => ({ keyword: keyword as Keyword, bound, message }));
  const mistake =
    !Object.keys(bounds).length && 'needs a rule, such as { minimum: 0 }, a function or a schema';
  return fieldDecorator('Check', { rules }, all, [...Object.keys(KEYWORDS), 'message'], mistake);
}

/**
 * A plugin's check of one instance after it is read. It also runs when some fields could not be read, so that every
 * fault is listed; what it then says of those fields is dropped.
 */
// biome-ignore lint/suspicious/noRedeclare: a type may share a function's name
export type Check = PluginCheck;
