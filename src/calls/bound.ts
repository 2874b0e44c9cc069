import { registry } from '../core/declare/registry.js';
import { checkedOptions } from '../core/issues/options.js';
import { type JsonObject, type JsonValue } from '../core/json/values.js';
import type { Resolver } from '../core/resolve/resolver.js';
import type {
  CallOptions,
  DataOptions,
  Job,
  RecordOptions,
  SchemaOptions,
  TextOptions,
  WriteOptions,
} from '../core/run/options.js';
import type { PartialIf } from '../decorators/strict/partial.js';
import type { Query, SearchParams } from '../features/query/parse.js';
import type { JsonSchema } from '../types/kind.js';
import type { Type } from '../types/type.js';
import { type Answer, asResult, type Result, read, write } from './execute.js';
import { decodeData, decodeText, encodeData, encodeExact, encodeText } from './jobs.js';
import type { Resolvers } from './resolvers.js';

/** What `toJSON` gives for a value of type `T`. */
export type JsonOf<T> = T extends readonly unknown[]
  ? JsonValue[]
  : T extends Date | Uint8Array | Set<unknown>
    ? JsonValue
    : T extends object
      ? JsonObject
      : JsonValue;

/** A serializer's calls, bound to one type and to default options. `serializer.for` makes it. */
export interface BoundSerializer<T> {
  /** Plain JSON data. */
  toJSON(value: T, options?: DataOptions): JsonOf<T>;
  /** `toJSON`, awaiting the promises among the values. */
  toJSONAsync(value: T, options?: DataOptions): Promise<JsonOf<T>>;
  /** JSON text. */
  stringify(value: T, options?: TextOptions): string;
  /** `stringify`, awaiting the promises among the values. */
  stringifyAsync(value: T, options?: TextOptions): Promise<string>;
  /** A checked value from JSON data. */
  fromJSON<Part extends boolean>(data: unknown, options: CallOptions & { partial: Part }): PartialIf<Part, T>;
  fromJSON(data: unknown, options?: CallOptions): T;
  /** `fromJSON`, awaiting asynchronous rules. */
  fromJSONAsync<Part extends boolean>(
    data: unknown,
    options: CallOptions & { partial: Part },
  ): Promise<PartialIf<Part, T>>;
  fromJSONAsync(data: unknown, options?: CallOptions): Promise<T>;
  /** `fromJSON`, with bad input as a result in place of an exception. */
  safeFromJSON<Part extends boolean>(
    data: unknown,
    options: CallOptions & { partial: Part },
  ): Result<PartialIf<Part, T>>;
  safeFromJSON(data: unknown, options?: CallOptions): Result<T>;
  /** A checked value from JSON text or its bytes. */
  parse<Part extends boolean>(
    text: string | Uint8Array,
    options: CallOptions & { partial: Part },
  ): PartialIf<Part, T>;
  parse(text: string | Uint8Array, options?: CallOptions): T;
  /** `parse`, awaiting asynchronous rules. */
  parseAsync<Part extends boolean>(
    text: string | Uint8Array,
    options: CallOptions & { partial: Part },
  ): Promise<PartialIf<Part, T>>;
  parseAsync(text: string | Uint8Array, options?: CallOptions): Promise<T>;
  /** `parse`, with bad input as a result in place of an exception. */
  safeParse<Part extends boolean>(
    text: string | Uint8Array,
    options: CallOptions & { partial: Part },
  ): Result<PartialIf<Part, T>>;
  safeParse(text: string | Uint8Array, options?: CallOptions): Result<T>;
  /** A query or a form that `fromQuery` reads back equal. */
  toQuery(value: T, options?: WriteOptions): SearchParams;
  /** A checked value from a query or a form. */
  fromQuery<Part extends boolean>(query: Query, options: CallOptions & { partial: Part }): PartialIf<Part, T>;
  fromQuery(query: Query, options?: CallOptions): T;
  /** `fromQuery`, awaiting asynchronous rules. */
  fromQueryAsync<Part extends boolean>(
    query: Query,
    options: CallOptions & { partial: Part },
  ): Promise<PartialIf<Part, T>>;
  fromQueryAsync(query: Query, options?: CallOptions): Promise<T>;
  /** Applies a JSON Merge Patch, all or nothing. */
  patch(instance: T, data: unknown, options?: CallOptions): T;
  /** A database driver's values, under a storage profile. */
  toRecord(value: T, options?: Partial<RecordOptions>): Record<string, unknown>;
  /** A checked value from a database driver's values, under a storage profile. */
  fromRecord<Part extends boolean>(
    row: unknown,
    options: Partial<RecordOptions> & { partial: Part },
  ): PartialIf<Part, T>;
  fromRecord(row: unknown, options?: Partial<RecordOptions>): T;
  /** Its JSON Schema. */
  schema(options?: SchemaOptions): JsonSchema;
  /** A table of its keys, for people. */
  explain(options?: CallOptions): string;
}

const WRITES = ['toJSONAsync', 'stringifyAsync', 'toQuery', 'toRecord'];
const READS = ['fromJSONAsync', 'parseAsync', 'fromQuery', 'fromQueryAsync', 'fromRecord'];

type Call = (input: unknown, options: unknown) => unknown;
type Calls = Record<string, (...parameters: unknown[]) => never>;

/** Binds the calls of `serializer`, which has one of each name. @internal */
export function bind<T>(
  serializer: object,
  { find }: Resolvers,
  type: Type,
  defaults: DataOptions & TextOptions,
): BoundSerializer<T> {
  const calls = serializer as Calls;
  const typed = { ...defaults, type };
  // Under `Array.map`, the second argument is an index.
  const merged = (options: unknown): object =>
    options && typeof options !== 'number' ? { ...typed, ...checkedOptions(options as object) } : typed;
  const writer =
    (name: string): Call =>
    (value, options) =>
      calls[name]?.(value, merged(options));
  const reader =
    (name: string): Call =>
    (input, options) =>
      calls[name]?.(type, input, merged(options));

  /** The resolver for the default options, which is looked up only when a class has changed. */
  function resolverOf(reading: boolean): () => Resolver {
    let revision = -1;
    let resolver: Resolver;
    return () => {
      if (revision !== registry.revision) resolver = find(reading, 'json', defaults);
      revision = registry.revision;
      return resolver;
    };
  }

  function directReader(name: string, job: Job, answer?: Answer): Call {
    const [withOptions, current] = [reader(name), resolverOf(true)];
    return (input, options) =>
      options === undefined
        ? read(job, current(), type, input, defaults.context, false, answer)
        : withOptions(input, options);
  }

  function directWriter(name: string, job: Job): Call {
    const [withOptions, current] = [writer(name), resolverOf(false)];
    return (value, options) =>
      options === undefined ? write(job, current(), value, typed) : withOptions(value, options);
  }

  const bound: Record<string, unknown> = {
    toJSON: directWriter('toJSON', defaults.exact ? encodeExact : encodeData),
    stringify: directWriter('stringify', encodeText),
    fromJSON: directReader('fromJSON', decodeData),
    parse: directReader('parse', decodeText),
    safeFromJSON: directReader('safeFromJSON', decodeData, asResult),
    safeParse: directReader('safeParse', decodeText, asResult),
    patch: (instance: unknown, data: unknown, options: unknown) =>
      calls.patch?.(instance, data, merged(options)),
    schema: (options: unknown) => calls.schema?.(type, merged(options)),
    explain: (options: unknown) => calls.explain?.(type, merged(options)),
  };
  for (const name of WRITES) bound[name] = writer(name);
  for (const name of READS) bound[name] = reader(name);
  return bound as unknown as BoundSerializer<T>;
}
