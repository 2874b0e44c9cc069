// A cache may keep its entries as text, in which a long integer, raw text and a class would not survive, and its key
// says nothing of the profile. Such an answer is handed to it packed, with a note of how it was written.
import { randomUUID } from 'node:crypto';
import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { from, mergeAll, mergeMap, type Observable, of } from 'rxjs';
import type { Class } from '../../index.js';
import { ancestry, isPlain } from '../../internal.js';
import { memoized } from '../classes.js';
import { mapInOrder } from './steps.js';

const PACKED = 'tagwire:packed';
/** A store in memory keeps this too. */
const LIVE = Symbol('result');

interface Entry {
  readonly [PACKED]: string;
  readonly variant?: string;
  /** Names the entries of the other variants, which are so dropped with this one. */
  readonly id?: string;
  readonly [LIVE]?: () => unknown;
}

export type Cached = { data: unknown; text?: string; live?: () => unknown };

/** What a cache needs of the answer that passes it. */
export interface Cacheable {
  /** What sets this answer apart from others under the same key, if anything may. */
  variant(): Promise<string | undefined>;
  /** The data for a value that an interceptor gave. With `mustPack`, or if text would change it, also its text. */
  toCache(value: unknown, mustPack: boolean): Promise<Cached>;
  fromCache(text: string, live: (() => unknown) | undefined): unknown;
}

type Cache = NestInterceptor & { trackBy?(context: ExecutionContext): unknown };

export const isCache: (interceptor: object) => boolean = memoized(
  (interceptor) =>
    'cacheManager' in interceptor ||
    ancestry(interceptor.constructor as Class).some(({ name }) => name === 'CacheInterceptor'),
);

const isEntry = (value: unknown): value is Entry => isPlain(value) && PACKED in value;

const otherKeys = new WeakMap<ExecutionContext, string>();
const rekeyed = new WeakSet<Cache>();

/** A context for which the cache uses this key, if it has Nest's way to choose one. */
function withKey(cache: Cache, context: ExecutionContext, key: string): ExecutionContext | undefined {
  const { trackBy } = cache;
  if (!trackBy) return undefined;
  if (!rekeyed.has(cache)) cache.trackBy = (given) => otherKeys.get(given) ?? trackBy.call(cache, given);
  rekeyed.add(cache);
  const keyed: ExecutionContext = Object.create(context);
  otherKeys.set(keyed, key);
  return keyed;
}

export function aroundCache(cache: Cache, answer: Cacheable): NestInterceptor {
  function through(context: ExecutionContext, next: CallHandler, variant?: string): Observable<unknown> {
    /** What the cache was given in this call, and the values that it stands for. */
    const given = new Map<unknown, unknown>();
    async function toEntry(value: unknown): Promise<unknown> {
      // Data that has our key is packed too, so that it cannot pass for what we packed.
      const { data, text, live } = await answer.toCache(value, !!variant || isEntry(value));
      const entry =
        text === undefined ? data : { [PACKED]: text, variant, id: variant && randomUUID(), [LIVE]: live };
      given.set(entry, value);
      return entry;
    }
    function fromEntry(value: unknown): Observable<unknown> {
      if (given.has(value)) return of(given.get(value));
      const entry = isEntry(value) ? value : undefined;
      // A cache that wraps a fresh answer gives no entry.
      if (entry ? entry.variant === variant : !variant || given.size)
        return of(entry ? answer.fromCache(entry[PACKED], entry[LIVE]) : value);
      const keyed =
        entry?.id && !otherKeys.has(context) && withKey(cache, context, `tagwire:${entry.id}:${variant}`);
      return keyed ? through(keyed, next, variant) : next.handle();
    }
    const results = cache.intercept(context, { handle: () => mapInOrder(next.handle(), toEntry) });
    return from(Promise.resolve(results)).pipe(mergeAll(), mergeMap(fromEntry));
  }
  return { intercept: async (context, next) => through(context, next, await answer.variant()) };
}
