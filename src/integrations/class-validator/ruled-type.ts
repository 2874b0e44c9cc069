// Where a property's rules overrule the type that the compiler recorded for it.
import type { Class, Type } from '../../index.js';
import { designType } from '../../internal.js';
import type { PropertyRules, Rule } from './rules.js';

/** Of class-validator's own rules, those that take more than text. All others take only that. */
const BEYOND_TEXT =
  /^(isDefined|equals|notEquals|isEmpty|isNotEmpty|isIn|isNotIn|isEnum|isLatitude|isLongitude|isInstance|isDate|minDate|maxDate|isObject|isNotEmptyObject|isArray|array[A-Z].*)$/;
const NUMBERS_ONLY = /^(isNumber|isInt|isDivisibleBy|isPositive|isNegative|min|max)$/;

/** The one sort of scalar that a rule takes, if there is one. */
function scalarOf({ name, builtIn, each }: Rule): unknown {
  if (!builtIn || each || BEYOND_TEXT.test(name)) return undefined;
  if (name === 'isBoolean') return Boolean;
  return NUMBERS_ONLY.test(name) ? Number : String;
}

/**
 * The type to read a property as, where its own would give a value that its rules refuse whatever is sent, as in
 * `@IsDateString() at: Date` or `@IsPort() port = 80`.
 */
export function ruledType(
  type: Class,
  { property, rules }: PropertyRules,
  initial: unknown,
): Type | undefined {
  const designed = designType(type, property) ?? Object;
  const declared = designed === Object ? Object(initial).constructor : designed;
  if ([Object, Array, Set, Map].includes(declared)) return undefined;
  const wanted = rules.map(scalarOf).filter(Boolean);
  if (!wanted.length || wanted.includes(declared)) return undefined;
  return wanted[0] as Type;
}
