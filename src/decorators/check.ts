import type { Check as PluginCheck } from '../declare/plugin.js';
import type { Scoped } from '../declare/profiles.js';
import { type FieldDecorator, fieldDecorator } from './define.js';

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

const BOUNDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'];
const COUNTS = ['minLength', 'maxLength', 'minItems', 'maxItems'];

/** A keyword's value as it is used, or `undefined` if it cannot be. */
function boundFor(keyword: string, given: unknown): unknown {
  if (BOUNDS.includes(keyword)) return Number.isFinite(given) ? given : undefined;
  if (COUNTS.includes(keyword))
    return Number.isSafeInteger(given) && (given as number) >= 0 ? given : undefined;
  if (typeof given !== 'string' && !(given instanceof RegExp && /^u?$/.test(given.flags))) return undefined;
  try {
    return new RegExp(given, 'u');
  } catch {
    return undefined;
  }
}

/**
 * A plugin's check of one instance after it is read. It also runs when some fields could not be read, so that every
 * fault is listed; what it then says of those fields is dropped.
 */
export type Check = PluginCheck;

/** Rules on the value that was read. Those of numbers and strings also reach a list's items. */
export function Check(rules: CheckOptions, options?: Scoped): FieldDecorator {
  const keywords = [...BOUNDS, ...COUNTS, 'pattern'];
  const given = Object.entries(rules ?? {}).filter(
    ([key, value]) => keywords.includes(key) && value !== undefined,
  );
  const made = given.map(
    ([key, value]) => [key, { bound: boundFor(key, value), message: rules.message }] as const,
  );
  const wrong = made.find(([, { bound }]) => bound === undefined)?.[0];
  const demand =
    wrong === 'pattern'
      ? 'a regular expression that is valid with the flag u, and has no other'
      : 'a number that fits';
  const isEmpty = !Object.keys(rules ?? {}).some((key) => !['profile', 'except', 'message'].includes(key));
  const mistake = isEmpty
    ? 'needs a rule, such as { minimum: 0 }'
    : wrong && `takes ${demand} in \`${wrong}\``;
  const facts = { rules: Object.fromEntries(made) };
  return fieldDecorator('Check', facts, { ...rules, ...options }, [...keywords, 'message'], mistake);
}
