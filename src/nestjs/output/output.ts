// Writing one answer, in two steps: to data next to the handler, and again after every interceptor.
import { STATUS_CODES } from 'node:http';
import type { MessageEvent } from '@nestjs/common';
import type { Class } from '../../index.js';
import { classOf, isPlain } from '../../internal.js';
import type { Exchange } from '../exchange.js';
import { forgetWritten, noteWritten } from '../host/class-transformer.js';
import { announce, responseOf } from '../transports/http.js';
import { holdsExact } from './exact.js';
import { type Chunks, mapChunks } from './streams.js';
import { Writer } from './writer.js';
import type { NestsOptions, Writing } from './writing.js';

const NOTHING = Symbol();

/** The classes whose instances have been seen to hold a promise. */
const holdersOfPromises = new WeakSet<Class>();

/** An event with other data. Its properties may be getters, which spreading would lose. */
function withData(event: MessageEvent & { comment?: string }, data: unknown): object {
  const { id, type, retry, comment } = event;
  return { id, type, retry, comment, ...event, data };
}

export abstract class Output {
  readonly writer: Writer;
  /** Whether tagwire has written anything of this answer. */
  hasWritten = false;
  /** The options with which class-transformer has written the latest result. */
  usedOptions: NestsOptions | undefined;
  /** Whether an instance's data has held a long integer or raw text. */
  protected holdsExact = false;
  protected instancesWritten = 0;
  private readonly pending: Promise<void>[] = [];
  /** What the first step last gave for a stream, or for a value such as a date, whose data is a string. */
  protected converted: unknown = NOTHING;

  constructor(exchange: Exchange, writing: Writing) {
    this.writer = new Writer(exchange, writing);
  }

  /** The handler's result, with nothing left to hide. */
  abstract convert(result: unknown): unknown;

  /** `convert`, for a `ClassSerializerInterceptor`, which finds for itself what stands inside other instances. */
  convertOutside(result: unknown): unknown {
    return this.convert(result);
  }

  /** What is sent. `isResult` says that the value comes straight from the handler. */
  abstract finish(value: unknown, isResult: boolean): unknown;

  /** The handler's result for another library's schema. */
  async conceal(result: unknown): Promise<unknown> {
    await this.writer.choose();
    return this.writer.conceal(result);
  }

  /** The data of an instance of a moved class, at once. What must be awaited is filled in by the time of `settled`. */
  writeInstance(instance: object, nests?: NestsOptions, mayBeUnsent = false): unknown {
    const type = classOf(instance);
    this.instancesWritten++;
    this.hasWritten = true;
    try {
      if (!holdersOfPromises.has(type))
        return this.noted(this.writer.writeNow(instance, false, nests), instance);
    } catch {
      // It may hold a promise. If not, the same fault is reported below.
    }
    const data = {};
    const filling = this.writer.write(instance, false, nests).then((written) => {
      holdersOfPromises.add(type);
      Object.assign(data, written);
    });
    const failOnUse = (error: unknown): void => {
      forgetWritten(data);
      Object.defineProperty(data, 'error', {
        enumerable: true,
        get: () => {
          throw error;
        },
      });
    };
    this.pending.push(mayBeUnsent ? filling.catch(failOnUse) : filling);
    // It is awaited later, unless the call fails first.
    filling.catch(() => {});
    return this.noted(data, instance);
  }

  /** A value, once every instance in it has been written. */
  settled<T>(value: T): T | Promise<T> {
    return this.pending.length ? Promise.all(this.pending.splice(0)).then(() => value) : value;
  }

  private noted(data: unknown, instance: object): unknown {
    noteWritten(data, instance, this);
    this.holdsExact ||= holdsExact(data);
    return data;
  }

  /** Whether a value is the data of a date or its like, and not text to send as it is. */
  isJsonString(value: unknown): boolean {
    return typeof value === 'string' && value === this.converted;
  }

  /** Takes data that an earlier call has written. */
  restore(data: unknown): unknown {
    this.hasWritten = true;
    this.holdsExact = true;
    this.converted = data;
    return data;
  }

  /** The `data` of a server-sent event, or of a gateway's answer that names its event. */
  protected hasData(value: unknown): value is MessageEvent {
    const { route } = this.writer.exchange;
    return route.result === 'events'
      ? typeof value === 'object' && !!value
      : route.context === 'ws' && isPlain(value) && 'event' in value && 'data' in value;
  }

  protected withData(event: MessageEvent, data: unknown): object {
    return this.writer.exchange.route.result === 'events' ? withData(event, data) : { ...event, data };
  }

  /** What Nest sends for an error that is returned under an error's status. It would not know one that is written. */
  protected maskFor(value: unknown): object | undefined {
    const { route, context } = this.writer.exchange;
    if (!(value instanceof Error) || route.context !== 'http') return undefined;
    const { statusCode } = responseOf(context);
    return statusCode >= 400 ? { statusCode, message: STATUS_CODES[statusCode] ?? 'Error' } : undefined;
  }

  /** A stream whose objects are lines of the text that `print` gives. Another result of it is sent as it is. */
  protected lines(stream: Chunks, print: (chunk: unknown) => Promise<unknown>, whole: () => unknown): object {
    let isFirst = true;
    const line = async (chunk: unknown): Promise<unknown> => {
      const text = await print(chunk);
      if (typeof text !== 'string') return text;
      if (isFirst) announce(responseOf(this.writer.exchange.context), 'application/x-ndjson');
      isFirst = false;
      return `${text}\n`;
    };
    return mapChunks(stream, line, whole);
  }
}
