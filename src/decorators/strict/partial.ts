/** What is read whole or not at all: a list, or an object that travels as one value. */
type Whole =
  | string
  | number
  | bigint
  | boolean
  | readonly unknown[]
  | ReadonlySet<unknown>
  | Uint8Array
  | CallableFunction
  | { arrayBuffer(): unknown }
  | { toJSON(): string | number | null };

/** What a read with `partial: true` gives: any field may be absent, in nested classes too, but not in an array's items. */
export type DeepPartial<T> = T extends Whole
  ? T
  : T extends ReadonlyMap<infer Key, infer Value>
    ? Map<Key, DeepPartial<Value>>
    : T extends object
      ? string extends keyof T
        ? { [Key in keyof T]: DeepPartial<T[Key]> }
        : { [Key in keyof T]?: DeepPartial<T[Key]> }
      : T;

export type PartialIf<Partial extends boolean, T> = Partial extends true ? DeepPartial<T> : T;
