// What the compiler is told of classes: any constructor, and the results of `t.generic`.
import type { Class } from '../core/json/values.js';
import type { Infer, TypeOf } from './type.js';

/** A class, even one whose constructor is private or protected. */
export type AnyClass<T = object> = Class<T> | (NewableFunction & { readonly prototype: T });

type Fields<Types> = { -readonly [Key in keyof Types]: Infer<Types[Key]> };

/** An instance with some fields' types filled in. `Omit` drops private members, so a class that has any is added back. */
export type Filled<Instance, Types> = Omit<Instance, keyof Types> &
  Fields<Types> &
  (Omit<Instance, never> extends Instance
    ? unknown
    : Fields<Types> extends Pick<Instance, keyof Types & keyof Instance>
      ? Instance
      : unknown);

/** The types whose values a property of this type can hold. */
type TypeFor<Value> =
  | TypeOf<Value>
  | AnyClass<Value>
  | (() => TypeFor<Value>)
  | (Value extends readonly (infer Item)[] ? readonly [TypeFor<Item>] : never)
  | (Value extends string ? StringConstructor : never)
  | (Value extends number ? NumberConstructor : never)
  | (Value extends boolean ? BooleanConstructor : never)
  | (Value extends bigint ? BigIntConstructor : never);

/** What may fill in the fields of a result type that the caller names. Where none is named, nothing may. */
export type FillersOf<Result> = [keyof Result] extends [never]
  ? never
  : { readonly [Key in keyof Result]?: TypeFor<Result[Key]> };
