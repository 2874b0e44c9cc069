// Whether the type that a decorator declares agrees with the type of its property.
import type { JsonValue } from '../../core/json/values.js';

/** Types may hold themselves, so the comparison stops at this many collections inside each other. */
type DeepEnough = [0, 0, 0, 0, 0];

type NotJson = Date | Uint8Array | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown> | CallableFunction;

/** What is written of a property: a promise is awaited, and an ORM's reference or collection is opened. */
export type Written<Property> = Property extends { getItems(): infer Items }
  ? Items
  : Property extends { isInitialized(): boolean; unwrap(): infer Entity }
    ? Entity
    : Awaited<Property>;

/** A first look, which is cheap for the compiler: `never` if the two types plainly agree, as nearly all do. */
export type Doubts<Declared, Property> =
  | (Declared extends Property
      ? never
      : Declared extends string
        ? string extends Declared
          ? never
          : Declared
        : Declared)
  | (Property extends null | undefined
      ? never
      : (Property extends readonly unknown[] ? Property[number][] : Property) extends Declared
        ? never
        : Property);

/** Whether each member of either union fits some member of the other. `undefined` is only an absent value, and `never` the item of `[]`. */
export type Agrees<Declared, Property, Depth extends 0[] = []> = unknown extends Property | Declared
  ? true
  : Depth extends DeepEnough
    ? true
    : JsonValue extends Declared
      ? IsEmpty<Extract<Property, NotJson>>
      : [Declared, Property] extends [Property, Declared | undefined]
        ? true
        : true extends IsEmpty<Property> | IsOneMember<Declared, Property>
          ? true
          : IsEmpty<
              | Unheld<Declared, Exclude<Property, undefined>, Depth>
              | Undeclared<Declared, Exclude<Property, undefined>, Exclude<Property, undefined>, Depth>
            >;

export type IsEmpty<Union> = [Union] extends [never] ? true : false;

/** The type of `readonly level = Level.Low` is that one member. */
type IsOneMember<Declared, Property> = Declared extends string | number
  ? `${number}` extends `${Declared}`
    ? false
    : [Property] extends [Declared]
      ? true
      : false
  : false;

/** What reading may give, and the property cannot hold. */
type Unheld<Declared, Property, Depth extends 0[]> = Declared extends unknown
  ? true extends Fits<Declared, Property, Property, Depth>
    ? never
    : Declared
  : never;

/** What the property may hold, and writing would refuse. */
type Undeclared<Declared, Property, Whole, Depth extends 0[]> = Property extends unknown
  ? true extends Fits<Declared, Property, Whole, Depth>
    ? never
    : Property
  : never;

/** Compares the members of two unions, pair by pair. `Whole` is the property's union. */
type Fits<Declared, Property, Whole, Depth extends 0[]> = Property extends unknown
  ? Declared extends boolean
    ? Property extends boolean
      ? true
      : Holds<Property, Declared>
    : Declared extends object
      ? ObjectFits<Declared, Property, Whole, [...Depth, 0]>
      : Property extends Declared // A literal or a brand.
        ? true
        : Holds<Property, Declared>
  : never;

type Holds<Property, Declared> = Declared extends Property ? true : false;

type ObjectFits<Declared, Property, Whole, Depth extends 0[]> = Declared extends readonly unknown[]
  ? Property extends readonly unknown[]
    ? ListFits<Declared, Property, Depth>
    : Holds<Property, Declared>
  : [Declared, Property] extends [
        ReadonlyMap<infer Key, infer Value>,
        ReadonlyMap<infer ItsKey, infer ItsValue>,
      ]
    ? Agrees<Key, ItsKey, Depth> & Agrees<Value, ItsValue, Depth>
    : [Declared, Property] extends [ReadonlySet<infer Item>, ReadonlySet<infer ItsItem>]
      ? Agrees<Item, ItsItem, Depth>
      : string extends keyof Declared
        ? Property extends object
          ? Agrees<Declared[keyof Declared], Property[keyof Property], Depth>
          : false
        : Declared extends Property
          ? true
          : Property extends Declared
            ? Refines<Declared, Property, Extract<Whole, Declared>>
            : false;

type ListFits<
  Declared extends readonly unknown[],
  Property extends readonly unknown[],
  Depth extends 0[],
> = number extends Declared['length'] | Property['length']
  ? Agrees<Declared[number], Property[number], Depth>
  : Declared['length'] extends Property['length']
    ? false extends {
        [Place in keyof Declared]: Agrees<Declared[Place], Property[Place & keyof Property], Depth>;
      }[number]
      ? false
      : true
    : false;

/**
 * Whether a narrower class only adds type arguments or a brand, or is one of several subtypes. A single subclass
 * is refused, since reading gives none of the fields that it adds.
 */
type Refines<Declared, Property, Subtypes> = keyof Property extends keyof Declared
  ? true
  : [Subtypes] extends [Property]
    ? Property extends Declared & infer Brand
      ? Brand extends Declared
        ? false
        : true
      : false
    : true;

/** The single values in a property, inside any arrays, sets, maps and records. */
export type ItemsOf<Property, Depth extends 0[] = []> = Depth extends DeepEnough
  ? never
  : Property extends null | undefined
    ? never
    : Property extends string | number | bigint | boolean // A brand would pass for a record.
      ? Property
      : Property extends ReadonlyMap<unknown, infer Value>
        ? ItemsOf<Value, [...Depth, 0]>
        : Property extends readonly (infer Item)[] | ReadonlySet<infer Item>
          ? ItemsOf<Item, [...Depth, 0]>
          : Property extends Readonly<Record<string, unknown>>
            ? ItemsOf<Property[keyof Property], [...Depth, 0]>
            : Property;
