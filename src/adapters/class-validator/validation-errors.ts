// A refusal in class-validator's own form.
import { ValidationError, ValidationTypes } from 'class-validator';
import type { Class, DecodeError, Issue } from '../../index.js';
import { trailOf } from '../../internal.js';
import { type Breach, detailsOf, type ValidationErrorOptions } from './breach.js';
import { rulesOf } from './rules.js';
import { blankOf, openPart } from './secrets.js';

/** One step towards a fault. A step with no property leads to a fault of an object as a whole. */
interface Turn {
  readonly property?: string | number;
  readonly owner?: Class;
}

class Branch {
  readonly children = new Map<string | undefined, Branch>();
  readonly constraints: Record<string, string> = {};
  readonly contexts: Record<string, object> = {};
  /** The first rule that the value here breaks. */
  breach: Breach | undefined;

  /** `owner` is the class whose property leads here. */
  constructor(readonly owner: Class | undefined) {}

  at(turns: readonly Turn[]): Branch {
    let branch: Branch = this;
    for (const { property, owner } of turns) {
      const name = property?.toString();
      const child = branch.children.get(name) ?? new Branch(owner);
      branch.children.set(name, child);
      branch = child;
    }
    return branch;
  }
}

/** The message of an issue that no rule explains. Like a rule's, it names the property, unless a user worded it. */
function messageOf({ code, message }: Issue, name: Turn['property']): string {
  if (code === 'unknown_key') return `property ${name} should not exist`;
  if (name === undefined) return message;
  if (code !== 'validation') return `${name}: ${message}`;
  return message.startsWith('must ') ? `${name} ${message}` : message;
}

function addIssue(root: Branch, issue: Issue): void {
  const trail = trailOf(issue);
  const { constraints } = root.at(trail.length ? trail : [{ property: 'input' }]);
  const constraint =
    issue.code === 'unknown_key' ? ValidationTypes.WHITELIST : (issue.constraint ?? issue.code);
  constraints[constraint] = messageOf(issue, trail.at(-1)?.property);
}

function addBreach(root: Branch, field: readonly Turn[], breach: Breach): void {
  const { place, constraint, message, context } = breach;
  const turns: Turn[] = [...field, ...place.names.map((property) => ({ property }))];
  const branch = root.at(constraint === 'unknownValue' ? [...turns, {}] : turns);
  branch.breach ??= breach;
  branch.constraints[constraint] = message;
  if (context && message) branch.contexts[constraint] = { ...context };
}

/** As class-validator lists them: unknown keys, and then the properties in the order of their rules. */
function inOrder({ children }: Branch): [string | undefined, Branch][] {
  const owner = [...children.values()].find((child) => child.owner)?.owner;
  const order = owner ? rulesOf(owner).map(({ property }) => property) : [];
  const rank = (name = ''): number => (owner ? order.indexOf(name) : Number(name) || 0);
  return [...children].sort(([a], [b]) => rank(a) - rank(b));
}

function errorsOf(parent: Branch, options: ValidationErrorOptions): ValidationError[] {
  return inOrder(parent).map(([property, branch]) => {
    const { breach, owner, constraints, contexts } = branch;
    const open = breach && !breach.place.secret;
    const error = new ValidationError();
    if (options.target !== false) {
      const type = owner ?? breach?.target.constructor;
      // An instance that was refused for a fault further down may never have been made.
      error.target = open ? (openPart(breach.target) as object) : type && blankOf(type.prototype);
    }
    if (options.value !== false) error.value = open ? openPart(breach.value) : undefined;
    error.property = property as string;
    error.children = errorsOf(branch, options);
    if (Object.keys(constraints).length) error.constraints = constraints;
    if (Object.keys(contexts).length) error.contexts = contexts;
    return error;
  });
}

/**
 * A `DecodeError` as the tree of `ValidationError`s that class-validator gives, for an `exceptionFactory`, a filter
 * or nestjs-i18n. It names properties, not wire keys, and holds no write-only or hidden value. An issue that breaks
 * no rule is listed under its code, an unknown key under `whitelistValidation`, and one about the input as a whole
 * has the property `input`.
 */
export function toValidationErrors(
  error: DecodeError,
  options: ValidationErrorOptions = {},
): ValidationError[] {
  const root = new Branch(undefined);
  for (const issue of error.issues) {
    const details = detailsOf(issue);
    if (!details) addIssue(root, issue);
    else {
      const trail = trailOf(issue);
      const field = trail.slice(0, trail.length - details.stepsBeyond);
      for (const breach of details.breaches) addBreach(root, field, breach);
    }
  }
  const shown = error.issues.map(detailsOf).find(Boolean)?.shown;
  return errorsOf(root, { target: options.target ?? shown?.target, value: options.value ?? shown?.value });
}
