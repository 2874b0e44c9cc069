import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import type { Class, Serializer } from '../index.js';
import { isWritten, outputFor } from './output/results.js';
import { mapInOrder } from './output/steps.js';
import { OWN_INTERCEPTOR, serializers, writingOf } from './output/writing.js';
import { describeRoute } from './route.js';
import { likelySetup } from './setup.js';

/** The options of a `TagwireInterceptor`. */
export interface TagwireInterceptorOptions {
  /** The serializer to write with, in place of `TagwireModule`'s. */
  serializer?: Serializer;
}

/** Has the results of a handler written. `TagwireModule` does so everywhere, unless `global` is `false`. */
export class TagwireInterceptor implements NestInterceptor {
  /** With no options, it writes as `TagwireModule` is configured. */
  constructor({ serializer }: TagwireInterceptorOptions = {}) {
    if (serializer) serializers.set(this, serializer);
  }

  /** Among a handler's interceptors it is only a mark. This is for an interceptor that holds it, or extends it. */
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (context.getType() !== 'http' || isWritten(context)) return next.handle();
    const route = {
      ...describeRoute('http', context.getClass() as Class, context.getHandler()),
      interceptors: [this],
    };
    const setup = likelySetup();
    const writing = writingOf(route, setup);
    if (!writing) return next.handle();
    const output = outputFor({ context, setup, route, config: undefined }, writing);
    return mapInOrder(next.handle(), (result) => output.finish(result, true));
  }
}

Reflect.defineProperty(TagwireInterceptor.prototype, OWN_INTERCEPTOR, { value: true });
