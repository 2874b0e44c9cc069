// A class's rules, looked up once and sorted by what class-validator does with each.
import * as peer from 'class-validator';
import type { Class } from '../../index.js';

/** What one decorator recorded. */
export type Metadata = ReturnType<peer.MetadataStorage['getTargetValidationMetadatas']>[number];

/** One constraint of one decorator. */
export interface Rule {
  readonly name: string;
  readonly metadata: Metadata;
  readonly async: boolean;
  /** Whether it is one of class-validator's own, which look at the value alone. */
  readonly builtIn: boolean;
  validator(): peer.ValidatorConstraintInterface;
}

/** The rules of one property. */
export interface PropertyRules {
  readonly property: string;
  /** `@IsOptional` and `@ValidateIf`. */
  readonly conditions: readonly Metadata[];
  /** `@IsDefined`, which the options that skip missing values do not skip. */
  readonly defined: readonly Rule[];
  readonly rules: readonly Rule[];
  /** `@ValidateNested`. */
  readonly nested: readonly Metadata[];
  /** `@ValidatePromise`. */
  readonly awaited: boolean;
}

const { ValidationTypes } = peer;

// class-validator exports the name of each of its rules as a constant.
const BUILT_IN = new Set(Object.values<unknown>(peer).filter((value) => typeof value === 'string'));

function rulesFor(metadata: Metadata): Rule[] {
  const constraints = peer.getMetadataStorage().getTargetValidatorConstraints(metadata.constraintCls);
  return constraints.map((constraint) => {
    const builtIn = BUILT_IN.has(constraint.name) && constraint.name === metadata.name;
    let kept: peer.ValidatorConstraintInterface | undefined;
    return {
      name: constraint.name || metadata.type,
      metadata,
      async: constraint.async,
      builtIn,
      // The container is slow, but it alone knows how long a user's constraint lives.
      validator: builtIn ? () => (kept ??= constraint.instance) : () => constraint.instance,
    };
  });
}

/** The rules that hold under the options, inherited ones included. With no options, all of them. */
export function rulesOf(type: Class, options: peer.ValidatorOptions = {}): PropertyRules[] {
  const { always = false, strictGroups = false, groups } = options;
  const all = peer.getMetadataStorage().getTargetValidationMetadatas(type, '', always, strictGroups, groups);
  return [...new Set(all.map(({ propertyName }) => propertyName))].map((property) => {
    const own = all.filter(({ propertyName }) => propertyName === property);
    const ofType = (name: string): Metadata[] => own.filter((metadata) => metadata.type === name);
    return {
      property,
      conditions: ofType(ValidationTypes.CONDITIONAL_VALIDATION),
      defined: ofType(ValidationTypes.IS_DEFINED).flatMap(rulesFor),
      rules: ofType(ValidationTypes.CUSTOM_VALIDATION).flatMap(rulesFor),
      nested: ofType(ValidationTypes.NESTED_VALIDATION),
      awaited: ofType(ValidationTypes.PROMISE_VALIDATION).length > 0,
    };
  });
}

/** Whether a condition is `@IsOptional`. Early 0.14 releases give it no name, so there its code tells. */
export function isOptional({ name, constraints }: Metadata): boolean {
  return name === 'isOptional' || `${constraints[0]}`.includes('object[propertyName] !== null &&');
}

/** Whether a condition asks only that there is a value: `@IsOptional`, or the one that our `PartialType` adds. */
export function asksForValue(condition: Metadata): boolean {
  return isOptional(condition) || !!condition.context?.skipsAbsent;
}

/** The rules that still hold for a missing value where tagwire's decorators allow one: those that ask for it. */
export function presenceRules(all: PropertyRules): PropertyRules {
  if (!all.conditions.every(asksForValue)) return all;
  const rules = all.rules.filter(({ name }) => /^(isNotEmpty|isNotEmptyObject|arrayNotEmpty)$/.test(name));
  return { ...all, rules, nested: [] };
}

/** The getter and setter that instances inherit for a property, if any. */
export function accessorOf(type: Class, property: string): PropertyDescriptor | undefined {
  for (let prototype = type.prototype; prototype; prototype = Object.getPrototypeOf(prototype)) {
    const descriptor = Object.getOwnPropertyDescriptor(prototype, property);
    if (descriptor) return descriptor.get || descriptor.set ? descriptor : undefined;
  }
  return undefined;
}

/** Whether a property is a getter with no setter. */
export function isComputed(type: Class, property: string): boolean {
  const accessor = accessorOf(type, property);
  return !!accessor && !accessor.set;
}
