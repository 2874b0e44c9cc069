// Where a property's rules overrule the type that the compiler recorded for it.
import type { Class, FieldFacts, KnownFields, Type, View } from '../../index.js';
import { designType } from '../../internal.js';
import { type PropertyRules, type Rule, refuses } from './rules.js';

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

/** Each is a type of its own, so that it can be told from one that a decorator gave. */
const SCALARS = new Map<unknown, Type>([String, Number, Boolean].map((scalar) => [scalar, () => scalar]));
const SAMPLES = new Map<unknown, unknown>([
  [String, '1'],
  [Number, 1],
  [Boolean, true],
  [Date, new Date(0)],
]);
const AS_IT_IS: Type = { kindAt: (site) => site.runtimeKind };

/**
 * The type of a property whose own would give a value that its rules refuse whatever is sent, as in
 * `@IsDateString() at: Date` or `@IsPort() port = 80`. It may then hold either, so it is written as it is.
 */
export function ruledType(
  type: Class,
  { property, rules }: PropertyRules,
  view: View,
  known: KnownFields,
): Type | undefined {
  const designed = designType(type, property) ?? Object;
  const declared = designed === Object ? Object(known.initial(property)).constructor : designed;
  if (view.medium === 'storage' || [Object, Array, Set, Map].includes(declared)) return undefined;
  if (rules.some((rule) => scalarOf(rule) === declared)) return undefined;
  // An application may have named a rule of its own after one of class-validator's, as an `isPort` for numbers.
  const deciding = rules.find((rule) => scalarOf(rule) && refuses(rule, SAMPLES.get(declared) ?? {}));
  if (!deciding) return undefined;
  if (view.reading) return SCALARS.get(scalarOf(deciding));
  // A class still says what to hide, and a date with no decorator takes text already.
  return SCALARS.has(declared) || (declared === Date && known.isDecorated(property)) ? AS_IT_IS : undefined;
}

/** A decorator of tagwire's that formats the declared type says that this is the one that is meant. */
export function unlessFormatted(facts: FieldFacts): FieldFacts {
  const isRuled = facts.type === AS_IT_IS || [...SCALARS.values()].includes(facts.type as Type);
  const formats = facts.date || facts.enum || facts.asString || facts.embedded || facts.rules;
  const cleans = (facts.trim || facts.letterCase) && facts.type !== SCALARS.get(String);
  return isRuled && (formats || cleans) ? { ...facts, type: undefined } : facts;
}
