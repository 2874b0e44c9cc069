// Quick tests for class-validator's own rules. They only ever accept: whatever they leave, the library itself judges.
import * as peer from 'class-validator';
import type { Class } from '../../index.js';
import { accessorOf, isCollection, type QuickTests } from '../../internal.js';
import { quiet } from './findings.js';
import { asksForValue, isOptional, type PropertyRules, type Rule, rulesOf, validatorOf } from './rules.js';
import type { ClassValidatorOptions, Step } from './steps.js';

type Test = (value: unknown) => boolean;

/** The library counts a surrogate pair, and a sign with a variation selector, as one. Both lie above this code. */
function isNarrow(text: string): boolean {
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) >= 0xd800) return false;
  return true;
}

function lengthWithin(least: unknown = 0, most: unknown = Infinity): Test | false {
  if (typeof least !== 'number' || typeof most !== 'number') return false;
  return (value) =>
    typeof value === 'string' &&
    value.length <= most &&
    value.length >= least &&
    (value.length >= 3 * least || isNarrow(value));
}

/** A pattern with the flag g or y keeps a place between calls. */
function matching(pattern: unknown, longest = 10_000): Test | false {
  if (!(pattern instanceof RegExp) || pattern.global || pattern.sticky) return false;
  return (value) => typeof value === 'string' && value.length <= longest && pattern.test(value);
}

const among =
  (values: readonly unknown[]): Test =>
  (value) =>
    values.indexOf(value) >= 0;
const hasNone = (options: unknown): boolean => !Object.keys(options ?? {}).length;

const HOST = '(?:[a-z\\d]+(?:-[a-z\\d]+)*\\.)+[a-z]{2,}';
const EMAIL = new RegExp(`^[\\w+-]+(?:\\.[\\w+-]+)*@${HOST}$`, 'i');
const WEB_URL = new RegExp(`^https?://(?=[^/]{1,63}(?:/|$))${HOST}(?:/[\\w./~%+=&?#-]*)?$`, 'i');
const uuid = (versions: string): RegExp =>
  new RegExp(`^[\\da-f]{8}-[\\da-f]{4}-[${versions}][\\da-f]{3}-[89ab][\\da-f]{3}-[\\da-f]{12}$`, 'i');

/** The usual rules that take constraints, each with its decorator, and the test for some constraints. */
const LOWERED: Readonly<Record<string, [PropertyDecorator, (...constraints: never[]) => Test | false]>> = {
  minLength: [peer.MinLength(1), (least) => lengthWithin(least)],
  maxLength: [peer.MaxLength(1), (most) => lengthWithin(0, most)],
  isLength: [peer.Length(1), lengthWithin],
  min: [
    peer.Min(0),
    (least) => typeof least === 'number' && ((value) => typeof value === 'number' && value >= least),
  ],
  max: [
    peer.Max(0),
    (most) => typeof most === 'number' && ((value) => typeof value === 'number' && value <= most),
  ],
  arrayMinSize: [peer.ArrayMinSize(0), (least) => (value) => Array.isArray(value) && value.length >= least],
  arrayMaxSize: [peer.ArrayMaxSize(0), (most) => (value) => Array.isArray(value) && value.length <= most],
  matches: [peer.Matches(/./), (pattern) => matching(pattern)],
  isEnum: [peer.IsEnum({}), (members: object) => among(Object.values(members))],
  isIn: [peer.IsIn([]), (values) => Array.isArray(values) && among(values)],
  // No part of so short an address is too long.
  isEmail: [peer.IsEmail(), (options) => hasNone(options) && matching(EMAIL, 64)],
  isUrl: [peer.IsUrl(), (options) => hasNone(options) && matching(WEB_URL, 2000)],
  isUuid: [
    peer.IsUUID(),
    (version: unknown = 'all') =>
      /^([1-5]|all)$/.test(`${version}`) && matching(uuid(version === 'all' ? '1-5' : `${version}`)),
  ],
};

/** Where the code stands that reads a rule's constraints. */
function readerOf(validator: peer.ValidatorConstraintInterface): string | undefined {
  let stack: string | undefined;
  const args = {
    get constraints() {
      stack ??= new Error().stack;
      throw args;
    },
  };
  try {
    Promise.resolve(validator.validate('', args as never)).catch(() => {});
  } catch {
    // The rule has been stopped before it could do anything.
  }
  return stack;
}

const originals = new Map<string, peer.ValidatorConstraintInterface | undefined>();

/**
 * An application may give a rule of its own the name and the message of one of the library's, and the library keeps
 * no mark of which is which. Two rules that read their constraints from the same place in the code are the same.
 */
function isOriginal(rule: Rule, decorator: PropertyDecorator): boolean {
  if (!originals.has(rule.name)) {
    class Sample {}
    decorator(Sample.prototype, 'value');
    const [original] = rulesOf(Sample).flatMap(({ rules }) => rules);
    originals.set(rule.name, original && validatorOf(original));
  }
  const other = { validate: (_: unknown, args?: peer.ValidationArguments) => !args?.constraints };
  const [given, original, control] = [validatorOf(rule), originals.get(rule.name) ?? other, other].map(
    readerOf,
  );
  return given === original && original !== control;
}

/** Asks the rule itself, with arguments that stop one which looks beyond the value. */
function byLibrary(rule: Rule): Test {
  const validator = validatorOf(rule);
  const stop = (): never => {
    throw args;
  };
  const beyond = { get: stop };
  const args = Object.defineProperties(
    { constraints: rule.constraints },
    { object: beyond, property: beyond, targetName: beyond, value: beyond },
  ) as peer.ValidationArguments;
  return (value) => {
    try {
      const answer = validator.validate(value, args);
      if (answer instanceof Promise) quiet(answer);
      return answer === true;
    } catch {
      return false;
    }
  };
}

function testOf(rule: Rule): Test | undefined {
  if (!rule.builtIn || rule.async || rule.validateIf) return undefined;
  const [decorator, lower] = Object.hasOwn(LOWERED, rule.name) ? (LOWERED[rule.name] ?? []) : [];
  const quick = decorator && isOriginal(rule, decorator) && lower?.(...(rule.constraints as never[]));
  const slow = byLibrary(rule);
  const test: Test = quick ? (value) => quick(value) || slow(value) : slow;
  if (!rule.each) return test;
  return (value) => {
    if (!Array.isArray(value)) return false;
    for (const item of value) if (!test(item)) return false;
    return true;
  };
}

const isInstance = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !isCollection(value);

/** What `@ValidateNested` asks of a value whose instances have been checked as they were read. */
const holdsInstances: Test = (value) =>
  Array.isArray(value) ? value.every(isInstance) : value === undefined || isInstance(value);

const asksNothing = ({ conditions, defined, rules, nested }: PropertyRules): boolean =>
  conditions.every(asksForValue) && !defined.length && !rules.length && !nested.length;

/** The quick tests of a property, if all of its rules look at its value alone. */
export function quickTestsFor(
  type: Class,
  step: Step,
  options: ClassValidatorOptions,
): QuickTests | undefined {
  const { property, field, place, rules: all } = step;
  const { conditions, defined, rules, nested, awaited } = all;
  if (!field || accessorOf(type, property) || awaited || !conditions.every(asksForValue)) return undefined;
  if (nested.length && !place.checked) return undefined;
  const tests = [...defined, ...rules].map(testOf);
  if (!tests.every((test) => test !== undefined)) return undefined;
  const mayLack = conditions.some(isOptional);
  const skipsMissing = !defined.length && !!options.skipMissingProperties;
  return {
    property,
    skipsUndefined: mayLack || skipsMissing || place.partial || asksNothing(step.ifAbsent),
    skipsNull: mayLack || skipsMissing || asksNothing(step.ifNull),
    tests: nested.length ? [...tests, holdsInstances] : tests,
  };
}

export function passesQuickly({ skipsUndefined, skipsNull, tests }: QuickTests, value: unknown): boolean {
  if (value === undefined ? skipsUndefined : value === null && skipsNull) return true;
  for (const test of tests) if (!test(value)) return false;
  return true;
}
