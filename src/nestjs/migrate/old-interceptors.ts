// The application's own ClassSerializerInterceptors, under `gradual`.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { Observable } from 'rxjs';
import { onBehalfOf } from '../host/class-transformer.js';
import type { Output } from '../output/output.js';
import { mapResults } from '../output/steps.js';
import { rehearseOutput } from './rehearse-output.js';

/** Lets the interceptor's class-transformer know whose answer it is working on. */
export function aroundOldInterceptor(interceptor: NestInterceptor, output: Output): NestInterceptor {
  const given: unknown[] = [];
  const { exchange, writing } = output.writer;
  const isRehearsed = writing.onlyMoved && !!exchange.setup.differences;

  const announcing = (results: Observable<unknown>): Observable<unknown> =>
    new Observable((subscriber) =>
      results.subscribe({
        next(value) {
          if (isRehearsed) given.push(value);
          output.usedOptions = undefined;
          onBehalfOf(output, () => subscriber.next(value));
        },
        error: (error) => subscriber.error(error),
        complete: () => subscriber.complete(),
      }),
    );

  async function rehearsing(sent: unknown): Promise<unknown> {
    await output.settled(sent);
    if (given.length) rehearseOutput(exchange, writing, given.shift(), { sent, options: output.usedOptions });
    return sent;
  }

  return {
    intercept(context: ExecutionContext, next: CallHandler) {
      const results = interceptor.intercept(context, { handle: () => announcing(next.handle()) });
      return mapResults(results, isRehearsed ? rehearsing : (sent) => output.settled(sent)) as Promise<
        Observable<unknown>
      >;
    },
  };
}
