// Running rules on one instance. class-validator's own executor looks every rule up again for each object.
import type { ValidationArguments } from 'class-validator';
import type { Class } from '../../index.js';
import { getData, isThenable, type Properties } from '../../internal.js';
import type { Breach, Place } from './breach.js';
import { asyncMistake, Findings, quiet } from './findings.js';
import { fillMessage } from './message.js';
import {
  answerOf,
  type Collection,
  isCollection,
  type Metadata,
  type PropertyRules,
  type Rule,
} from './rules.js';
import { type ClassValidatorOptions, isEmbedded, rulesAt, type Step } from './steps.js';

/** What the inspections of one class share. */
export interface Setup {
  readonly options: ClassValidatorOptions;
  /** The steps of a class that is met below `@ValidateNested`. */
  foreignSteps(type: Class): readonly Step[];
}

/** The instances that were read and left unchecked, for the holder's rules to decide. */
export const unchecked: WeakMap<object, { steps: readonly Step[]; data: Properties }> = new WeakMap();

const UNKNOWN_VALUE = {
  constraint: 'unknownValue',
  message: 'an unknown value was passed to the validate function',
  ownWords: false,
  context: undefined,
  value: undefined,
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
  property(object: object, name: string, value: unknown, rules: PropertyRules, place: Place): void {
    if (rules.awaited && value instanceof Promise) {
      this.await(value, `${name}.${rules.property}`, (settled) =>
        this.value(object, name, settled, rules, place),
      );
    } else this.value(object, name, value, rules, place);
  }

  private value(object: object, name: string, value: unknown, all: PropertyRules, place: Place): void {
    if (value === undefined && place.partial) return;
    let applies = true;
    for (const { constraints } of all.conditions) if (!constraints[0](object, value)) applies = false;
    if (!applies) return;
    for (const rule of all.defined) this.rule(object, name, value, rule, place);
    if (this.skips(value)) return;
    for (const rule of all.rules) this.rule(object, name, value, rule, place);
    // Of several `@ValidateNested`, only the message differs.
    const nested = all.nested.length && all.nested.at(this.setup.options.stopAtFirstError ? 0 : -1);
    if (nested) this.nested(object, value, nested, place);
  }

  private skips(value: unknown): boolean {
    if (value !== undefined && value !== null) return false;
    const { skipMissingProperties, skipNullProperties, skipUndefinedProperties } = this.setup.options;
    return !!(skipMissingProperties || (value === null ? skipNullProperties : skipUndefinedProperties));
  }

  private stopsAt(place: Place): boolean {
    return !!this.findings?.hasAt(place) && !!this.setup.options.stopAtFirstError;
  }

  private rule(object: object, targetName: string, value: unknown, rule: Rule, place: Place): void {
    const { metadata } = rule;
    if ((metadata.validateIf && !metadata.validateIf(object, value)) || this.stopsAt(place)) return;
    const { propertyName: property, constraints } = metadata;
    if (rule.async && !this.canAwait) throw asyncMistake(`${targetName}.${property}`);
    const args: ValidationArguments = { targetName, property, object, value, constraints };
    const validator = rule.validator();
    const answer = answerOf(validator, args, metadata.each);
    if (answer === true) return;

    const conclude = (holds: unknown): void => {
      if (holds) return;
      const { dismissDefaultMessages } = this.setup.options;
      const byDefault = (given: ValidationArguments): string => validator.defaultMessage?.(given) ?? '';
      const template = metadata.message || (dismissDefaultMessages ? '' : byDefault);
      const message = fillMessage(template, args, place.secret);
      const ownWords = !!metadata.message || (!rule.builtIn && !!message);
      const { context } = metadata;
      this.add({ place, constraint: rule.name, message, ownWords, context, target: object, value });
    };
    if (!isThenable(answer)) conclude(answer);
    else {
      this.found().reserve(place);
      this.await(answer, `${targetName}.${property}`, conclude);
    }
  }

  private nested(target: object, value: unknown, metadata: Metadata, place: Place): void {
    if (value === undefined || this.stopsAt(place)) return;
    if (isCollection(value)) this.items(value, metadata, place);
    else if (typeof value !== 'object' || value === null) {
      const { propertyName: property, constraints, context } = metadata;
      const object = Object(metadata.target);
      const args = { targetName: object.constructor.name, property, object, value, constraints };
      const message = fillMessage(metadata.message, args, place.secret);
      const ownWords = !`${metadata.message}`.endsWith('$property must be either object or array');
      this.add({ place, constraint: metadata.type, message, ownWords, context, target, value });
    } else if (!place.checked) this.within(value, () => this.instance(value, place));
  }

  private items(items: Collection, metadata: Metadata, place: Place): void {
    const visit = (): void => {
      let index = -1;
      for (const [key, item] of items.entries()) {
        index++;
        if (this.skips(item) || (place.checked && item && typeof item === 'object' && !isCollection(item)))
          continue;
        const step = items instanceof Map ? `${key}` : index;
        const way = { path: [...place.path, step], names: [...place.names, step] };
        const partial = place.partial && items instanceof Map;
        this.nested(items, item, metadata, { ...place, ...way, partial });
      }
    };
    if (place.checked) visit();
    else this.within(items, visit);
  }

  private instance(object: object, place: Place): void {
    // Not `object.constructor`, which data can supply.
    const type: Class = Object.getPrototypeOf(object)?.constructor ?? Object;
    const read = unchecked.get(object);
    const steps = read?.steps ?? this.setup.foreignSteps(type);
    if (!read && !steps.length && this.setup.options.forbidUnknownValues !== false)
      this.add({ ...UNKNOWN_VALUE, place, target: object });
    for (const step of steps) {
      const { property, field } = step;
      const keys = field?.keys ?? [property];
      const key = keys.find((each) => read && getData(read.data, each) !== undefined) ?? keys[0];
      const inner = {
        ...place,
        path: key === undefined ? place.path : [...place.path, key],
        names: [...place.names, property],
        secret: place.secret || step.place.secret,
      };
      const value = Reflect.get(object, property);
      if (isEmbedded(field) && value) this.instance(value, inner);
      this.property(object, type.name, value, rulesAt(step, value), { ...inner, checked: isEmbedded(field) });
    }
  }

  /** What a `@Transform` makes may hold itself. */
  private within(container: object, visit: () => void): void {
    this.ancestors ??= new Set();
    if (this.ancestors.has(container)) return;
    this.ancestors.add(container);
    visit();
    this.ancestors.delete(container);
  }

  private found(): Findings {
    this.findings ??= new Findings();
    return this.findings;
  }

  private add(breach: Breach): void {
    this.found().add(breach);
  }

  private await(promise: PromiseLike<unknown>, where: string, next: (settled: unknown) => void): void {
    const handled = quiet(promise);
    if (!this.canAwait) throw asyncMistake(where);
    this.found().waitFor(handled.then(next));
  }
}
