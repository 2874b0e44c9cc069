// The types that a rule's function takes from the property that it stands on.
import type { Properties } from '../../core/json/values.js';
import type { FieldDecorator, PropertyOf } from './decorator.js';

/** From the second signature the compiler infers what the decorator is called with, under either convention. */
export type RuleDecorator<Target, Place> = FieldDecorator &
  ((target: Target, place: Place, descriptor?: PropertyDescriptor) => void);

/** The class and the property's type. The legacy convention tells the property's name, and the standard one its context. */
type Decorated<Target, Place> = [Place] extends [string]
  ? [Target, PropertyOf<Target, Place>]
  : [Place] extends [{ access: { get(owner: infer Owner): infer Held } }]
    ? [Owner, Held]
    : [Place] extends [{ access: { set(owner: infer Owner, value: infer Held): void } }]
      ? [Owner, Held]
      : [unknown, unknown];

export type RuleValue<Target, Place> = NonNullable<Decorated<Target, Place>[1]>;

export type RuleOwner<Target, Place> = unknown extends Decorated<Target, Place>[0]
  ? Properties
  : Decorated<Target, Place>[0];
