// A decorator that the compiler compares with its property.
import type { Infer } from '../../types/type.js';
import type { Agrees, Doubts, IsEmpty, ItemsOf, Written } from './agreement.js';

/** A decorator for a field or an accessor, under both the legacy and the standard convention. */
export interface FieldDecorator {
  (prototype: object, property: string | symbol, descriptor?: PropertyDescriptor): void;
  (
    value: unknown,
    context:
      | ClassFieldDecoratorContext
      | ClassAccessorDecoratorContext
      | ClassGetterDecoratorContext
      | ClassSetterDecoratorContext,
  ): void;
}

/** The ways in which a decorator's type must agree with its property's. */
export type Demand = 'type' | 'members' | 'items' | 'text' | 'value' | 'object' | 'list' | 'parameter';

type Meets<Way extends Demand, Declared, Property> = unknown extends Property
  ? true
  : Way extends 'type' // `null` is for `@Nullable` to declare, which may stand beside.
    ? Agrees<Declared | Extract<Written<Property>, null>, Written<Property>>
    : Way extends 'value'
      ? Declared extends Property
        ? true
        : false
      : Way extends 'object'
        ? IsEmpty<Exclude<Property, object | null | undefined> | Extract<Property, Iterable<unknown> | Date>>
        : Way extends 'list'
          ? Includes<Written<Property>, Declared>
          : Way extends 'parameter'
            ? NonNullable<Written<Property>> extends Declared
              ? true
              : Agrees<Declared, NonNullable<Written<Property>>>
            : ItemsMeet<Way, Declared, ItemsOf<Written<Property>>>;

type Includes<Union, Sort> = IsEmpty<Extract<Union, Sort>> extends true ? IsEmpty<Union> : true;

type ItemsMeet<Way extends Demand, Declared, Items> = unknown extends Items
  ? true
  : Way extends 'members'
    ? Includes<Items, string | number> extends true
      ? Agrees<Declared, Extract<Items, string | number>>
      : false
    : Includes<Way extends 'text' ? AsText<Items> : Items, Declared>;

/** A numeric enum travels by name, and an object may travel as a string. */
type AsText<Item> = Item extends number
  ? `${number}` extends `${Item}`
    ? Item
    : string
  : Item extends object
    ? string
    : Item;

/** `unknown` for a mismatch, else `never`. With a type parameter it stays open, and so nothing is assignable to it. */
export type IfMismatch<Way extends Demand, Declared, Property> =
  Doubts<Declared, Property> extends never
    ? never
    : Meets<Way, Declared, Property> extends true
      ? never
      : unknown;

/** The type of a property, even a private one, which `keyof` leaves out. */
export type PropertyOf<Owner, Key extends string, Missing = unknown> = (Owner & Record<string, Missing>)[Key];

/**
 * A decorator that must fit its property. A generic signature applies only to a property that it disagrees with, and
 * returns what no decorator may, so that the compiler's message shows both types. The plain one after it takes the
 * rest, which spares the compiler the later ones.
 */
export interface StrictDecorator<Way extends Demand, Declared> extends FieldDecorator {
  <Owner, Key extends string>(
    prototype: Owner & NoInfer<IfMismatch<Way, Declared, PropertyOf<Owner, Key>>>,
    property: Key,
    descriptor?: PropertyDescriptor,
  ): { decoratorWants: Declared; propertyIs: PropertyOf<Owner, Key> };
  (prototype: object, property: string | symbol, descriptor?: PropertyDescriptor): void;
  <Property>(
    value: NoInfer<IfMismatch<Way, Declared, Property>>,
    context: { access: { get(owner: never): Property } },
  ): { decoratorWants: Declared; propertyIs: Property };
  (value: unknown, context: { kind: 'field' | 'accessor' | 'getter' }): void;
  <Property>(
    value: NoInfer<IfMismatch<Way, Declared, Property>>,
    context: { access: { set(owner: never, value: Property): void } },
  ): { decoratorWants: Declared; propertyIs: Property };
  /** Only for the compiler: what it demands of its property. */
  readonly demands?: readonly [Way, Declared];
}

/** `Infer`, with short cuts for a list and an arrow, which are new to the compiler at each use. */
export type Carried<T> = T extends readonly [infer Item]
  ? Carried<Item>[]
  : T extends (() => infer Later extends object)
    ? Infer<Later>
    : Infer<T>;
