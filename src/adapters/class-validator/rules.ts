// A class's rules, looked up once and sorted by what class-validator does with each.
import * as peer from 'class-validator';
import type { Class } from '../../index.js';
import { accessorOf, isCollection, isPlain, isThenable, lineage, registry } from '../../internal.js';
import { quiet } from './findings.js';

/** What one decorator recorded. */
export type Metadata = ReturnType<peer.MetadataStorage['getTargetValidationMetadatas']>[number];

export type Validator = peer.ValidatorConstraintInterface;

/** One constraint of one decorator. */
export interface Rule {
  readonly name: string;
  readonly metadata: Metadata;
  readonly async: boolean;
  /** Whether it is one of class-validator's own, which look at the value alone. */
  readonly builtIn: boolean;
  readonly constraints: unknown[];
  readonly each: boolean;
  readonly validateIf: Metadata['validateIf'];
  /** Its `instance` asks the container. */
  readonly source: { readonly instance: Validator };
  kept: Validator | undefined;
}

/** What a field's declared type says of its items. */
export interface Items {
  /** Whether it is a record, whose values are its items. */
  readonly isRecord: boolean;
  /** Whether `null` is one of them, and so breaks no rule. */
  readonly mayBeNull: boolean;
  /** Whether its instances were read, so that any `null` or plain object among them is meant. */
  readonly areTyped: boolean;
}

/** The rules of one property. */
export interface PropertyRules {
  /** The name of the class. */
  readonly targetName: string;
  readonly property: string;
  /** `@IsOptional` and `@ValidateIf`. */
  readonly conditions: readonly Metadata[];
  /** `@IsDefined`, which the options that skip missing values do not skip. */
  readonly defined: Rule[];
  readonly rules: Rule[];
  /** `@ValidateNested`. */
  readonly nested: readonly Metadata[];
  /** `@ValidatePromise`. */
  readonly awaited: boolean;
  /** Unset where tagwire has not read the property. */
  readonly items?: Items;
}

const { ValidationTypes } = peer;

// class-validator exports the name of each of its rules as a constant.
const BUILT_IN = new Set(Object.values<unknown>(peer).filter((value) => typeof value === 'string'));

function rulesFor(metadata: Metadata): Rule[] {
  const sources = peer.getMetadataStorage().getTargetValidatorConstraints(metadata.constraintCls);
  return sources.map((source) => {
    const builtIn = BUILT_IN.has(source.name) && source.name === metadata.name;
    const { constraints, each = false, validateIf } = metadata;
    const name = source.name || metadata.type;
    return {
      name,
      metadata,
      async: source.async,
      builtIn,
      constraints,
      each,
      validateIf,
      source,
      kept: undefined,
    };
  });
}

/** The container is slow, but it alone knows how long a constraint class of the application's lives. */
export function validatorOf(rule: Rule): Validator {
  if (rule.kept) return rule.kept;
  const { instance } = rule.source;
  if (rule.builtIn) rule.kept = instance;
  return instance;
}

/** Whether a rule that looks at the value alone refuses this one. */
export function refuses(rule: Rule, value: unknown): boolean {
  try {
    const { constraints, propertyName: property } = rule.metadata;
    const args = { value, constraints, property, targetName: '', object: {} };
    return !validatorOf(rule).validate(value, args);
  } catch {
    return false;
  }
}

/** Whether every condition holds. As in class-validator, each is asked. */
export function applies(conditions: readonly Metadata[], object: object, value: unknown): boolean {
  let all = true;
  for (const condition of conditions) if (!condition.constraints[0](object, value)) all = false;
  return all;
}

/** The rules that hold under the options, inherited ones included. With no options, all of them. */
export function rulesOf(type: Class, options: peer.ValidatorOptions = {}): PropertyRules[] {
  const { always = false, strictGroups = false, groups } = options;
  // Marks the class as in use, also if it is only met below `@ValidateNested`.
  lineage(type);
  const all = peer.getMetadataStorage().getTargetValidationMetadatas(type, '', always, strictGroups, groups);
  return [...new Set(all.map(({ propertyName }) => propertyName))].map((name) => sorted(type, name, all));
}

/** The rules of one property, from those of its class. */
export function sorted(type: Class, property: string, all: readonly Metadata[]): PropertyRules {
  const own = all.filter(({ propertyName }) => propertyName === property);
  const ofType = (name: string): Metadata[] => own.filter((metadata) => metadata.type === name);
  return {
    targetName: type.name,
    property,
    conditions: ofType(ValidationTypes.CONDITIONAL_VALIDATION),
    defined: ofType(ValidationTypes.IS_DEFINED).flatMap(rulesFor),
    rules: ofType(ValidationTypes.CUSTOM_VALIDATION).flatMap(rulesFor),
    nested: ofType(ValidationTypes.NESTED_VALIDATION),
    awaited: ofType(ValidationTypes.PROMISE_VALIDATION).length > 0,
  };
}

/** Whether a condition is `@IsOptional`. Early 0.14 releases give it no name, so there its code tells. */
export function isOptional({ name, constraints }: Metadata): boolean {
  return name === 'isOptional' || `${constraints[0]}`.includes('object[propertyName] !== null &&');
}

/** Whether a condition asks only that there is a value: `@IsOptional`, or the one that our `PartialType` adds. */
export function asksForValue(condition: Metadata): boolean {
  return isOptional(condition) || !!condition.context?.skipsAbsent;
}

const ASKS_FOR_VALUE = /^(isDefined|isNotEmpty|isNotEmptyObject|arrayNotEmpty)$/;

/** The rules that still hold for a missing value where tagwire's decorators allow one: those that ask for it. */
export function presenceRules(all: PropertyRules): PropertyRules {
  if (!all.conditions.every(asksForValue)) return all;
  const rules = all.rules.filter(({ name }) => ASKS_FOR_VALUE.test(name));
  return { ...all, rules, nested: [] };
}

/** Whether a property is a getter with no setter. */
export function isComputed(type: Class, property: string): boolean {
  const accessor = accessorOf(type, property);
  return !!accessor && !accessor.set;
}

/** Whether every item of a collection, or else the lone value, passes a constraint. It may be a promise of that. */
export function answerForEach(
  { name }: Rule,
  validator: Validator,
  args: peer.ValidationArguments,
  items: Items | undefined,
): unknown {
  const value = items?.isRecord && isPlain(args.value) ? Object.values(args.value) : args.value;
  if (!isCollection(value)) return validator.validate(value, args);
  let promised: Promise<unknown>[] | undefined;
  let holds = true;
  for (const item of Array.isArray(value) ? value : value.values()) {
    if (item === null && items?.mayBeNull && !ASKS_FOR_VALUE.test(name)) continue;
    const answer = validator.validate(item, args);
    if (answer === true) continue;
    if (isThenable(answer)) {
      promised ??= [];
      promised.push(quiet(answer));
    } else if (!answer) holds = false;
  }
  return promised ? Promise.all(promised).then((all) => holds && all.every(Boolean)) : holds;
}

let watching = false;

/** Makes the plans stale when a class that is in use gets another rule. */
export function watchLateRules(): void {
  if (watching) return;
  watching = true;
  const storage = peer.getMetadataStorage();
  const add = storage.addValidationMetadata;
  storage.addValidationMetadata = (metadata) => {
    if (registry.planned.has(metadata.target as object)) registry.revision++;
    add.call(storage, metadata);
  };
}
