// Running rules on one instance. class-validator's own executor looks every rule up again for each object.
import type { ValidationArguments as Arguments } from 'class-validator';
import type { CheckInfo, Class } from '../../index.js';
import { type Collection, isCollection, isPlain, isThenable } from '../../internal.js';
import type { Place } from './breach.js';
import { asyncMistake, Findings, quiet, type Where } from './findings.js';
import { fillMessage } from './message.js';
import {
  answerForEach,
  applies,
  type Metadata,
  type PropertyRules,
  type Rule,
  type Validator,
  validatorOf,
} from './rules.js';
import { type ClassValidatorOptions, foreignStepsFor, isEmbedded, rulesAt, type Step } from './steps.js';

/** What the inspections of one class share. */
export interface Setup {
  readonly options: ClassValidatorOptions;
  /** The steps of the classes that have been met below `@ValidateNested`. */
  readonly foreignSteps: WeakMap<Class, readonly Step[]>;
}

/** The instances that were read and left unchecked, for the holder's rules to decide. */
export const unchecked: WeakMap<object, { steps: readonly Step[]; info: CheckInfo }> = new WeakMap();

/** The keys under which a property came. An instance that was not read has only the property's name to go by. */
function keysTo(property: string, info: CheckInfo | undefined): readonly string[] {
  const field = info?.shape.fields.find((each) => each.property === property);
  return field ? (field.wireKey?.pathIn(info?.data) ?? []) : [property];
}

const UNKNOWN_VALUE = {
  constraint: 'unknownValue',
  message: 'an unknown value was passed to the validate function',
};

/** The check of one instance. Nothing is allocated for a rule that holds, but its arguments. */
export class Inspection {
  findings: Findings | undefined = undefined;
  private ancestors: Set<unknown> | undefined = undefined;

  constructor(
    private readonly setup: Setup,
    private readonly canAwait: boolean,
  ) {}

  /** Runs the rules of one property. */
  property(object: object, value: unknown, all: PropertyRules, place: Place): void {
    if (!all.awaited || !(value instanceof Promise)) this.value(object, value, all, place);
    else this.await(value, all, (settled) => this.value(object, settled, all, place));
  }

  private value(object: object, value: unknown, all: PropertyRules, place: Place): void {
    if (value === undefined && place.partial) return;
    if (all.conditions.length && !applies(all.conditions, object, value)) return;
    if (all.defined.length) this.rules(object, value, all.defined, all, place);
    if (this.skips(value)) return;
    this.rules(object, value, all.rules, all, place);
    if (!all.nested.length) return;
    // Of several `@ValidateNested`, only the message differs.
    const nested = all.nested[this.setup.options.stopAtFirstError ? 0 : all.nested.length - 1];
    this.nested(object, value, nested as Metadata, place, !!all.items?.areTyped);
  }

  private skips(value: unknown): boolean {
    if (value !== undefined && value !== null) return false;
    const { skipMissingProperties, skipNullProperties, skipUndefinedProperties } = this.setup.options;
    return !!(skipMissingProperties || (value === null ? skipNullProperties : skipUndefinedProperties));
  }

  private stopsAt(place: Place): boolean {
    return this.findings !== undefined && !!this.setup.options.stopAtFirstError && this.findings.hasAt(place);
  }

  /** Every request runs this loop, so it makes no closure and reads nothing of the peer's own records. */
  private rules(object: object, value: unknown, rules: Rule[], all: PropertyRules, place: Place): void {
    const { targetName, property, items } = all;
    for (const rule of rules) {
      const { constraints, validateIf } = rule;
      if ((validateIf && !validateIf(object, value)) || this.stopsAt(place)) continue;
      if (rule.async && !this.canAwait) throw asyncMistake(all);
      const args: Arguments = { targetName, property, object, value, constraints };
      const judge = validatorOf(rule);
      const answer = rule.each ? answerForEach(rule, judge, args, items) : judge.validate(value, args);
      if (answer !== true) this.conclude(answer, rule, judge, args, place);
    }
  }

  private conclude(answer: unknown, rule: Rule, judge: Validator, args: Arguments, place: Place): void {
    if (isThenable(answer)) {
      this.found().reserve(place);
      this.await(answer, args, (settled) => this.conclude(settled, rule, judge, args, place));
    } else if (!answer) {
      const { message: given, context } = rule.metadata;
      const byDefault = (told: Arguments): string => judge.defaultMessage?.(told) ?? '';
      const template = given || (this.setup.options.dismissDefaultMessages ? '' : byDefault);
      const message = fillMessage(template, args, place.secret);
      const ownWords = !!given || (!rule.builtIn && !!message);
      const { object: target, value } = args;
      this.found().add({ place, constraint: rule.name, message, ownWords, context, target, value });
    }
  }

  /** `isTyped` says that the value was read by a type, which has allowed each `null` and each record in it. */
  private nested(target: object, value: unknown, metadata: Metadata, place: Place, isTyped: boolean): void {
    if (value === undefined || this.stopsAt(place)) return;
    if (typeof value !== 'object' || value === null) {
      const { propertyName: property, constraints, context } = metadata;
      const object = Object(metadata.target);
      const args = { targetName: object.constructor.name, property, object, value, constraints };
      const message = fillMessage(metadata.message, args, place.secret);
      const ownWords = !`${metadata.message}`.endsWith('$property must be either object or array');
      this.found().add({ place, constraint: metadata.type, message, ownWords, context, target, value });
    } else if (!place.checked) this.enter(value, metadata, place, isTyped);
    else if (isCollection(value)) this.items(value, metadata, place, isTyped);
  }

  private items(items: Collection, metadata: Metadata, place: Place, isTyped: boolean): void {
    const keys = items instanceof Map ? [...items.keys()].map(String) : undefined;
    let index = -1;
    for (const item of Array.isArray(items) ? items : items.values()) {
      index++;
      if (isTyped && item === null) continue;
      if (this.skips(item) || (place.checked && item && typeof item === 'object' && !isCollection(item)))
        continue;
      const step = keys?.[index] ?? index;
      const way = { path: [...place.path, step], names: [...place.names, step] };
      this.nested(items, item, metadata, { ...place, ...way, partial: place.partial && !!keys }, isTyped);
    }
  }

  private instance(object: object, place: Place): void {
    // Not `object.constructor`, which data can supply.
    const type: Class = Object.getPrototypeOf(object)?.constructor ?? Object;
    const read = unchecked.get(object);
    const { foreignSteps, options } = this.setup;
    const steps = read?.steps ?? foreignSteps.get(type) ?? foreignStepsFor(type, options);
    if (!read) foreignSteps.set(type, steps);
    if (!read && !steps.length && options.forbidUnknownValues !== false)
      this.found().add({ ...UNKNOWN_VALUE, ownWords: false, place, target: object });
    for (const step of steps) {
      const { property, field } = step;
      const inner: Place = {
        ...place,
        path: [...place.path, ...keysTo(property, read?.info)],
        names: [...place.names, property],
        secret: place.secret ? 'instance' : step.place.secret,
      };
      const value = Reflect.get(object, property);
      if (isEmbedded(field) && value) this.instance(value, inner);
      this.property(object, value, rulesAt(step, value, read?.info), {
        ...inner,
        checked: isEmbedded(field),
      });
    }
  }

  /** Goes into a value that has not been checked. What a `@Transform` makes may hold itself. */
  private enter(value: object, metadata: Metadata, place: Place, isTyped: boolean): void {
    this.ancestors ??= new Set();
    if (this.ancestors.has(value)) return;
    this.ancestors.add(value);
    if (isCollection(value)) this.items(value, metadata, place, isTyped);
    else if (isTyped && isPlain(value)) this.items(new Map(Object.entries(value)), metadata, place, isTyped);
    else this.instance(value, place);
    this.ancestors.delete(value);
  }

  private found(): Findings {
    this.findings ??= new Findings();
    return this.findings;
  }

  private await(promise: PromiseLike<unknown>, where: Where, next: (settled: unknown) => void): void {
    const handled = quiet(promise);
    if (!this.canAwait) throw asyncMistake(where);
    this.found().waitFor(handled.then(next));
  }
}
