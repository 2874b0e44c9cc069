// Writes the results of one call. It acts twice: before the interceptors, so that none of them can copy a hidden field,
// and after them all, where it writes.
import { STATUS_CODES } from 'node:http';
import type { NestInterceptor } from '@nestjs/common';
import { type Class, DecodeError, RawJson, type Type } from '../../index.js';
import { classOf, decoratedProperties, isPlain, unwrap, unwrapRelation } from '../../internal.js';
import { isDeclared, isModel, mayHide } from '../classes.js';
import type { Exchange } from '../exchange.js';
import { failureOf, refusalOf } from '../input/refusal.js';
import { transformer } from '../peers.cjs';
import { envelopeOf } from '../transports/envelopes.js';
import { asLines, beforeSending, printed, responseOf } from '../transports/http.js';
import { aroundCache, type Cacheable, type Cached, isCache } from './cache.js';
import { holdsExact, pack, printData, unpack } from './exact.js';
import { bodyOf, withBody, withWritten, writeUnserialized, writtenBody } from './exceptions.js';
import { withoutHidden } from './rows.js';
import { mapResults } from './steps.js';
import { type Chunks, isReady, isStream, mapChunks, NEST_STREAMS_OBJECTS } from './streams.js';
import { UNSERIALIZED } from './unserialized.js';
import { sourceOf, viewOf, withFieldViews } from './view.js';
import { holdsInstance, mapInstances } from './walk.js';
import { type ValueOptions, Writer } from './writer.js';
import { isSchemaInterceptor, type Writing } from './writing.js';
import { dataWithViews, WrittenView, withViews } from './written-view.js';

export type Start = () => Promise<unknown>;

/** Nest's own way to run a handler inside some interceptors. */
export type Proceed = (interceptors: readonly unknown[], start: Start) => unknown;

export class Answer implements Cacheable {
  /** A profile that a function picks is among its options once `choose` has run. */
  protected writer: Writer;
  protected interceptors: readonly NestInterceptor[] = [];
  protected hasRun = false;
  private pick: readonly string[] | undefined;
  private unexposed: Map<object, object> | undefined;
  private choosing: Promise<void> | undefined;
  protected gaveStream = false;

  constructor(
    protected readonly exchange: Exchange,
    protected readonly writing: Writing,
  ) {
    this.writer = this.writerFor(typeof writing.profile === 'function' ? undefined : writing.profile);
  }

  run(interceptors: readonly NestInterceptor[], start: Start, proceed: Proceed = start): Promise<unknown> {
    this.interceptors = interceptors;
    const hide = (error: unknown): unknown => this.safeException(error);
    if (this.exchange.route.result === 'other') {
      const results = this.writeOwnAnswers().then(() => proceed(interceptors, start));
      return mapResults(results, undefined, hide);
    }
    if (!interceptors.length) return mapResults(start(), (result) => this.send(result, true), hide);
    const list = interceptors.map((each) => this.around(each));
    const shown = proceed(list, () => mapResults(start(), (result) => this.show(result)));
    return mapResults(shown, (value) => this.send(value, false), hide);
  }

  /** The exception, or one like it whose body has nothing left to hide. */
  async safeException(error: unknown): Promise<unknown> {
    const body = bodyOf(error);
    if (typeof body !== 'object') return error;
    const isWanted = this.writing.only ?? mayHide;
    // The function that picks the profile may rely on a guard that has refused.
    if (holdsInstance(body, isWanted)) await this.choose()?.catch(() => {});
    return withBody(error, writtenBody(body, this.writer, isWanted));
  }

  /** For what a handler sends by itself. A class that tagwire says nothing of is printed as under stock Nest. */
  private async writeOwnAnswers(): Promise<void> {
    await this.choose();
    const { writer, exchange } = this;
    beforeSending(responseOf(exchange.context), (body) =>
      withWritten(this.withRowsHidden(body), writer, isDeclared, (each) => writeUnserialized(each, writer)),
    );
  }

  /** Runs the functions that choose the profile and the keys, once. */
  protected choose(): Promise<void> | undefined {
    const { profile, pick } = this.writing;
    const { context } = this.exchange;
    if (typeof profile !== 'function' && !pick) return undefined;
    this.choosing ??= (async () => {
      if (typeof profile === 'function') this.writer = this.writerFor(await profile(context));
      const keys = typeof pick === 'function' ? await pick(context) : pick;
      // What a query holds may be of any shape. The serializer refuses what is no key.
      const split = (key: string): string | string[] =>
        typeof key === 'string' && pick !== keys ? key.split(',') : key;
      if (keys) this.pick = [keys].flat().flatMap(split);
    })();
    return this.choosing;
  }

  protected around(interceptor: NestInterceptor): NestInterceptor {
    return isCache(interceptor) ? aroundCache(interceptor, this) : interceptor;
  }

  /** What the interceptors get for the handler's result. */
  protected async show(result: unknown): Promise<unknown> {
    this.hasRun = true;
    const envelope = envelopeOf(this.exchange, result);
    if (envelope) return envelope.around(await this.showData(envelope.data));
    this.gaveStream = this.isStream(result);
    if (this.gaveStream) return mapChunks(result as Chunks, (chunk) => this.showData(chunk));
    return this.errorBodyFor(result) ?? this.showData(result);
  }

  protected async showData(result: unknown): Promise<unknown> {
    if (isReady(result)) return result;
    await this.choose();
    const { writer, writing } = this;
    const how = this.howFor(result);
    // Another library's schema gets the result's own properties and values.
    if (writing.nestOptions.schema && this.interceptors.some(isSchemaInterceptor))
      return withFieldViews(this.withRowsHidden(result), writer, { skipsSteps: true });
    if (!how) {
      const shown = withViews(this.withRowsHidden(result), writer);
      this.noteUnexposed(shown);
      return shown;
    }
    const data = dataWithViews(result, await this.dataOf(result, true), writer, how);
    return typeof data === 'string' ? new RawJson(JSON.stringify(data)) : data;
  }

  /** What is sent. `isResult` says that the value comes straight from the handler. */
  protected async send(value: unknown, isResult: boolean): Promise<unknown> {
    const { route, context } = this.exchange;
    this.hasRun ||= isResult;
    const envelope = envelopeOf(this.exchange, value);
    if (envelope) {
      const data = isReady(envelope.data) ? envelope.data : await this.dataOf(envelope.data, isResult);
      if (data === envelope.data) return value;
      return envelope.around(route.result === 'events' ? printData(data) : data);
    }
    if (route.result === 'events' || isReady(value)) return value;
    if (route.context !== 'http') {
      // Another library's transport may look for classes of its own, such as one that rejects a message.
      const isForeign = route.context === 'rpc' && context.getType() !== 'rpc' && !this.writing.isRequested;
      return isForeign && !holdsInstance(value, mayHide) ? sourceOf(value) : this.dataOf(value, isResult);
    }

    // Nest finds the handler's stream inside an envelope, and sends that.
    const wrapped = this.gaveStream && NEST_STREAMS_OBJECTS && isPlain(value) ? Object.values(value) : [];
    const stream = this.isStream(value) ? value : wrapped.find(isStream);
    if (stream) return asLines(responseOf(context), stream, (chunk) => this.lineOf(chunk, isResult));
    const errorBody = this.errorBodyFor(value);
    if (errorBody) return errorBody;

    const data = await this.dataOf(value, isResult);
    const response = responseOf(context);
    if (this.isExact(data)) return printed(response, data);
    if (data === value) return value;
    const contentType = response.getHeader('Content-Type');
    const isUsual = typeof data === 'object' && data && (!contentType || `${contentType}`.includes('json'));
    return isUsual ? data : printed(response, data);
  }

  protected async lineOf(chunk: unknown, isResult: boolean): Promise<unknown> {
    return printData(await this.dataOf(chunk, isResult));
  }

  protected isExact(data: unknown): boolean {
    return holdsExact(data);
  }

  /** Where Nest streams no objects, an iterable that has properties is sent as those. */
  protected isStream(value: unknown): value is Chunks {
    if (this.exchange.route.context !== 'http' || !isStream(value)) return false;
    const isOnlyStream =
      'pipe' in value || 'pipeThrough' in value || 'next' in value || !Object.keys(value).length;
    return NEST_STREAMS_OBJECTS || isOnlyStream;
  }

  /** What Nest sends for an error that is returned under an error's status. It would not know one that is written. */
  protected errorBodyFor(value: unknown): object | undefined {
    const { route, context } = this.exchange;
    if (!(value instanceof Error) || route.context !== 'http' || !this.writer.takes(classOf(value)))
      return undefined;
    const { statusCode } = responseOf(context);
    return statusCode >= 400 ? { statusCode, message: STATUS_CODES[statusCode] ?? 'Error' } : undefined;
  }

  /** As `write`, but a fault becomes the exception that answers it. */
  protected dataOf(value: unknown, isResult: boolean): Promise<unknown> {
    return this.write(value, isResult).catch(async (error) => {
      const { exchange } = this;
      const isBadPick = error instanceof DecodeError && typeof this.writing.pick === 'function';
      throw isBadPick
        ? await refusalOf(error, exchange.setup.options, exchange.context, exchange)
        : failureOf(error, exchange.route.name);
    });
  }

  /** The data for a value. Only the handler's own result has the handler's type. */
  async write(value: unknown, isResult: boolean): Promise<unknown> {
    const choosing = this.choose();
    if (choosing) await choosing;
    if (!isResult) return this.writer.write(this.withoutViews(value));
    const { type, instantiates } = this.writing;
    const result = this.prepared(value);
    const how = this.howFor(result);
    this.noteUnexposed(result);
    const isCut = !instantiates || decoratedProperties(type as Class).length > 0;
    return this.writer.write(
      this.unexposed ? this.withoutViews(result) : result,
      isCut ? how : { ...how, type: undefined },
    );
  }

  /** A handler's result, as its type or its recorded class needs it. */
  protected prepared(value: unknown): unknown {
    const { type, instantiates } = this.writing;
    // An ORM's collection is a list, for a handler's type too.
    const result = this.withRowsHidden(type ? unwrapRelation(value) : value);
    return instantiates ? this.instantiated(result) : result;
  }

  /** Under `'excludeAll'` a plain result exposes nothing, as in Nest. An interceptor may yet make an instance of it. */
  private noteUnexposed(result: unknown): void {
    if (this.writing.nestOptions.strategy !== 'excludeAll' || this.writing.type) return;
    const rows = [result].flat(Infinity).filter((each) => isPlain(each) || each instanceof Map);
    this.unexposed = new Map(rows.map((row) => [row, {}]));
  }

  protected withRowsHidden(result: unknown): unknown {
    const { recorded } = this.writing;
    return recorded.length ? withoutHidden(result, recorded, this.writer) : result;
  }

  /** A class that is written for class-transformer has getters and transforms that expect its own instance. */
  private instantiated(value: unknown): unknown {
    const { type, excludePrefixes, ...options } = this.writing.nestOptions;
    if (Array.isArray(value)) return value.map((item) => this.instantiated(item));
    if (typeof value !== 'object' || !value || !type || value instanceof type || !transformer) return value;
    return transformer.plainToInstance(type, withViews(value, this.writer), options);
  }

  private howFor(result: unknown): ValueOptions | undefined {
    const { type: given, excludePrefixes } = this.writing;
    if (!given && !this.pick && !excludePrefixes.length) return undefined;
    const isObject = typeof result === 'object';
    const named = given && unwrap(given);
    // A controller's class is not meant for the handler that answers with a count.
    const ofClass = Array.isArray(result) ? ([named] as Type) : isObject ? named : undefined;
    return {
      type: isModel(named) ? ofClass : named,
      pick: isObject ? this.pick : undefined,
      excludePrefixes,
    };
  }

  /** The serializer writes instances and data much faster than it writes their views. */
  private withoutViews(value: unknown): unknown {
    const change = (instance: object, visit: (value: unknown) => unknown): unknown => {
      const view = viewOf(instance);
      if (!(view instanceof WrittenView)) return this.hasRun ? instance : sourceOf(instance);
      if (view.isUntouched) return view.source;
      if (this.hasRun) return view.toData(visit);
      // An interceptor answers with a view that it has kept from another call.
      const isAlike = `${view.writer.options.profile}` === `${this.writer.options.profile}`;
      if (isAlike && `${view.how?.pick}` === `${this.pick}`) return instance;
      throw new Error(
        'an interceptor answers with what was written under another profile or pick; put those in its key',
      );
    };
    return mapInstances(value, change, new Map(this.unexposed));
  }

  async variant(): Promise<string | undefined> {
    await this.choose();
    const { profile, groups, version, flags } = this.writer.options;
    const { type, pick, excludePrefixes } = this.writing;
    const chosen = flags?.filter((flag) => flag !== UNSERIALIZED).join() || undefined;
    const parts = [
      profile,
      this.pick,
      groups,
      version,
      chosen,
      type && this.exchange.route.name,
      excludePrefixes.join() || undefined,
    ];
    const mayVary = this.writing.profile || pick || parts.some((part) => part !== undefined);
    return mayVary ? JSON.stringify(parts) : undefined;
  }

  async toCache(value: unknown, mustPack: boolean): Promise<Cached> {
    if (this.isStream(value) || (isReady(value) && (!mustPack || typeof value !== 'string')))
      return { data: value };
    // An interceptor further out may go by the classes, on a hit too.
    const isInside = !isCache(this.interceptors[0] as object);
    const sources = mapInstances(value, (each) =>
      (viewOf(each) as WrittenView)?.isUntouched === false ? each : sourceOf(each),
    );
    const envelope = envelopeOf(this.exchange, value);
    const written = await this.dataOf(envelope ? envelope.data : value, false);
    const data = envelope?.around(written) ?? written;
    const isJsonString = typeof data === 'string' && data !== value;
    const losesClasses = isInside && holdsInstance(value, this.writing.only ?? isModel);
    if (!mustPack && !isJsonString && !losesClasses && !this.isExact(data)) return { data };
    const text = pack(isJsonString ? new RawJson(JSON.stringify(data)) : data);
    return { data, text, live: isInside ? () => sources : undefined };
  }

  fromCache(text: string, live: (() => unknown) | undefined): unknown {
    if (!live) return unpack(text);
    // Each call gets views of its own, so that what an interceptor does to one answer is not done to the next.
    const renew = (each: object): unknown =>
      (viewOf(each) as WrittenView | undefined)?.copyFor(this.writer).proxy ?? each;
    return withViews(mapInstances(live(), renew), this.writer);
  }

  private writerFor(profile: ValueOptions['profile']): Writer {
    const { context, route } = this.exchange;
    const { serializer, options, only, excludePrefixes } = this.writing;
    // The other transports print by themselves.
    const own = Object.assign({ context, profile, exact: route.context === 'http' }, options);
    return new Writer(serializer, own, only, only && excludePrefixes);
  }
}
