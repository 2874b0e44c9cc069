// A broken rule, and how it travels with its issue.
import type { Fault, Issue, Path } from '../../index.js';

/** What no message may quote, besides the write-only fields of instances: the value, or all of its instance. */
export type Secrecy = 'value' | 'instance' | undefined;

/** Where a value stands, and how it is treated there. */
export interface Place {
  /** The field that holds it, in the instance that is checked. Unset for a getter. */
  readonly property: string | undefined;
  /** The way on from that field, in wire keys. */
  readonly path: Path;
  /** The same way, in property names. */
  readonly names: Path;
  /** Whether `undefined` breaks no rule. */
  readonly partial: boolean;
  /** Whether the instances here have been checked already, as they were read. */
  readonly checked: boolean;
  readonly secret: Secrecy;
}

/** One rule that one value breaks. */
export interface Breach {
  readonly place: Place;
  readonly constraint: string;
  readonly message: string;
  /** Whether the application wrote the message, and not class-validator. */
  readonly ownWords: boolean;
  /** The rule's `context` option. */
  readonly context?: object;
  /** The instance or the collection that holds the value. */
  readonly target: object;
  readonly value?: unknown;
}

/** What each `ValidationError` holds, as class-validator's option `validationError` says. */
export interface ValidationErrorOptions {
  /** `false` leaves `target` out. */
  target?: boolean;
  /** `false` leaves `value` out. */
  value?: boolean;
}

/** What an issue carries for `toValidationErrors`. */
export class Details {
  constructor(
    readonly breaches: readonly Breach[],
    /** How many steps of the issue's path lie beyond the field. */
    readonly stepsBeyond: number,
    /** The plugin's option `validationError`. */
    readonly shown: ValidationErrorOptions | undefined,
  ) {}
}

export function detailsOf(issue: Issue): Details | undefined {
  const { details } = issue;
  return details instanceof Details ? details : undefined;
}

export function faultOf(breach: Breach, shown: ValidationErrorOptions | undefined): Fault {
  const { place, constraint, message } = breach;
  const { property, path } = place;
  return { property, path, constraint, message, details: new Details([breach], path.length, shown) };
}
