import { Marked } from './exact.js';
import { isMoved } from './moved.js';
import { Output } from './output.js';
import { printed, responseOf } from './platform.js';
import { type Replacement, replaceIn } from './replace.js';
import { type Chunks, isStream, NEST_STREAMS_OBJECTS } from './streams.js';
import { isOldInterceptor } from './writing.js';
import { isWrittenData, onBehalfOf } from './written.js';

/** Writes the instances of moved classes in a result, and leaves all else as it is. */
export class MovedOutput extends Output {
  convert(result: unknown): unknown {
    return this.atHandler(result, 'properties');
  }

  override convertOutside(result: unknown): unknown {
    return this.atHandler(result, 'skip');
  }

  finish(value: unknown, isResult: boolean): unknown {
    const { route } = this.writer.exchange;
    if (route.context === 'graphql') return this.writer.conceal(value);
    if (this.isStream(value)) return isResult ? this.toLines(value) : value;
    const mask = this.maskFor(value);
    if (mask) return mask;
    const replaced = this.replace(value, 'json');
    if (!this.hasWritten) return value;
    const isJsonString = this.isJsonString(value) || (typeof replaced === 'string' && replaced !== value);
    return Promise.resolve(this.settled(replaced)).then((data) => this.send(data, isJsonString));
  }

  protected override maskFor(value: unknown): object | undefined {
    return value instanceof Error && isMoved(value.constructor) ? super.maskFor(value) : undefined;
  }

  private atHandler(result: unknown, others: Replacement['others']): unknown {
    const { exchange, writing } = this.writer;
    // Such a `type` is made from the properties of the result.
    if (exchange.route.context === 'graphql' || (writing.nests.type && this.hasOldInterceptor()))
      return this.writer.conceal(result);
    if (this.isStream(result)) return this.toLines(result);
    const mask = this.maskFor(result);
    if (mask) return mask;
    const replaced = this.replace(result, others);
    if (replaced !== result) this.converted = replaced;
    return this.settled(replaced);
  }

  private send(data: unknown, isJsonString: boolean): unknown {
    const { route, context } = this.writer.exchange;
    if (route.context !== 'http' || !(this.holdsExact || isJsonString)) return data;
    if (route.result !== 'events') return printed(responseOf(context), data);
    const hasObject = this.hasData(data) && typeof data.data === 'object';
    return hasObject ? this.withData(data, new Marked(data.data).filled()) : data;
  }

  private hasOldInterceptor(): boolean {
    return this.writer.exchange.route.interceptors.some(isOldInterceptor);
  }

  private isStream(value: unknown): value is Chunks {
    return NEST_STREAMS_OBJECTS && this.writer.exchange.route.context === 'http' && isStream(value);
  }

  private toLines(stream: Chunks): object {
    const line = async (chunk: unknown): Promise<unknown> => {
      const data = await this.settled(this.replace(chunk, this.hasOldInterceptor() ? 'properties' : 'json'));
      const isText = data !== chunk && (typeof data === 'string' || this.holdsExact);
      if (!isText) return data;
      // Text would pass a ClassSerializerInterceptor by, and with it what that hides in the rest of the chunk.
      return this.hasOldInterceptor() && !isWrittenData(data as object) ? data : new Marked(data).filled();
    };
    return this.lines(stream, line, () => stream);
  }

  private replace(value: unknown, others: Replacement['others']): unknown {
    if (typeof value !== 'object') return value;
    return replaceIn(value, {
      others,
      isWanted: isMoved,
      replace: (instance, isHeld) =>
        this.writeInstance(instance, undefined, isHeld && others === 'properties'),
      call: (toJSON) => {
        const before = this.instancesWritten;
        const data = onBehalfOf(this, toJSON);
        return { data, isChanged: this.instancesWritten > before };
      },
      // An interceptor may answer with what an earlier call has written.
      meet: (container) => {
        if (others !== 'json' || this.hasWritten || !isWrittenData(container)) return;
        this.hasWritten = true;
        this.holdsExact = true;
      },
    });
  }
}
