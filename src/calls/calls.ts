// The public calls, each of which finds a resolver and runs a job.

import { DefinitionError } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import { type Limits } from '../core/issues/run.js';
import { type JsonObject, type JsonValue } from '../core/json/values.js';
import { Configuration } from '../core/resolve/configuration.js';
import { Resolver } from '../core/resolve/resolver.js';
import { noting } from '../core/resolve/verify.js';
import {
  type CallOptions,
  type DataOptions,
  type RecordOptions,
  type SchemaOptions,
  type TextOptions,
  type WriteOptions,
} from '../core/run/options.js';
import { type PartialIf } from '../decorators/strict/partial.js';
import { cloneOf } from '../features/clone/cloner.js';
import { patching, typeToPatch } from '../features/patch/job.js';
import { type Query, type SearchParams } from '../features/query/parse.js';
import { encodeQuery } from '../features/query/print.js';
import { schemaDocument } from '../features/schema/document.js';
import { explainType } from '../features/schema/explain.js';
import { type JsonSchema } from '../types/kind.js';
import { type Infer, type Type } from '../types/type.js';
import { type BoundSerializer, bind } from './bound.js';
import { asResult, type Result, read, write } from './execute.js';
import { decodeData, decodeQuery, decodeText, encodeData, encodeExact, encodeText } from './jobs.js';
import { profilesOf, Resolvers } from './resolvers.js';
import { type StandardSchemas, type StandardUse, standardSchema } from './standard.js';

type NotAnObject = string | number | bigint | boolean | null | Date | Uint8Array;

/** Throws the mistakes of both directions together. */
function checkDeclarations(
  type: Type,
  direction: SchemaOptions['direction'],
  reader: Resolver,
  writer: Resolver,
): void {
  const mistakes: string[] = [];
  if (direction !== 'output') noting(mistakes, '', () => reader.root(type));
  const isWritable = direction !== 'input' && noting(mistakes, '', () => writer.root(type));
  if (!mistakes.length) return;
  const hint = isWritable ? "\nIf the type is only written, give `for` the option direction: 'output'" : '';
  throw new DefinitionError([...new Set(mistakes.join('\n').split('\n'))].join('\n') + hint);
}

/** The calls that every serializer has. */
export class Calls {
  /** The bounds on the work of each call. */
  readonly limits: Readonly<Limits>;
  /** @internal */
  readonly resolvers: Resolvers;

  /** @internal */
  constructor(configuration: Configuration) {
    this.limits = configuration.limits;
    this.resolvers = new Resolvers(configuration);
  }

  /** Plain JSON data for an instance, or for arrays and plain objects that hold instances. Throws an `EncodeError`. */
  toJSON(value: NotAnObject, options?: DataOptions): JsonValue;
  toJSON(value: readonly unknown[] | ReadonlySet<unknown>, options?: DataOptions): JsonValue[];
  toJSON(value: object, options?: DataOptions): JsonObject;
  toJSON(value: unknown, options?: DataOptions): JsonValue;
  toJSON(value: unknown, options?: DataOptions): unknown {
    return write(
      options?.exact ? encodeExact : encodeData,
      this.resolvers.find(false, 'json', options),
      value,
      options,
    );
  }

  /** `toJSON`, awaiting the promises among the values. */
  async toJSONAsync(value: unknown, options?: DataOptions): Promise<JsonValue> {
    const job = options?.exact ? encodeExact : encodeData;
    return write(job, this.resolvers.find(false, 'json', options), value, options, true) as JsonValue;
  }

  /** JSON text for what `toJSON` gives, with long integers and raw text digit for digit. Throws an `EncodeError`. */
  stringify(value: unknown, options?: TextOptions): string {
    return write(encodeText, this.resolvers.find(false, 'json', options), value, options) as string;
  }

  /** `stringify`, awaiting the promises among the values. */
  async stringifyAsync(value: unknown, options?: TextOptions): Promise<string> {
    return write(encodeText, this.resolvers.find(false, 'json', options), value, options, true) as string;
  }

  /** A checked value from JSON data, which is never changed. Throws a `DecodeError` that lists every fault. */
  fromJSON<const T extends Type, Partial extends boolean>(
    type: T,
    data: unknown,
    options: CallOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  fromJSON<const T extends Type>(type: T, data: unknown, options?: CallOptions): Infer<T>;
  fromJSON(type: Type, data: unknown, options?: CallOptions): unknown {
    return read(decodeData, this.resolvers.find(true, 'json', options), type, data, options?.context);
  }

  /** `fromJSON`, awaiting asynchronous rules. */
  fromJSONAsync<const T extends Type, Partial extends boolean>(
    type: T,
    data: unknown,
    options: CallOptions & { partial: Partial },
  ): Promise<PartialIf<Partial, Infer<T>>>;
  fromJSONAsync<const T extends Type>(type: T, data: unknown, options?: CallOptions): Promise<Infer<T>>;
  async fromJSONAsync(type: Type, data: unknown, options?: CallOptions): Promise<unknown> {
    return read(decodeData, this.resolvers.find(true, 'json', options), type, data, options?.context, true);
  }

  /** `fromJSON`, with bad input as a result in place of an exception. */
  safeFromJSON<const T extends Type, Partial extends boolean>(
    type: T,
    data: unknown,
    options: CallOptions & { partial: Partial },
  ): Result<PartialIf<Partial, Infer<T>>>;
  safeFromJSON<const T extends Type>(type: T, data: unknown, options?: CallOptions): Result<Infer<T>>;
  safeFromJSON(type: Type, data: unknown, options?: CallOptions): Result<unknown> {
    return read(
      decodeData,
      this.resolvers.find(true, 'json', options),
      type,
      data,
      options?.context,
      false,
      asResult,
    ) as Result<unknown>;
  }

  /** A checked value from JSON text, or from its bytes in UTF-8 or marked UTF-16. Throws a `DecodeError`. */
  parse<const T extends Type, Partial extends boolean>(
    type: T,
    text: string | Uint8Array,
    options: CallOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  parse<const T extends Type>(type: T, text: string | Uint8Array, options?: CallOptions): Infer<T>;
  parse(type: Type, text: string | Uint8Array, options?: CallOptions): unknown {
    return read(decodeText, this.resolvers.find(true, 'json', options), type, text, options?.context);
  }

  /** `parse`, awaiting asynchronous rules. */
  parseAsync<const T extends Type, Partial extends boolean>(
    type: T,
    text: string | Uint8Array,
    options: CallOptions & { partial: Partial },
  ): Promise<PartialIf<Partial, Infer<T>>>;
  parseAsync<const T extends Type>(
    type: T,
    text: string | Uint8Array,
    options?: CallOptions,
  ): Promise<Infer<T>>;
  async parseAsync(type: Type, text: string | Uint8Array, options?: CallOptions): Promise<unknown> {
    return read(decodeText, this.resolvers.find(true, 'json', options), type, text, options?.context, true);
  }

  /** `parse`, with bad input as a result in place of an exception. */
  safeParse<const T extends Type, Partial extends boolean>(
    type: T,
    text: string | Uint8Array,
    options: CallOptions & { partial: Partial },
  ): Result<PartialIf<Partial, Infer<T>>>;
  safeParse<const T extends Type>(
    type: T,
    text: string | Uint8Array,
    options?: CallOptions,
  ): Result<Infer<T>>;
  safeParse(type: Type, text: string | Uint8Array, options?: CallOptions): Result<unknown> {
    return read(
      decodeText,
      this.resolvers.find(true, 'json', options),
      type,
      text,
      options?.context,
      false,
      asResult,
    ) as Result<unknown>;
  }

  /**
   * A query or a form that `fromQuery` reads back equal. A value that cannot come back is an `EncodeError`. An array
   * of scalars repeats its key, and anything else that is nested gets brackets.
   */
  toQuery(value: object, options?: WriteOptions): SearchParams {
    return write(encodeQuery, this.resolvers.find(false, 'query', options), value, options) as SearchParams;
  }

  /** A checked value from a query or a form, whose strings become the declared types. Throws a `DecodeError`. */
  fromQuery<const T extends Type, Partial extends boolean>(
    type: T,
    query: Query,
    options: CallOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  fromQuery<const T extends Type>(type: T, query: Query, options?: CallOptions): Infer<T>;
  fromQuery(type: Type, query: Query, options?: CallOptions): unknown {
    return read(decodeQuery, this.resolvers.find(true, 'query', options), type, query, options?.context);
  }

  /** `fromQuery`, awaiting asynchronous rules. */
  fromQueryAsync<const T extends Type, Partial extends boolean>(
    type: T,
    query: Query,
    options: CallOptions & { partial: Partial },
  ): Promise<PartialIf<Partial, Infer<T>>>;
  fromQueryAsync<const T extends Type>(type: T, query: Query, options?: CallOptions): Promise<Infer<T>>;
  async fromQueryAsync(type: Type, query: Query, options?: CallOptions): Promise<unknown> {
    return read(
      decodeQuery,
      this.resolvers.find(true, 'query', options),
      type,
      query,
      options?.context,
      true,
    );
  }

  /** Applies a JSON Merge Patch (RFC 7396) under the rules of reading. On a `DecodeError`, nothing has changed. */
  patch<T extends object>(instance: T, data: unknown, options?: WriteOptions): T {
    const type = typeToPatch(instance, options);
    return read(
      patching(instance),
      this.resolvers.find(true, 'json', options),
      type,
      data,
      options?.context,
    ) as T;
  }

  /**
   * A deep copy of every field, hidden ones too, as instances of the same classes. Shared objects and cycles are
   * kept. An undecorated instance is copied without its constructor, or is shared if its getters need `#private`
   * state.
   */
  clone<T>(value: T): T {
    return cloneOf(value, this.resolvers.find(false, 'json'));
  }

  /** A database driver's values for an instance, under a storage profile. `undefined` is never written. */
  toRecord(value: readonly unknown[], options: RecordOptions): Record<string, unknown>[];
  toRecord(value: object, options: RecordOptions): Record<string, unknown>;
  toRecord(value: object, options: RecordOptions): unknown {
    return write(encodeData, this.resolvers.find(false, 'storage', options), value, options);
  }

  /** A checked value from what a database driver returned, under a storage profile. Throws a `DecodeError`. */
  fromRecord<const T extends Type, Partial extends boolean>(
    type: T,
    row: unknown,
    options: RecordOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  fromRecord<const T extends Type>(type: T, row: unknown, options: RecordOptions): Infer<T>;
  fromRecord(type: Type, row: unknown, options: RecordOptions): unknown {
    return read(decodeData, this.resolvers.find(true, 'storage', options), type, row, options?.context);
  }

  /** The JSON Schema of what a type writes, or of what it reads. */
  schema(type: Type, options: SchemaOptions = {}): JsonSchema {
    const { direction, target = 'draft-2020-12', refPrefix } = checkedOptions(options);
    const input = direction === 'input';
    return schemaDocument(this.resolvers.find(input, 'json', options).root(type), input, target, refPrefix);
  }

  /** A table of each key, its property, its type and format, and what is omitted or hidden, and why. */
  explain(type: Type, options?: CallOptions): string {
    return explainType(type, this.resolvers.find(false, this.mediumOf(options), options));
  }

  /**
   * The calls bound to one type, whose declarations are checked now. Both directions are checked, so pass
   * `direction` for a type that is only written or only read.
   */
  for<const T extends Type, Partial extends boolean>(
    type: T,
    options: CallOptions & Pick<SchemaOptions, 'direction'> & { partial: Partial },
  ): BoundSerializer<PartialIf<Partial, Infer<T>>>;
  for<const T extends Type>(
    type: T,
    options?: CallOptions & Pick<SchemaOptions, 'direction'>,
  ): BoundSerializer<Infer<T>>;
  for(type: Type, options?: CallOptions & Pick<SchemaOptions, 'direction'>): BoundSerializer<unknown> {
    const { direction, ...defaults } = checkedOptions(options ?? {});
    const { find } = this.resolvers;
    const medium = this.mediumOf(defaults);
    checkDeclarations(type, direction, find(true, medium, defaults), find(false, medium, defaults));
    return bind(this, this.resolvers, type, defaults);
  }

  /** A type as a Standard Schema and a Standard JSON Schema, for one use. Its declarations are checked now. */
  standard<const T extends Type, Use extends StandardUse, Partial extends boolean = false>(
    type: T,
    use: Use,
    options?: Omit<WriteOptions, 'type'> & { partial?: Partial },
  ): StandardSchemas<PartialIf<Partial, Infer<T>>>[Use];
  standard(type: Type, use: StandardUse, options: WriteOptions = {}): unknown {
    return standardSchema({ serializer: this, type, use, options: checkedOptions(options) }, this.resolvers);
  }

  private mediumOf(options: CallOptions | undefined): 'json' | 'storage' {
    return this.resolvers.configuration.profile(profilesOf(options?.profile)).storage ? 'storage' : 'json';
  }
}
