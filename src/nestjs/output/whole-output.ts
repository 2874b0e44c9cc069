import type { Properties } from '../../internal.js';
import { noteWritten } from '../host/class-transformer.js';
import { printed, responseOf } from '../transports/http.js';
import { holdsExact, printData } from './exact.js';
import { Output } from './output.js';
import { type Chunks, isReady, isStream } from './streams.js';
import { isOldInterceptor } from './writing.js';

/** Writes all of a result. */
export class WholeOutput extends Output {
  private source: unknown;

  async convert(result: unknown): Promise<unknown> {
    this.source = result;
    if (this.hasData(result)) {
      if (typeof result.data !== 'object' || isReady(result.data)) return result;
      return this.withData(result, await this.toData(result.data));
    }
    if (isReady(result) || this.writer.exchange.route.result === 'events') return result;
    const mask = this.maskFor(result);
    if (mask) return mask;
    if (!this.isStream(result)) return this.toData(result);
    this.converted = await this.toLines(result, true);
    return this.converted;
  }

  async finish(value: unknown, isResult: boolean): Promise<unknown> {
    const { route, context } = this.writer.exchange;
    if (this.hasData(value)) {
      if (isReady(value.data) && !this.isJsonString(value.data)) return value;
      const data = await this.writer.write(value.data, isResult);
      return this.withData(value, route.result === 'events' ? printData(data) : data);
    }
    if (route.result === 'events' || (isReady(value) && !this.isJsonString(value))) return value;
    if (route.context !== 'http') return this.writer.write(value, isResult);

    // Nest finds a stream inside an envelope, and sends that.
    if (
      this.isStream(this.converted) &&
      [value, ...Object.values(value as Properties)].includes(this.converted)
    )
      return value;
    if (this.isStream(value)) return this.toLines(value, isResult);
    const mask = this.maskFor(value === this.converted ? this.source : value);
    if (mask) return mask;

    const data = await this.writer.write(value, isResult);
    if ((typeof value === 'number' || typeof value === 'boolean') && data === value) return value;
    const response = responseOf(context);
    const contentType = response.getHeader('Content-Type');
    const isUsual = typeof data === 'object' && data && (!contentType || `${contentType}`.includes('json'));
    if (isUsual && !holdsExact(data)) return data;
    return printed(response, data);
  }

  private isStream(value: unknown): value is Chunks {
    return this.writer.exchange.route.context === 'http' && isStream(value);
  }

  private async toData(value: unknown): Promise<unknown> {
    const data = await this.writer.write(value, true);
    if (this.writer.exchange.route.interceptors.some(isOldInterceptor))
      for (const each of [data].flat()) noteWritten(each, undefined, this);
    this.hasWritten = true;
    this.converted = data;
    return data;
  }

  private async toLines(stream: Chunks, isResult: boolean): Promise<object> {
    const { writer } = this;
    await writer.choose();
    const whole = (): unknown => {
      writer.options = { ...writer.options, exact: false };
      return Object.keys(stream).length ? writer.writeNow(stream, isResult) : {};
    };
    return this.lines(stream, async (chunk) => printData(await writer.write(chunk, isResult)), whole);
  }
}
