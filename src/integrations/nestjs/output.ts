// Writing one response, in two steps: to data next to the handler, and to text after every interceptor.
import type { ExecutionContext, MessageEvent } from '@nestjs/common';
import { RawJson, type Type, type WriteOptions } from '../../index.js';
import { isModel, unwrapped } from './classes.js';
import { chooseProfile } from './options.js';
import { failureOf } from './refusal.js';
import type { Route } from './route.js';
import { type Chunks, isReady, isStream, mapChunks } from './streams.js';
import type { Writing } from './writing.js';

/** What Express's response and Fastify's reply have in common. */
interface HttpResponse {
  getHeader(name: string): unknown;
  header(name: string, value: string): unknown;
}

const NOTHING = Symbol();

/** An event with other data. Its properties may be getters, which spreading would lose. */
function withData(event: MessageEvent & { comment?: string }, data: unknown): object {
  const { id, type, retry, comment } = event;
  return { id, type, retry, comment, ...event, data };
}

function withoutPrefixed(data: unknown, prefixes: readonly string[]): unknown {
  if (Array.isArray(data)) return data.map((item) => withoutPrefixed(item, prefixes));
  if (typeof data !== 'object' || data === null || data instanceof RawJson) return data;
  const kept = Object.entries(data).filter(([key]) => !prefixes.some((prefix) => key.startsWith(prefix)));
  return Object.fromEntries(kept.map(([key, item]) => [key, withoutPrefixed(item, prefixes)]));
}

export class Output {
  private options: Promise<WriteOptions> | undefined;
  /** What the first step last gave for a stream, or for a value such as a date, whose data is a string. */
  private converted: unknown = NOTHING;

  constructor(
    private readonly context: ExecutionContext,
    private readonly route: Route,
    private readonly writing: Writing,
  ) {}

  /** The handler's result as plain data, which has nothing left to hide. */
  async convert(result: unknown): Promise<unknown> {
    if (this.route.result === 'events') {
      const { data } = Object(result);
      if (typeof data !== 'object' || isReady(data)) return result;
      this.converted = await this.write('toJSONAsync', data, true);
      return withData(result as MessageEvent, this.converted);
    }
    if (isReady(result)) return result;
    this.converted = await (isStream(result)
      ? this.lines(result, true)
      : this.write('toJSONAsync', result, true));
    return this.converted;
  }

  /** What is sent. `isResult` says that the value comes straight from the handler. */
  async print(value: unknown, isResult: boolean): Promise<unknown> {
    if (this.route.result === 'events') {
      const { data } = Object(value);
      const isJson = typeof data === 'string' ? data === this.converted : !isReady(data);
      if (!isJson) return value;
      return withData(value as MessageEvent, await this.write('stringifyAsync', data, isResult));
    }
    if (isStream(this.converted)) {
      // Nest finds a stream inside an envelope, and sends that.
      if ([value, ...Object.values(value ?? {})].includes(this.converted)) return value;
    } else if (isStream(value)) return this.lines(value, isResult);
    if (isReady(value) && !(typeof value === 'string' && value === this.converted)) return value;

    const text = await this.write('stringifyAsync', value, isResult);
    const isScalar = typeof value === 'number' || typeof value === 'boolean';
    if (isScalar && text === `${value}`) return value;
    this.announce('application/json; charset=utf-8');
    return text;
  }

  private async lines(stream: Chunks, isResult: boolean): Promise<object> {
    let isFirst = true;
    const line = async (chunk: unknown): Promise<string> => {
      const text = await this.write('stringifyAsync', chunk, isResult);
      if (isFirst) this.announce('application/x-ndjson');
      isFirst = false;
      return `${text}\n`;
    };
    const options = await this.callOptions();
    return mapChunks(stream, line, () =>
      Object.keys(stream).length ? this.writing.serializer.toJSON(stream, options) : {},
    );
  }

  private announce(contentType: string): void {
    const response = this.context.switchToHttp().getResponse<HttpResponse & { headersSent?: boolean }>();
    if (!response.headersSent && !response.getHeader('Content-Type'))
      response.header('Content-Type', contentType);
  }

  private callOptions(): Promise<WriteOptions> {
    const { context, writing } = this;
    this.options ??= chooseProfile(writing.profile, context).then((profile) => ({
      context,
      ...writing.options,
      profile,
    }));
    return this.options;
  }

  private typeFor(value: unknown): Type | undefined {
    const type = this.writing.type && unwrapped(this.writing.type);
    if (!isModel(type)) return type;
    // A controller's class is not meant for the handler that answers with a count.
    return Array.isArray(value) ? [type] : typeof value === 'object' ? type : undefined;
  }

  private async write(
    call: 'toJSONAsync' | 'stringifyAsync',
    given: unknown,
    isResult: boolean,
  ): Promise<unknown> {
    try {
      const instantiate = isResult ? this.writing.instantiate : undefined;
      const value = instantiate ? instantiate(given) : given;
      const options = {
        ...(await this.callOptions()),
        type: isResult && !instantiate ? this.typeFor(value) : undefined,
        exact: true,
      };
      const { serializer, excludePrefixes } = this.writing;
      if (!isResult || !excludePrefixes.length) return await serializer[call](value, options);
      const data = withoutPrefixed(await serializer.toJSONAsync(value, options), excludePrefixes);
      return call === 'toJSONAsync' ? data : serializer.stringify(data);
    } catch (error) {
      throw failureOf(error, this.route.name);
    }
  }
}
