import { ClassSerializerInterceptor, type NestInterceptor } from '@nestjs/common';
import { Observable } from 'rxjs';
import { reachesDecorated as hasMoved } from '../classes.js';
import { Answer } from '../output/answer.js';
import { holdsExact, printData } from '../output/exact.js';
import { withWritten } from '../output/exceptions.js';
import { type Chunks, isStream, NEST_STREAMS_OBJECTS } from '../output/streams.js';
import { mapInstances } from '../output/walk.js';
import { type TransformerCall, transformerCall } from '../output/writer.js';
import { isClassSerializer } from '../output/writing.js';
import { withViews } from '../output/written-view.js';

/** Sets `transformerCall` while each value passes through an interceptor. */
function onBehalfOf(interceptor: NestInterceptor, call: () => TransformerCall): NestInterceptor {
  const announcing = (results: Observable<unknown>): Observable<unknown> =>
    new Observable((subscriber) =>
      results.subscribe({
        next: (value) =>
          transformerCall.during(transformerCall.current ?? call(), () => subscriber.next(value)),
        error: (error) => subscriber.error(error),
        complete: () => subscriber.complete(),
      }),
    );
  return {
    intercept: (context, next) => interceptor.intercept(context, { handle: () => announcing(next.handle()) }),
  };
}

/** Writes the instances of moved classes in a result, and leaves all else as it is. */
export class MovedAnswer extends Answer {
  protected override around(interceptor: NestInterceptor): NestInterceptor {
    if (!isClassSerializer(interceptor)) return super.around(interceptor);
    const isLast = interceptor === this.interceptors[0];
    return onBehalfOf(interceptor, () => ({ writer: this.writer, takes: hasMoved, isLast }));
  }

  protected override async showData(result: unknown): Promise<unknown> {
    const next = this.interceptors.at(-1) as NestInterceptor;
    // With nothing between, class-transformer's own walk comes upon the instances.
    const needsNoViews =
      next.constructor === ClassSerializerInterceptor &&
      !this.writing.nestOptions.type &&
      !Reflect.get(Object(next), 'defaultOptions')?.transformerPackage &&
      !this.gaveStream;
    if (this.writing.nestOptions.schema) return super.showData(result);
    return needsNoViews ? this.withRowsHidden(result) : withViews(this.withRowsHidden(result), this.writer);
  }

  override async write(value: unknown, isResult: boolean): Promise<unknown> {
    const { writer } = this;
    const pending: Promise<unknown>[] = [];
    const data = withWritten(isResult ? this.withRowsHidden(value) : value, writer, hasMoved, (instance) => {
      try {
        return writer.writeNow(instance);
      } catch {
        // It may hold a promise. If not, the same fault is thrown again.
        return pending[pending.push(writer.write(instance)) - 1];
      }
    });
    if (!pending.length) return data;
    const results = await Promise.all(pending);
    const written = new Map<object, unknown>(pending.map((promise, index) => [promise, results[index]]));
    return mapInstances(data, (instance) => instance, written);
  }

  protected override async lineOf(chunk: unknown, isResult: boolean): Promise<unknown> {
    const data = await this.dataOf(chunk, isResult);
    return data === chunk && NEST_STREAMS_OBJECTS && !this.isExact(data) ? chunk : printData(data);
  }

  /** The application's own long integers are left to the platform. A cache may answer with what tagwire wrote before. */
  protected override isExact(data: unknown): boolean {
    return (this.writer.hasExact || !this.hasRun) && holdsExact(data);
  }

  /** Where Nest streams no objects, it sends the insides of a `Readable`. */
  protected override isStream(value: unknown): value is Chunks {
    return super.isStream(value) && (NEST_STREAMS_OBJECTS || (isStream(value) && !!value.readableObjectMode));
  }
}
