// The types of the calls that read, whose result says what `partial` leaves out.
import type {
  CallOptions,
  Infer,
  BoundSerializer as LooseBound,
  Serializer as LooseSerializer,
  Query,
  RecordOptions,
  Result,
  SchemaOptions,
  Type,
} from '../index.js';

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

type PartialIf<Partial extends boolean, T> = Partial extends true ? DeepPartial<T> : T;

/** How a call hands over the value that it has read. */
interface Outcomes<T> {
  value: T;
  promise: Promise<T>;
  result: Result<T>;
}
type Outcome = keyof Outcomes<unknown>;

interface Read<Input, Given extends Outcome> {
  <const T extends Type, Partial extends boolean>(
    type: T,
    input: Input,
    options: CallOptions & { partial: Partial },
  ): Outcomes<PartialIf<Partial, Infer<T>>>[Given];
  <const T extends Type>(type: T, input: Input, options?: CallOptions): Outcomes<Infer<T>>[Given];
}

interface BoundRead<T, Input, Given extends Outcome, Options = CallOptions> {
  <Partial extends boolean>(
    input: Input,
    options: Options & { partial: Partial },
  ): Outcomes<PartialIf<Partial, T>>[Given];
  (input: Input, options?: Options): Outcomes<T>[Given];
}

type BindOptions = CallOptions & Pick<SchemaOptions, 'direction'>;

/** Writes and reads decorated classes. A read with `partial: true` gives a {@link DeepPartial}. */
export interface StrictSerializer extends LooseSerializer {
  fromJSON: Read<unknown, 'value'>;
  fromJSONAsync: Read<unknown, 'promise'>;
  safeFromJSON: Read<unknown, 'result'>;
  parse: Read<string | Uint8Array, 'value'>;
  parseAsync: Read<string | Uint8Array, 'promise'>;
  safeParse: Read<string | Uint8Array, 'result'>;
  fromQuery: Read<Query, 'value'>;
  fromQueryAsync: Read<Query, 'promise'>;
  fromRecord<const T extends Type, Partial extends boolean>(
    type: T,
    row: unknown,
    options: RecordOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  fromRecord<const T extends Type>(type: T, row: unknown, options: RecordOptions): Infer<T>;
  for<const T extends Type, Partial extends boolean>(
    type: T,
    options: BindOptions & { partial: Partial },
  ): BoundSerializer<PartialIf<Partial, Infer<T>>>;
  for<const T extends Type>(type: T, options?: BindOptions): BoundSerializer<Infer<T>>;
}

/** A serializer's calls, bound to one type and to default options. `serializer.for` makes it. */
export interface BoundSerializer<T> extends LooseBound<T> {
  fromJSON: BoundRead<T, unknown, 'value'>;
  fromJSONAsync: BoundRead<T, unknown, 'promise'>;
  safeFromJSON: BoundRead<T, unknown, 'result'>;
  parse: BoundRead<T, string | Uint8Array, 'value'>;
  parseAsync: BoundRead<T, string | Uint8Array, 'promise'>;
  safeParse: BoundRead<T, string | Uint8Array, 'result'>;
  fromQuery: BoundRead<T, Query, 'value'>;
  fromQueryAsync: BoundRead<T, Query, 'promise'>;
  fromRecord: BoundRead<T, unknown, 'value', Partial<RecordOptions>>;
}
