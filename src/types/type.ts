import type { DateTime, Duration } from 'luxon';
import { type Class, type Properties } from '../core/json/values.js';
import { type AnyCase, WireKey } from '../core/json/wire-key.js';
import { type EnumOptions, type EnumValues } from './enum.js';
import { type Kind } from './kind.js';
import { type DateFormatSpec, type DateOptions, type DateSpec } from './time/types.js';

/** A type made by one of the builders of `t`. */
export interface TypeOf<T> {
  /** Only for the compiler: what the type carries. */
  readonly carries?: { readonly value: T };
  /** Makes the kind that carries it at one place. */
  readonly kindAt: (site: Site) => Kind;
}

/** What a field or a call carries: a constructor, `[type]`, `() => type`, or what a builder of `t` makes. */
export type Type =
  | TypeOf<unknown>
  | readonly [Type]
  | (() => Type | readonly Type[])
  | Class<unknown>
  | BigIntConstructor
  | HiddenConstructor;

/** A class whose constructor is private: one of Luxon's, or a value class. */
export type HiddenConstructor = NewableFunction & { readonly prototype: object };

/** The TypeScript type of the values that a {@link Type} carries. */
export type Infer<T> = [Type] extends [T]
  ? unknown
  : T extends StringConstructor
    ? string
    : T extends NumberConstructor
      ? number
      : T extends BooleanConstructor
        ? boolean
        : T extends BigIntConstructor
          ? bigint
          : T extends typeof DateTime
            ? DateTime
            : T extends typeof Duration
              ? Duration
              : T extends TypeOf<infer Value>
                ? Value
                : T extends readonly (infer Item)[]
                  ? Infer<Item>[]
                  : T extends Class<infer Instance>
                    ? Instance
                    : T extends () => infer Later
                      ? Infer<Later>
                      : T extends { readonly prototype: infer Instance }
                        ? Instance
                        : never;

/** What sets one use of a class apart from another. */
export interface Variant {
  /** The types that `t.generic` fills in, by property. */
  readonly types?: Readonly<Record<string, Type | undefined>>;
  /** The key of a union's tag and the schema of its values. A fallback may keep the tag in `@Rest`. */
  readonly tag?: {
    readonly key: string;
    readonly schema: Properties;
    readonly fallback: boolean;
    /** The tag that the class writes itself, unless one of its fields has that key. @internal */
    readonly fixed?: string | number | boolean;
    /** Whether input may leave it out. @internal */
    readonly optional?: boolean;
  };
  /** The tags of the unions around that one. @internal */
  readonly outerTags?: readonly NonNullable<Variant['tag']>[];
  /** Whether its keys lie among a parent's, which alone can tell an unknown one. @internal */
  readonly embedded?: boolean;
  /** The class whose `beforeRead` hooks have run already, before the tag was looked at. @internal */
  readonly migratedBy?: Class;
  /** Write a plain object's other keys too, as an instance's are. */
  readonly open?: boolean;
}

/** How a class travels under one profile and in one direction. */
export interface Shape {
  /** The class. */
  readonly type: Class;
  /** Its fields that travel, in order. */
  readonly fields: readonly ShapeField[];
  /** Those of them that have a key, with those of embedded objects in place. */
  readonly leaves: readonly ShapeField[];
  /** Every key that input may hold without being unknown. */
  readonly keys: ReadonlySet<string>;
  /** Its `@Rest` field, if it has one. */
  readonly restField?: object;
  /** Every property that is known of it, hidden or not. */
  readonly properties: ReadonlySet<string>;
  /** Writes an instance's other properties. Unset if they are left out. */
  readonly othersKind?: Kind;
  /** How its properties are laid out. */
  readonly layout: {
    /** The key of a property that has no `@JsonName`. */
    keyFor(property: string): string;
  };
}

/** One field of a {@link Shape}. */
export interface ShapeField {
  /** Its name in the class. */
  readonly property: string;
  /** Its key, then its aliases. */
  readonly keys: readonly string[];
  /** @internal */
  readonly wireKey: WireKey | undefined;
  /** What carries its value. */
  readonly kind: Kind;
  /** Whether input must hold it. */
  readonly required: boolean;
  /** The shape of the object that it embeds. */
  readonly embedded?: Shape;
}

/** The kind of a class that is walked by its fields. */
export interface ClassKind extends Kind {
  /** The class. */
  readonly type: Class;
  /** What sets this use of it apart. */
  readonly variant: Variant | undefined;
  /** Its shape. Not to be asked for while types are being resolved, since the class may hold itself. */
  plan(): Shape;
  /** The same kind, but that it writes an instance of any subclass as this class. @internal */
  cutting(): ClassKind;
}

/** The place where a type stands: a field, or the root of a call, under one profile and in one direction. */
export interface Site {
  /** Whether values are read here, or written. */
  readonly reading: boolean;
  /** The name of the profile. */
  readonly profile: string;
  /** Every profile of the call. @internal */
  readonly profiles: readonly string[];
  /** Whether every scalar comes as text, as in a query. @internal */
  readonly readsText: boolean;
  /** Whether values stand in the JSON of a column. @internal */
  readonly isInStoredJson: boolean;
  /** Whether a database driver carries the values, each in a form of its own. */
  readonly isStored: boolean;
  /** Set if keys match in any letter case. @internal */
  readonly anyCase: AnyCase | undefined;
  /** Whether the call or the profile refuses unknown keys. */
  readonly rejectsUnknown: boolean;
  /** The class that the compiler recorded for the field, if it says anything. */
  readonly designType: Class | undefined;
  /** The same place, as one column. Under a storage profile, the type of a call is a whole row. */
  readonly column: Site;
  /** The same place, inside an array, which `partial` does not reach. */
  readonly items: Site;
  /** The same place, inside a string, where queries and storage profiles change nothing. */
  readonly inText: Site;
  /** The place of a map's keys, which the field's decorators do not reach. */
  readonly keys: Site;
  /** The kind that writes any value by its run-time type. */
  readonly runtimeKind: Kind;
  /** The kind that carries a type here. */
  resolve(type: Type): Kind;
  /** The kind of a class, or of a `t.generic` of one, walked by its fields. */
  classKind(type: Type, variant?: Variant): ClassKind;
  /** The kind of a class or of a union as a member of a union, which gives it `variant`. @internal */
  memberKind(type: Type, variant: Variant): Kind;
  /** See {@link BuilderHost}. @internal */
  readonly builderKinds: object;
  /** Whether a class has a `@Subtype` of its own. @internal */
  isSubtype(type: Class): boolean;
  /** The kind of a date, with the field's `@DateFormat` and the profile's settings applied. */
  dateKind(format?: DateFormatSpec, options?: DateOptions, dateTime?: typeof DateTime): Kind;
  /** What the field and the profile say of dates, for a kind of date that is made elsewhere. @internal */
  dateSpec(): DateSpec;
  /** The kind of an enum, with the field's `@Enum` applied. */
  enumKind(values: EnumValues, options?: EnumOptions): Kind;
  /** Runs a check, which may throw a `DefinitionError`, once every class is resolved. */
  audit(check: () => void): void;
  /** Notes that values here can be written but not read. */
  unreadable(reason: string): void;
}

/** What holds the code behind the builders of `t`. */
export interface BuilderHost {
  readonly builderKinds: object;
}

const laterTypes = new WeakMap<object, Type>();

/** The type behind any `() => type`. Each arrow is called once, so a type that holds itself stays finite. */
export function unwrap(type: Type): Type {
  if (typeof type !== 'function' || type.prototype) return type;
  const later = laterTypes.get(type) ?? unwrap((type as () => Type)());
  if (later) laterTypes.set(type, later);
  return later;
}

/** Whether a value is a type, as opposed to a decorator's options. */
export function isType(value: unknown): value is Type {
  return (
    typeof value === 'function' || Array.isArray(value) || !!(value as TypeOf<unknown> | undefined)?.kindAt
  );
}
