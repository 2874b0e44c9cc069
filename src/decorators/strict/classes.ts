// The types of what names a class's properties in strings.
import type { AnyClass } from '../../types/class-types.js';
import type { Demand, IfMismatch, PropertyOf } from './decorator.js';

interface Missing {
  readonly noSuchProperty: true;
}

/** Those of some names that are no property. */
type Strays<Instance, Name> = Name extends string
  ? string extends Name
    ? never
    : unknown extends PropertyOf<Instance, Name, Missing>
      ? never
      : [Missing] extends [PropertyOf<Instance, Name, Missing>]
        ? [PropertyOf<Instance, Name, Missing>] extends [Missing]
          ? Name
          : never
        : never
  : never;

/** The decorator that `Serializable` gives. As in a `StrictDecorator`, its first signature applies only to a mistake. */
export interface StrictClassDecorator<Name extends string> {
  <Instance>(
    type: { readonly prototype: Instance } & ([Strays<Instance, Name>] extends [never] ? never : unknown),
    context?: unknown,
  ): { constructNames: Strays<Instance, Name>; classIs: Instance };
  (type: AnyClass, context?: unknown): void;
}

type Mismatches<Decorator, Property> = Decorator extends readonly (infer Each)[]
  ? Mismatches<Each, Property>
  : Decorator extends { readonly demands?: readonly [infer Way extends Demand, infer Declared] }
    ? unknown extends IfMismatch<Way, Declared, Property>
      ? { decoratorWants: Declared; propertyIs: Property }
      : never
    : never;

type Faults<Instance, Key extends string, Decorators> = [Strays<Instance, Key>] extends [never]
  ? Mismatches<Decorators, PropertyOf<Instance, Key>>
  : { keyNames: Key; classIs: Instance };

/** `unknown` at each key whose decorators fit, and what is wrong at the others. */
export type Checked<Instance, Fields> = [keyof Instance, object] extends [never, Instance]
  ? unknown // As in plain JavaScript, the class names no property.
  : {
      [Key in keyof Fields & string]: [Faults<Instance, Key, Fields[Key]>] extends [never]
        ? unknown
        : Faults<Instance, Key, Fields[Key]>;
    };
