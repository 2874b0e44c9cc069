// What the reading and the writing of one call share.
import type { ExecutionContext } from '@nestjs/common';
import type { ApplicationConfig } from '@nestjs/core';
import { Ambient } from './ambient.js';
import type { HttpRequest } from './input/body-text.js';
import type { Route } from './route.js';
import type { Setup } from './setup.js';

export interface Exchange {
  readonly context: ExecutionContext;
  readonly setup: Setup;
  readonly route: Route;
  /** Where its global pipes, interceptors and filters are listed. */
  readonly config: ApplicationConfig | undefined;
}

/** Nest tells a pipe nothing of the call, but starts on every parameter at once, with nothing awaited. */
export const exchanges: Ambient<Exchange> = new Ambient();

export function httpRequestOf(exchange: Exchange | undefined): HttpRequest | undefined {
  return exchange?.route.context === 'http' ? exchange.context.getArgByIndex(0) : undefined;
}
