import { isWrittenData, onBehalfOf } from '../host/class-transformer.js';
import { isMoved } from '../moved.js';
import { printExact } from '../output/exact.js';
import { Output } from '../output/output.js';
import { type Replacement, replaceIn } from '../output/replace.js';
import { type Chunks, isStream, NEST_STREAMS_OBJECTS } from '../output/streams.js';
import { isOldInterceptor } from '../output/writing.js';
import { printed, responseOf } from '../transports/http.js';

/** Writes the instances of moved classes in a result, and leaves all else as it is. */
export class MovedOutput extends Output {
  convert(result: unknown): unknown {
    return this.atHandler(result, 'properties');
  }

  override convertOutside(result: unknown): unknown {
    return this.atHandler(result, 'skip');
  }

  finish(value: unknown): unknown {
    const { route } = this.writer.exchange;
    if (route.context === 'graphql') return this.writer.conceal(value);
    if (this.isStream(value)) return this.toLines(value, 'json');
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
    // The old interceptor makes its `type` from the properties of the result.
    const isRemade = writing.nests.type && exchange.route.interceptors.some(isOldInterceptor);
    if (exchange.route.context === 'graphql' || isRemade) return this.writer.conceal(result);
    if (this.isStream(result)) return this.toLines(result, 'properties');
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
    return hasObject ? this.withData(data, printExact(data.data)) : data;
  }

  private isStream(value: unknown): value is Chunks {
    return NEST_STREAMS_OBJECTS && this.writer.exchange.route.context === 'http' && isStream(value);
  }

  private toLines(stream: Chunks, others: Replacement['others']): object {
    const line = async (chunk: unknown): Promise<unknown> => {
      const data = await this.settled(this.replace(chunk, others));
      const isText = (typeof data === 'string' && data !== chunk) || (others === 'json' && this.holdsExact);
      return isText ? printExact(data) : data;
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
