import { ClassSerializerInterceptor, type NestInterceptor } from '@nestjs/common';
import { Observable } from 'rxjs';
import { reachesDecorated as hasMoved } from '../classes.js';
import { Answer } from '../output/answer.js';
import { holdsExact, printData } from '../output/exact.js';
import { withWritten } from '../output/exceptions.js';
import { type Chunks, isStream, NEST_STREAMS_OBJECTS } from '../output/streams.js';
import { mapInstances } from '../output/walk.js';
import { type Client, client } from '../output/writer.js';
import { isClassSerializer } from '../output/writing.js';
import { present } from '../output/written-view.js';

/** Lets the class-transformer of an interceptor know for whom it is working, as each value reaches it. */
function onBehalfOf(interceptor: NestInterceptor, clientFor: (value: unknown) => Client): NestInterceptor {
  const announcing = (results: Observable<unknown>): Observable<unknown> =>
    new Observable((subscriber) =>
      results.subscribe({
        next: (value) => client.during(client.current ?? clientFor(value), () => subscriber.next(value)),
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
      !this.writing.nests.type &&
      !Reflect.get(Object(next), 'defaultOptions')?.transformerPackage &&
      !this.gaveStream;
    if (this.writing.nests.schema) return super.showData(result);
    return needsNoViews ? this.withRowsHidden(result) : present(this.withRowsHidden(result), this.writer);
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
    const written = new Map<unknown, unknown>(
      (await Promise.all(pending)).map((each, index) => [pending[index], each]),
    );
    return mapInstances(data, (each) => (written.has(each) ? written.get(each) : each));
  }

  protected override async lineOf(chunk: unknown, isResult: boolean): Promise<unknown> {
    const data = await this.dataOf(chunk, isResult);
    return data === chunk && NEST_STREAMS_OBJECTS && !this.isExact(data) ? chunk : printData(data);
  }

  /** A long integer of the application's own stays the platform's affair. An interceptor may answer with what an earlier call has written. */
  protected override isExact(data: unknown): boolean {
    return (this.writer.hasExact || !this.hasRun) && holdsExact(data);
  }

  /** Where Nest streams no objects, it sends the insides of a `Readable`. */
  protected override isStream(value: unknown): value is Chunks {
    return super.isStream(value) && (NEST_STREAMS_OBJECTS || (isStream(value) && !!value.readableObjectMode));
  }
}
