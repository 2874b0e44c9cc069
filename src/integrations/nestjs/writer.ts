// The calls of the serializer for one answer.
import { type Class, RawJson, type Type, type WriteOptions } from '../../index.js';
import { isModel, unwrapped } from './classes.js';
import { conceal } from './conceal.js';
import type { Exchange } from './exchange.js';
import { isMoved } from './moved.js';
import { fieldsChosenBy } from './old-pipes.js';
import { transformer } from './peers.cjs';
import { failureOf } from './refusal.js';
import { type NestsOptions, type Writing } from './writing.js';
import { onBehalfOf } from './written.js';

function withoutPrefixed(data: unknown, prefixes: readonly string[] | undefined): unknown {
  if (!prefixes?.length || typeof data !== 'object' || data === null || data instanceof RawJson) return data;
  if (Array.isArray(data)) return data.map((item) => withoutPrefixed(item, prefixes));
  const kept = Object.entries(data).filter(([key]) => !prefixes.some((prefix) => key.startsWith(prefix)));
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutPrefixed(item, prefixes)]));
}

export class Writer {
  /** The options of its calls. A profile that a function picks is among them once `choose` has run. */
  options: WriteOptions & { exact: boolean };
  private choosing: Promise<void> | undefined;

  constructor(
    readonly exchange: Exchange,
    readonly writing: Writing,
  ) {
    const { context, route } = exchange;
    const profile = typeof writing.profile === 'function' ? undefined : writing.profile;
    // The other transports print by themselves.
    this.options = { context, ...writing.options, profile, exact: route.context === 'http' };
  }

  /** Runs the function that picks the profile, once. With none, there is nothing to wait for. */
  choose(): Promise<void> | undefined {
    const { profile: choice } = this.writing;
    if (typeof choice !== 'function') return undefined;
    this.choosing ??= (async () => {
      this.options = { ...this.options, profile: await choice(this.exchange.context) };
    })();
    return this.choosing;
  }

  /** The data for a value. `isResult` says that it comes straight from the handler, and so has the handler's type. */
  write(value: unknown, isResult: boolean, nests?: NestsOptions): Promise<unknown> {
    return this.attempt(value, isResult, nests).catch((error) =>
      Promise.reject(failureOf(error, this.exchange.route.name)),
    );
  }

  /** As `write`, but it throws the serializer's own errors. */
  async attempt(given: unknown, isResult: boolean, nests?: NestsOptions): Promise<unknown> {
    if (typeof this.writing.profile === 'function') await this.choose();
    const { serializer, instantiates } = this.writing;
    const value = isResult && instantiates ? this.instanceOf(instantiates, given) : given;
    const options = this.optionsFor(isResult && !instantiates ? this.typeFor(value) : undefined, nests);
    if (this.exchange.route.context === 'graphql') return conceal(value, serializer, options);
    const data = await onBehalfOf({ serializer, options }, () => serializer.toJSONAsync(value, options));
    return isResult ? withoutPrefixed(data, (nests ?? this.writing).excludePrefixes) : data;
  }

  /** As `attempt`, for a value that holds no promise. */
  writeNow(value: unknown, isResult: boolean, nests?: NestsOptions): unknown {
    const { serializer } = this.writing;
    const options = this.optionsFor(isResult ? this.typeFor(value) : undefined, nests);
    if (this.exchange.route.context === 'graphql') return conceal(value, serializer, options);
    const data = onBehalfOf({ serializer, options }, () => serializer.toJSON(value, options));
    return withoutPrefixed(data, (nests ?? this.writing).excludePrefixes);
  }

  /** A value for code that goes by properties, with nothing in it that a moved class hides. */
  conceal(value: unknown): unknown {
    return conceal(value, this.writing.serializer, this.options, isMoved);
  }

  private optionsFor(type: Type | undefined, nests: NestsOptions | undefined): WriteOptions {
    if (!type && !nests) return this.options;
    return { ...this.options, ...(nests && fieldsChosenBy(nests)), type };
  }

  private instanceOf(type: Class, value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.instanceOf(type, item));
    if (typeof value !== 'object' || value === null || value instanceof type || !transformer) return value;
    const { type: _type, excludePrefixes, ...options } = this.writing.nests;
    return transformer.plainToInstance(type as never, this.conceal(value), options);
  }

  private typeFor(value: unknown): Type | undefined {
    const type = this.writing.type && unwrapped(this.writing.type);
    if (!isModel(type)) return type;
    // A controller's class is not meant for the handler that answers with a count.
    return Array.isArray(value) ? listOf(type) : typeof value === 'object' ? type : undefined;
  }
}

const lists = new WeakMap<Class, Type>();

/** The serializer knows a type by its identity. */
function listOf(type: Class): Type {
  if (!lists.has(type)) lists.set(type, [type]);
  return lists.get(type) as Type;
}
