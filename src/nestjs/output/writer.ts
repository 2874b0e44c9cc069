// The calls of the serializer for one answer.
import { type Class, type DataOptions, RawJson, type Serializer } from '../../index.js';
import type { ClassModel } from '../../internal.js';
import { Ambient } from '../ambient.js';
import type { ClassTest } from '../classes.js';
import { type Directed, modelOf } from '../models.js';
import { holdsExact } from './exact.js';
import { serializerFor } from './unserialized.js';

/** How one value is written, beside the options of its answer. */
export type ValueOptions = DataOptions & { readonly excludePrefixes?: readonly string[] };

/** The answer within which a `toJSON`, a `@Transform` or an interceptor is calling class-transformer. */
export interface TransformerCall {
  readonly writer: Writer;
  /** The classes that tagwire writes for it, beside those whose fields it declares. */
  readonly takes?: ClassTest;
  /** Whether nothing but the platform will see what it gets. */
  readonly isLast?: boolean;
  hasWritten?: boolean;
  /** The options of its first call. */
  options?: Pick<DataOptions, 'groups' | 'version'>;
}

export const transformerCall: Ambient<TransformerCall> = new Ambient();

/** Who is looking at views, if it is no interceptor: the serializer, or code that goes by a class's properties. */
export const viewer: Ambient<'serializer' | 'properties'> = new Ambient();

function withoutPrefixed(data: unknown, prefixes: readonly string[] | undefined): unknown {
  if (!prefixes?.length || typeof data !== 'object' || data === null || data instanceof RawJson) return data;
  if (Array.isArray(data)) return data.map((item) => withoutPrefixed(item, prefixes));
  const kept = Object.entries(data).filter(([key]) => !prefixes.some((prefix) => key.startsWith(prefix)));
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutPrefixed(item, prefixes)]));
}

export class Writer {
  /** With `only`: whether it has written a long integer or raw text. */
  hasExact = false;
  /** What interceptors have set and deleted, by instance and name. The instances themselves stay as they are. */
  changes: Map<object, Map<string, unknown>> | undefined;
  private directed: Directed | undefined;

  /** With `only`, the instances of other classes are not tagwire's to write. */
  constructor(
    readonly serializer: Serializer,
    readonly options: DataOptions,
    readonly only?: ClassTest,
    private readonly excludePrefixes?: readonly string[],
  ) {}

  write(value: unknown, how?: ValueOptions): Promise<unknown> {
    const writing = this.call('toJSONAsync', value, how) as Promise<unknown>;
    return this.only || how ? writing.then((data) => this.finished(data, how)) : writing;
  }

  /** As `write`, for a value that holds no promise. */
  writeNow(value: unknown, how?: ValueOptions): unknown {
    return this.finished(this.call('toJSON', value, how), how);
  }

  takes(type: Class): boolean {
    return this.only?.(type) ?? true;
  }

  modelOf(type: Class): ClassModel | undefined {
    this.directed ??= { ...this.options, direction: 'output' };
    return modelOf(this.serializer, type, this.directed);
  }

  private call(method: 'toJSON' | 'toJSONAsync', value: unknown, how: ValueOptions | undefined): unknown {
    const { excludePrefixes, ...others } = how ?? {};
    const options = how ? { ...this.options, ...others } : this.options;
    const write = (): unknown => serializerFor(this.serializer, options)[method](value, options);
    return transformerCall.during({ writer: this }, () => viewer.during('serializer', write));
  }

  private finished(data: unknown, how: ValueOptions | undefined): unknown {
    if (this.only) this.hasExact ||= holdsExact(data);
    return withoutPrefixed(data, how?.excludePrefixes ?? this.excludePrefixes);
  }
}
