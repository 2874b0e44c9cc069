// A cache may keep its entries as text, in which a long integer or raw text would not survive, and from which a date
// would come back as a string that is no JSON. Such data is handed to it as text in an object.
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import type { Observable } from 'rxjs';
import type { Class } from '../../index.js';
import { ancestry, isPlain } from '../../internal.js';
import { holdsExact, pack, unpack } from './exact.js';
import type { Output } from './output.js';
import { mapInOrder, mapResults } from './steps.js';

const PACKED = 'tagwire:packed';

export function isCache(interceptor: object): boolean {
  const isNests = ({ name }: Class): boolean => name === 'CacheInterceptor';
  return 'cacheManager' in interceptor || ancestry(interceptor.constructor as Class).some(isNests);
}

export function aroundCache(cache: NestInterceptor, output: Output): NestInterceptor {
  // Data that has our key is packed too, so that it cannot pass for what we packed.
  const hasKey = (value: unknown): value is { [PACKED]: string } => isPlain(value) && PACKED in value;
  const toCache = (value: unknown): unknown =>
    output.isJsonString(value) || hasKey(value) || (output.hasWritten && holdsExact(value))
      ? { [PACKED]: pack(value) }
      : value;
  const fromCache = (value: unknown): unknown =>
    hasKey(value) ? output.restore(unpack(value[PACKED])) : value;
  return {
    intercept(context: ExecutionContext, next: CallHandler) {
      const results = cache.intercept(context, { handle: () => mapInOrder(next.handle(), toCache) });
      return mapResults(results, fromCache) as Promise<Observable<unknown>>;
    },
  };
}
