// Running rules on one instance. class-validator's own executor looks every rule up again for each object.
import type { ValidationArguments, ValidatorOptions } from 'class-validator';
import { type Class, DefinitionError, type Fault, type Path } from '../../index.js';
import { fillMessage } from './message.js';
import type { Metadata, PropertyRules, Rule } from './rules.js';

/** What is settled once for each class and view. */
export interface Setup {
  readonly options: ValidatorOptions;
  /** The rules of a class that is met below `@ValidateNested`. */
  rulesOf(type: Class): readonly PropertyRules[];
}

/** Where a value stands, and how it is treated there. */
export interface Place {
  readonly property: string | undefined;
  readonly path: Path;
  /** Whether `undefined` breaks no rule. */
  readonly partial: boolean;
  /** Whether the instances here have been checked already, as they were read. */
  readonly checked: boolean;
}

/** The message of each rule that one value breaks, by the rule's name. */
interface Finding {
  readonly place: Place;
  readonly messages: Map<string, string>;
}

const NONE: readonly Fault[] = [];

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && typeof (value as PromiseLike<unknown> | null)?.then === 'function';
}

function isCollection(value: unknown): value is unknown[] | Set<unknown> | Map<unknown, unknown> {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}

/** Keeps a promise that nobody may come to await from ending the process. */
function quiet<T>(promise: PromiseLike<T>): Promise<T> {
  const native = Promise.resolve(promise);
  native.catch(() => {});
  return native;
}

/** The check of one instance. Nothing is allocated for a rule that holds, but its arguments. */
export class Inspection {
  private findings: Map<Place, Finding> | undefined;
  private pending: Promise<unknown>[] | undefined;
  private ancestors: Set<unknown> | undefined;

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

  /** The faults found, once every promised answer is in. */
  faults(): readonly Fault[] | Promise<readonly Fault[]> {
    const { pending, findings } = this;
    this.pending = undefined;
    if (pending) return Promise.all(pending).then(() => this.faults());
    if (!findings) return NONE;
    return [...findings.values()].flatMap(({ place: { property, path }, messages }) =>
      [...messages].map(([constraint, message]) => ({ property, path, constraint, message })),
    );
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
    if (nested) this.nested(value, nested, place);
  }

  private skips(value: unknown): boolean {
    if (value !== undefined && value !== null) return false;
    const { skipMissingProperties, skipNullProperties, skipUndefinedProperties } = this.setup.options;
    return !!(skipMissingProperties || (value === null ? skipNullProperties : skipUndefinedProperties));
  }

  private stopsAt(place: Place): boolean {
    return !!this.setup.options.stopAtFirstError && !!this.findings?.get(place)?.messages.size;
  }

  private rule(object: object, targetName: string, value: unknown, rule: Rule, place: Place): void {
    const { metadata } = rule;
    if ((metadata.validateIf && !metadata.validateIf(object, value)) || this.stopsAt(place)) return;
    const { propertyName: property, constraints } = metadata;
    if (rule.async && !this.canAwait) throw asyncMistake(`${targetName}.${property}`);
    const args: ValidationArguments = { targetName, property, object, value, constraints };
    const validator = rule.validator();

    let answer: unknown;
    if (metadata.each && isCollection(value)) {
      let promised: Promise<unknown>[] | undefined;
      let holds = true;
      for (const item of value.values()) {
        const one = validator.validate(item, args);
        if (isPromise(one)) {
          promised ??= [];
          promised.push(quiet(one));
        } else if (!one) holds = false;
      }
      answer = promised ? Promise.all(promised).then((all) => holds && all.every(Boolean)) : holds;
    } else answer = validator.validate(value, args);

    if (answer === true) return;
    const conclude = (holds: unknown): void => {
      if (holds) return;
      const { dismissDefaultMessages } = this.setup.options;
      const template =
        metadata.message || (!dismissDefaultMessages && validator.defaultMessage?.(args)) || '';
      this.findingAt(place).messages.set(rule.name, fillMessage(template, args));
    };
    if (!isPromise(answer)) conclude(answer);
    else {
      // Noted now, so that the order of the faults does not depend on which answer comes first.
      this.findingAt(place);
      this.await(answer, `${targetName}.${property}`, conclude);
    }
  }

  private nested(value: unknown, metadata: Metadata, place: Place): void {
    if (value === undefined || this.stopsAt(place)) return;
    if (typeof value !== 'object' || value === null) {
      const { target, propertyName: property, constraints, type, message } = metadata;
      const args = {
        targetName: target.constructor.name,
        property,
        object: Object(target),
        value,
        constraints,
      };
      this.findingAt(place).messages.set(type, fillMessage(message, args));
    } else if (isCollection(value)) this.items(value, metadata, place);
    else if (!place.checked) this.within(value, () => this.instance(value, place));
  }

  private items(
    items: unknown[] | Set<unknown> | Map<unknown, unknown>,
    metadata: Metadata,
    place: Place,
  ): void {
    const visit = (): void => {
      let index = -1;
      for (const [key, item] of items.entries()) {
        index++;
        if (this.skips(item) || (place.checked && item && typeof item === 'object' && !isCollection(item)))
          continue;
        const path = [...place.path, items instanceof Map ? `${key}` : index];
        this.nested(item, metadata, { ...place, path, partial: place.partial && items instanceof Map });
      }
    };
    if (place.checked) visit();
    else this.within(items, visit);
  }

  private instance(object: object, place: Place): void {
    // Not `object.constructor`, which data can supply.
    const type: Class = Object.getPrototypeOf(object)?.constructor ?? Object;
    const all = this.setup.rulesOf(type);
    if (!all.length && this.setup.options.forbidUnknownValues !== false)
      this.findingAt(place).messages.set(
        'unknownValue',
        'an unknown value was passed to the validate function',
      );
    for (const rules of all) {
      const path = [...place.path, rules.property];
      this.property(object, type.name, Reflect.get(object, rules.property), rules, { ...place, path });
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

  private findingAt(place: Place): Finding {
    this.findings ??= new Map();
    const finding = this.findings.get(place) ?? { place, messages: new Map() };
    this.findings.set(place, finding);
    return finding;
  }

  private await(promise: PromiseLike<unknown>, where: string, next: (settled: unknown) => void): void {
    const handled = quiet(promise);
    if (!this.canAwait) throw asyncMistake(where);
    this.pending ??= [];
    this.pending.push(quiet(handled.then(next)));
  }
}

function asyncMistake(where: string): DefinitionError {
  return new DefinitionError(`${where} has an asynchronous rule; read it with fromJSONAsync or parseAsync`);
}
