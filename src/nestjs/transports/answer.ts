// The answers that GraphQL and gRPC read by properties.

import type { Exchange } from '../exchange.js';
import { Answer } from '../output/answer.js';
import { classIn, withFieldViews } from '../output/view.js';
import type { Writer } from '../output/writer.js';
import type { Writing } from '../output/writing.js';
import { goesByProperties } from './by-properties.js';

type Send = (...given: unknown[]) => unknown;

/** The writer of each resolver that has run, by its field's place in the operation. */
export const writersByPath: WeakMap<object, Writer> = new WeakMap();

/** The schemas that hide wherever a field is resolved. */
export const guardedSchemas: WeakSet<object> = new WeakSet();

class PropertiesAnswer extends Answer {
  override async run(...given: Parameters<Answer['run']>): Promise<unknown> {
    const args: unknown[] = this.exchange.context.getArgs();
    if (this.exchange.route.context === 'grpc') await this.hideInSent(args);
    return super.run(...given);
  }

  /** A gRPC handler may write to its call, or call back, in place of returning. */
  private async hideInSent(args: unknown[]): Promise<void> {
    const [stream, callback] = args;
    const call = (args[2] ?? stream) as { write?: Send };
    const { write } = Object(call) as typeof call;
    const callsBack = typeof callback === 'function';
    if (typeof write !== 'function' && !callsBack) return;
    await this.choose();
    if (write) call.write = (message, ...others) => write.call(call, this.hidden(message, true), ...others);
    if (callsBack)
      args[1] = (error: unknown, message: unknown, ...others: unknown[]) =>
        callback(error, this.hidden(message, true), ...others);
  }

  private hidden(value: unknown, isResult: boolean): unknown {
    const { type, instantiates } = this.writing;
    if (!isResult) return withFieldViews(value, this.writer);
    return withFieldViews(this.prepared(value), this.writer, {
      cut: instantiates ? undefined : classIn(type),
    });
  }

  override async write(value: unknown, isResult: boolean): Promise<unknown> {
    await this.choose();
    return this.hidden(value, isResult);
  }

  /** A guarded schema hides by itself, under this resolver's writer, unless the result needs more. */
  protected override async dataOf(value: unknown, isResult: boolean): Promise<unknown> {
    const { isRequested, type, options } = this.writing;
    const { path, schema } = Object(this.exchange.context.getArgs().at(-1));
    const needsMore = isRequested || type || options.groups || options.flags || this.interceptors.length;
    const data = guardedSchemas.has(schema) && !needsMore ? value : await super.dataOf(value, isResult);
    if (this.exchange.route.context === 'graphql' && path) writersByPath.set(path, this.writer);
    return data;
  }

  protected override showData(result: unknown): Promise<unknown> {
    return this.dataOf(result, true);
  }

  override async toCache(value: unknown, mustPack: boolean): ReturnType<Answer['toCache']> {
    const text = mustPack ? (JSON.stringify(value) ?? 'null') : undefined;
    return { data: value, text, live: () => value };
  }

  override fromCache(text: string, live: (() => unknown) | undefined): unknown {
    return live ? live() : JSON.parse(text);
  }
}

export function answerFor(exchange: Exchange, writing: Writing): Answer {
  return new (goesByProperties(exchange.route.context) ? PropertiesAnswer : Answer)(exchange, writing);
}
