// The calls of the serializer for one answer.
import { type Class, DecodeError, RawJson, type Type, type WriteOptions } from '../../index.js';
import { unwrap, unwrapRelation } from '../../internal.js';
import { isModel } from '../classes.js';
import type { Exchange } from '../exchange.js';
import { onBehalfOf } from '../host/class-transformer.js';
import { failureOf, refusalOf } from '../input/refusal.js';
import { fieldsChosenBy } from '../input/validation-pipes.js';
import { isMoved } from '../moved.js';
import { transformer } from '../peers.cjs';
import { conceal } from './conceal.js';
import { type NestsOptions, type Writing } from './writing.js';

function withoutPrefixed(data: unknown, prefixes: readonly string[] | undefined): unknown {
  if (!prefixes?.length || typeof data !== 'object' || data === null || data instanceof RawJson) return data;
  if (Array.isArray(data)) return data.map((item) => withoutPrefixed(item, prefixes));
  const kept = Object.entries(data).filter(([key]) => !prefixes.some((prefix) => key.startsWith(prefix)));
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutPrefixed(item, prefixes)]));
}

export class Writer {
  /** The options of its calls. A profile that a function picks is among them once `choose` has run. */
  options: WriteOptions & { exact: boolean };
  private pick: readonly string[] | undefined;
  private choosing: Promise<void> | undefined;

  constructor(
    readonly exchange: Exchange,
    readonly writing: Writing,
  ) {
    const { context, route } = exchange;
    const profile = typeof writing.profile === 'function' ? undefined : writing.profile;
    // The other transports print by themselves.
    this.options = Object.assign({ context, profile, exact: route.context === 'http' }, writing.options);
  }

  /** Runs the functions that choose the profile and the keys, once. */
  choose(): Promise<void> {
    const { profile, pick } = this.writing;
    const { context } = this.exchange;
    this.choosing ??= (async () => {
      if (typeof profile === 'function') this.options = { ...this.options, profile: await profile(context) };
      const keys = typeof pick === 'function' ? await pick(context) : pick;
      // What a query holds may be of any shape. The serializer refuses what is no key.
      if (keys)
        this.pick = [keys]
          .flat()
          .flatMap((key) => (typeof key === 'string' && pick !== keys ? key.split(',') : key));
    })();
    return this.choosing;
  }

  /** The data for a value. `isResult` says that it comes straight from the handler, and so has the handler's type. */
  write(value: unknown, isResult: boolean, nests?: NestsOptions): Promise<unknown> {
    return this.attempt(value, isResult, nests).catch(async (error) => {
      const { exchange } = this;
      const isBadPick = error instanceof DecodeError && typeof this.writing.pick === 'function';
      throw isBadPick
        ? await refusalOf(error, exchange.setup.refusal, exchange.context, exchange)
        : failureOf(error, exchange.route.name);
    });
  }

  /** As `write`, but it throws the serializer's own errors. */
  async attempt(given: unknown, isResult: boolean, nests?: NestsOptions): Promise<unknown> {
    if (typeof this.writing.profile === 'function' || this.writing.pick) await this.choose();
    const { serializer, instantiates } = this.writing;
    // An ORM's collection is a list, for a handler's type too.
    const held = isResult && this.writing.type ? unwrapRelation(given) : given;
    const value = isResult && instantiates ? this.instanceOf(instantiates, held) : held;
    const options = this.optionsFor(value, isResult, nests);
    if (this.exchange.route.context === 'graphql')
      return conceal(value, { serializer, options, runsSteps: true });
    const data = await onBehalfOf({ serializer, options }, () => serializer.toJSONAsync(value, options));
    return isResult ? withoutPrefixed(data, (nests ?? this.writing).excludePrefixes) : data;
  }

  /** As `attempt`, for a value that holds no promise. */
  writeNow(value: unknown, isResult: boolean, nests?: NestsOptions): unknown {
    const { serializer } = this.writing;
    const options = this.optionsFor(value, isResult, nests);
    if (this.exchange.route.context === 'graphql')
      return conceal(value, { serializer, options, runsSteps: true });
    const data = onBehalfOf({ serializer, options }, () => serializer.toJSON(value, options));
    return withoutPrefixed(data, (nests ?? this.writing).excludePrefixes);
  }

  /** A value for code that goes by properties, with nothing in it that a moved class hides. */
  conceal(value: unknown): unknown {
    const runsSteps = this.exchange.route.context === 'graphql';
    return conceal(value, { serializer: this.writing.serializer, options: this.options, runsSteps }, isMoved);
  }

  private optionsFor(value: unknown, isResult: boolean, nests: NestsOptions | undefined): WriteOptions {
    const type = isResult && !this.writing.instantiates ? this.typeFor(value) : undefined;
    const pick = isResult && typeof value === 'object' ? this.pick : undefined;
    if (!type && !pick && !nests) return this.options;
    return { ...this.options, ...(nests && fieldsChosenBy(nests)), type, pick };
  }

  private instanceOf(type: Class, value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.instanceOf(type, item));
    if (typeof value !== 'object' || value === null || value instanceof type || !transformer) return value;
    const { type: _type, excludePrefixes, ...options } = this.writing.nests;
    return transformer.plainToInstance(type as never, this.conceal(value), options);
  }

  private typeFor(value: unknown): Type | undefined {
    const type = this.writing.type && unwrap(this.writing.type);
    if (!isModel(type)) return type;
    // A controller's class is not meant for the handler that answers with a count.
    return Array.isArray(value) ? [type] : typeof value === 'object' ? type : undefined;
  }
}
