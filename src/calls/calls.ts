// The public calls, each of which finds a resolver and runs a job.
import { DefinitionError } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import { type Limits } from '../core/issues/run.js';
import { printData } from '../core/json/print.js';
import { classOf, isPlain, type JsonObject, type JsonValue } from '../core/json/values.js';
import { Configuration } from '../core/resolve/configuration.js';
import { Resolver } from '../core/resolve/resolver.js';
import { noting } from '../core/resolve/verify.js';
import {
  type CallOptions,
  type DataOptions,
  type Job,
  type RecordOptions,
  type SchemaOptions,
  type TextOptions,
  type WriteOptions,
} from '../core/run/options.js';
import { type PartialIf } from '../decorators/strict/partial.js';
import { cloneOf } from '../features/clone/recipes.js';
import { type Query, type SearchParams } from '../features/query/parse.js';
import { encodeQuery } from '../features/query/print.js';
import { schemaDocument } from '../features/schema/document.js';
import { explainType } from '../features/schema/explain.js';
import { type JsonSchema, type Kind } from '../types/kind.js';
import { type Infer, type Type } from '../types/type.js';
import { type BoundSerializer, bind } from './bound.js';
import {
  boundCall,
  type Result,
  read,
  readAwaiting,
  safely,
  underOuterCall,
  write,
  writeAwaiting,
} from './execute.js';
import {
  decodeData,
  decodeQuery,
  decodeText,
  encodeData,
  encodeExact,
  encodeIndented,
  encodeText,
  patching,
} from './jobs.js';
import { profilesOf, ResolverCache, ResolverFinder } from './resolvers.js';

type NotAnObject = string | number | bigint | boolean | null | Date | Uint8Array;

function kindToWrite(resolver: Resolver, value: unknown, options: WriteOptions | undefined): Kind {
  if (options?.type !== undefined) return resolver.root(options.type);
  return resolver.untyped.rootKindOf(value);
}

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
  private readonly configuration: Configuration;
  private readonly jsonIn: ResolverFinder;
  private readonly jsonOut: ResolverFinder;
  private readonly queryIn: ResolverFinder;
  private readonly queryOut: ResolverFinder;
  private readonly storageIn: ResolverFinder;
  private readonly storageOut: ResolverFinder;

  /** @internal */
  constructor(configuration: Configuration) {
    this.configuration = configuration;
    this.limits = this.configuration.limits;
    const cache = new ResolverCache(this.configuration);
    this.jsonIn = new ResolverFinder(cache, true, 'json');
    this.jsonOut = new ResolverFinder(cache, false, 'json');
    this.queryIn = new ResolverFinder(cache, true, 'query');
    this.queryOut = new ResolverFinder(cache, false, 'query');
    this.storageIn = new ResolverFinder(cache, true, 'storage');
    this.storageOut = new ResolverFinder(cache, false, 'storage');
  }

  /** Plain JSON data for an instance, or for arrays and plain objects that hold instances. Throws an `EncodeError`. */
  toJSON(value: NotAnObject, options?: DataOptions): JsonValue;
  toJSON(value: readonly unknown[] | ReadonlySet<unknown>, options?: DataOptions): JsonValue[];
  toJSON(value: object, options?: DataOptions): JsonObject;
  toJSON(value: unknown, options?: DataOptions): JsonValue;
  toJSON(value: unknown, options?: DataOptions): unknown {
    return this.write(options?.exact ? encodeExact : encodeData, this.jsonOut, value, options);
  }

  /** `toJSON`, awaiting the promises among the values. */
  async toJSONAsync(value: unknown, options?: DataOptions): Promise<JsonValue> {
    const resolver = underOuterCall(this.jsonOut.find(options), options);
    const job = options?.exact ? encodeExact : encodeData;
    return writeAwaiting(
      job,
      kindToWrite(resolver, value, options),
      value,
      resolver,
      options,
      (data) => data as JsonValue,
    );
  }

  /** JSON text for what `toJSON` gives, with long integers and raw text digit for digit. Throws an `EncodeError`. */
  stringify(value: unknown, options?: TextOptions): string {
    const job = options?.indent ? encodeIndented(options.indent) : encodeText;
    return this.write(job, this.jsonOut, value, options) as string;
  }

  /** `stringify`, awaiting the promises among the values. */
  async stringifyAsync(value: unknown, options?: TextOptions): Promise<string> {
    const resolver = underOuterCall(this.jsonOut.find(options), options);
    const kind = kindToWrite(resolver, value, options);
    return writeAwaiting(encodeExact, kind, value, resolver, options, (data, run) =>
      printData(data, run, options?.indent),
    );
  }

  /** A checked value from JSON data, which is never changed. Throws a `DecodeError` that lists every fault. */
  fromJSON<const T extends Type, Partial extends boolean>(
    type: T,
    data: unknown,
    options: CallOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  fromJSON<const T extends Type>(type: T, data: unknown, options?: CallOptions): Infer<T>;
  fromJSON(type: Type, data: unknown, options?: CallOptions): unknown {
    return this.read(decodeData, this.jsonIn, type, data, options);
  }

  /** `fromJSON`, awaiting asynchronous rules. */
  fromJSONAsync<const T extends Type, Partial extends boolean>(
    type: T,
    data: unknown,
    options: CallOptions & { partial: Partial },
  ): Promise<PartialIf<Partial, Infer<T>>>;
  fromJSONAsync<const T extends Type>(type: T, data: unknown, options?: CallOptions): Promise<Infer<T>>;
  fromJSONAsync(type: Type, data: unknown, options?: CallOptions): Promise<unknown> {
    return this.readAsync(decodeData, this.jsonIn, type, data, options);
  }

  /** `fromJSON`, with bad input as a result in place of an exception. */
  safeFromJSON<const T extends Type, Partial extends boolean>(
    type: T,
    data: unknown,
    options: CallOptions & { partial: Partial },
  ): Result<PartialIf<Partial, Infer<T>>>;
  safeFromJSON<const T extends Type>(type: T, data: unknown, options?: CallOptions): Result<Infer<T>>;
  safeFromJSON(type: Type, data: unknown, options?: CallOptions): Result<unknown> {
    return safely(() => this.fromJSON(type, data, options));
  }

  /** A checked value from JSON text, or from its bytes in UTF-8 or marked UTF-16. Throws a `DecodeError`. */
  parse<const T extends Type, Partial extends boolean>(
    type: T,
    text: string | Uint8Array,
    options: CallOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  parse<const T extends Type>(type: T, text: string | Uint8Array, options?: CallOptions): Infer<T>;
  parse(type: Type, text: string | Uint8Array, options?: CallOptions): unknown {
    return this.read(decodeText, this.jsonIn, type, text, options);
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
  parseAsync(type: Type, text: string | Uint8Array, options?: CallOptions): Promise<unknown> {
    return this.readAsync(decodeText, this.jsonIn, type, text, options);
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
    return safely(() => this.parse(type, text, options));
  }

  /** A query or a form that `fromQuery` reads back equal. A value that cannot come back is an `EncodeError`. */
  toQuery(value: object, options?: WriteOptions): SearchParams {
    return this.write(encodeQuery, this.queryOut, value, options) as SearchParams;
  }

  /** A checked value from a query or a form, whose strings become the declared types. Throws a `DecodeError`. */
  fromQuery<const T extends Type, Partial extends boolean>(
    type: T,
    query: Query,
    options: CallOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  fromQuery<const T extends Type>(type: T, query: Query, options?: CallOptions): Infer<T>;
  fromQuery(type: Type, query: Query, options?: CallOptions): unknown {
    return this.read(decodeQuery, this.queryIn, type, query, options);
  }

  /** `fromQuery`, awaiting asynchronous rules. */
  fromQueryAsync<const T extends Type, Partial extends boolean>(
    type: T,
    query: Query,
    options: CallOptions & { partial: Partial },
  ): Promise<PartialIf<Partial, Infer<T>>>;
  fromQueryAsync<const T extends Type>(type: T, query: Query, options?: CallOptions): Promise<Infer<T>>;
  fromQueryAsync(type: Type, query: Query, options?: CallOptions): Promise<unknown> {
    return this.readAsync(decodeQuery, this.queryIn, type, query, options);
  }

  /** Applies a JSON Merge Patch (RFC 7396) under the rules of reading. On a `DecodeError`, nothing has changed. */
  patch<T extends object>(instance: T, data: unknown, options?: WriteOptions): T {
    const type = options?.type ?? (instance && !isPlain(instance) && classOf(instance));
    if (!type) throw new DefinitionError('patch needs an instance of a class, or the option `type`');
    if (options?.pick)
      throw new DefinitionError('pick is for writing; to limit what a patch sets, use a profile');
    return this.read(patching(instance), this.jsonIn, type, data, options);
  }

  /** A deep copy of every field, hidden ones too, as instances of the same classes. Shared objects and cycles are kept. */
  clone<T>(value: T): T {
    return cloneOf(value, this.jsonOut.find(undefined));
  }

  /** A database driver's values for an instance, under a storage profile. `undefined` is never written. */
  toRecord(value: readonly unknown[], options: RecordOptions): Record<string, unknown>[];
  toRecord(value: object, options: RecordOptions): Record<string, unknown>;
  toRecord(value: object, options: RecordOptions): unknown {
    return this.write(encodeData, this.storageOut, value, options);
  }

  /** A checked value from what a database driver returned, under a storage profile. Throws a `DecodeError`. */
  fromRecord<const T extends Type, Partial extends boolean>(
    type: T,
    row: unknown,
    options: RecordOptions & { partial: Partial },
  ): PartialIf<Partial, Infer<T>>;
  fromRecord<const T extends Type>(type: T, row: unknown, options: RecordOptions): Infer<T>;
  fromRecord(type: Type, row: unknown, options: RecordOptions): unknown {
    return this.read(decodeData, this.storageIn, type, row, options);
  }

  /** The JSON Schema of what a type writes, or of what it reads. */
  schema(type: Type, options: SchemaOptions = {}): JsonSchema {
    const { direction, target = 'draft-2020-12', refPrefix } = checkedOptions(options);
    const input = direction === 'input';
    return schemaDocument(
      (input ? this.jsonIn : this.jsonOut).find(options).root(type),
      input,
      target,
      refPrefix,
    );
  }

  /** A table of each key, its property, its type and format, and what is omitted or hidden, and why. */
  explain(type: Type, options?: CallOptions): string {
    return explainType(type, this.findersFor(options)[1].find(options));
  }

  /** The calls bound to one type, whose declarations are checked now. It is also a Standard Schema. */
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
    const [reading, writing] = this.findersFor(options);
    checkDeclarations(type, direction, reading.find(options), writing.find(options));
    const validate = (data: unknown): unknown =>
      this.readMaybeAsync(decodeData, this.jsonIn, type, data, defaults);
    const { exact, indent, pick } = defaults as DataOptions & TextOptions;
    const isPlain = exact === undefined && indent === undefined && pick === undefined;
    const call = (job: Job, finder: ResolverFinder) => boundCall(job, finder, type, defaults);
    const reads = { fromJSON: call(decodeData, this.jsonIn), parse: call(decodeText, this.jsonIn) };
    const writes = isPlain && {
      toJSON: call(encodeData, this.jsonOut),
      stringify: call(encodeText, this.jsonOut),
    };
    return bind(this, type, defaults, validate, { ...reads, ...writes });
  }

  private findersFor(options: CallOptions | undefined): [reading: ResolverFinder, writing: ResolverFinder] {
    const { storage } = this.configuration.profile(profilesOf(options?.profile));
    return storage ? [this.storageIn, this.storageOut] : [this.jsonIn, this.jsonOut];
  }

  private write(
    job: Job,
    finder: ResolverFinder,
    value: unknown,
    options: WriteOptions | undefined,
  ): unknown {
    const resolver = underOuterCall(finder.find(options), options);
    return write(job, kindToWrite(resolver, value, options), value, resolver, options);
  }

  private read<T>(
    job: Job,
    finder: ResolverFinder,
    type: Type,
    input: unknown,
    options: CallOptions | undefined,
  ): T {
    const resolver = finder.find(options);
    return read(job, resolver.root(type), input, resolver, options?.context) as T;
  }

  private readMaybeAsync(
    job: Job,
    finder: ResolverFinder,
    type: Type,
    input: unknown,
    options: CallOptions | undefined,
  ): unknown {
    const resolver = finder.find(options);
    return readAwaiting(job, resolver.root(type), input, resolver, options?.context);
  }

  private readAsync<T>(
    job: Job,
    finder: ResolverFinder,
    type: Type,
    input: unknown,
    options: CallOptions | undefined,
  ): Promise<T> {
    // An async function that returns a promise takes two more turns to settle.
    try {
      return Promise.resolve(this.readMaybeAsync(job, finder, type, input, options) as T);
    } catch (error) {
      return Promise.reject(error);
    }
  }
}
