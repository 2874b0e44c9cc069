// One request, as the pipe and the two ends of the interceptor share it.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { ExecutionContext } from '@nestjs/common';
import type { Route } from './route.js';
import type { Setup } from './setup.js';

export interface Exchange {
  readonly context: ExecutionContext;
  readonly setup: Setup;
  readonly route: Route;
  /** How often each pipe has run for a group of parameters that Nest describes alike. */
  turns?: Map<unknown, number>;
  /** What pipes have made, which is not to be read again. */
  made?: Set<unknown>;
  /** Converts the handler's result, before any other interceptor sees it. */
  convert?(result: unknown): unknown;
}

/** Nest gives every interceptor of a request the same context. */
export const exchanges: WeakMap<ExecutionContext, Exchange> = new WeakMap();

/** Nest tells a pipe nothing of the request, so the innermost interceptor leaves it here. */
export const currentExchange: AsyncLocalStorage<Exchange> = new AsyncLocalStorage();
