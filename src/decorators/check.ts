import type { Check as PluginCheck } from '../core/declare/plugin.js';
import { type Scoped } from '../core/declare/profiles.js';
import { extend } from '../core/resolve/extensions.js';
import { rulesExtension } from '../features/rules/field.js';
import { type Keyword } from '../types/type-node.js';
import { fieldDecorator } from './define.js';
import { type FieldDecorator, type StrictDecorator } from './strict/decorator.js';

/** The rules of `@Check`, which mean what they do in JSON Schema. */
export interface CheckOptions extends Scoped {
  /** The least number. */
  minimum?: number;
  /** The greatest number. */
  maximum?: number;
  /** What a number must exceed. */
  exclusiveMinimum?: number;
  /** What a number must stay below. */
  exclusiveMaximum?: number;
  /** The fewest characters of a string, counted in code points. */
  minLength?: number;
  /** The most characters of a string, counted in code points. */
  maxLength?: number;
  /** What a string must match somewhere. It takes no flag but `u`, which always holds. */
  pattern?: string | RegExp;
  /** The fewest items of an array or a set. */
  minItems?: number;
  /** The most items of an array or a set. */
  maxItems?: number;
  /** What the client is told when one of these rules is broken. */
  message?: string;
}

const OPTIONS = [
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'],
  ...['minLength', 'maxLength', 'pattern', 'minItems', 'maxItems', 'message'],
];

type WithRule<Keyword> = Keyword extends keyof CheckOptions
  ? CheckOptions & Required<Pick<CheckOptions, Keyword>>
  : never;

/** Rules on the size of the list that was read. */
export function Check(
  rules: WithRule<'minItems' | 'maxItems'>,
  options?: Scoped,
): StrictDecorator<'list', readonly unknown[] | ReadonlySet<unknown>>;
/** Rules on the string that was read, or on each of a list. An object may travel as a string. */
export function Check(
  rules: WithRule<'minLength' | 'maxLength' | 'pattern'>,
  options?: Scoped,
): StrictDecorator<'items', string | object>;
/** Rules on the number that was read, or on each of a list. A string or an object may be a decimal. */
export function Check(
  rules: CheckOptions,
  options?: Scoped,
): StrictDecorator<'items', number | bigint | string | object>;
export function Check(rules: CheckOptions, options?: Scoped): FieldDecorator {
  extend({ rules: rulesExtension });
  const { profile, except, message, ...bounds } = rules ?? {};
  const given = Object.entries(bounds).filter(([, bound]) => bound !== undefined);
  const facts = { rules: given.map(([keyword, bound]) => ({ keyword: keyword as Keyword, bound, message })) };
  const mistake = !Object.keys(bounds).length && 'needs a rule, such as { minimum: 0 }';
  return fieldDecorator('Check', facts, { ...rules, ...options }, OPTIONS, mistake);
}

/**
 * A plugin's check of one instance after it is read. It also runs when some fields could not be read, so that every
 * fault is listed; what it then says of those fields is dropped.
 */
// biome-ignore lint/suspicious/noRedeclare: a type may share a function's name
export type Check = PluginCheck;
