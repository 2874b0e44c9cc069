// Decides what tagwire reads and writes in an application: here everything, and under `gradual` only what has moved.
import { isDeepStrictEqual } from 'node:util';
import type { ApplicationConfig } from '@nestjs/core';
import { DefinitionError } from '../index.js';
import type { ClassTest } from './classes.js';
import type { Exchange } from './exchange.js';
import { type Reading, readingOf } from './input/reading.js';
import type { Answer } from './output/answer.js';
import { Writer } from './output/writer.js';
import { type Writing, writingOf } from './output/writing.js';
import type { Parameter, Route } from './route.js';
import { Setup } from './setup.js';
import { mistakesInGlobals, mistakesInTakingOver } from './start-up.js';
import { answerFor } from './transports/answer.js';

/** Takes a parameter's value to the handler. `through` runs some of its pipes. */
export type PipeRunner = (
  value: unknown,
  through: (pipes: readonly unknown[], value: unknown) => Promise<unknown>,
  exchange: Exchange,
) => Promise<unknown>;

export class Policy {
  /** Set if only the instances of these classes are tagwire's to write. */
  readonly only: ClassTest | undefined = undefined;

  constructor(readonly setup: Setup) {}

  readingOf(parameter: Parameter): Reading | undefined {
    return readingOf(parameter, this.setup);
  }

  /** Unset if the value simply goes through its pipes. */
  pipeRunnerOf(_parameter: Parameter): PipeRunner | undefined {
    return undefined;
  }

  /** Whether the text of bodies must be kept, for these handlers. */
  needsBodyText(_routes: readonly Route[]): boolean {
    return true;
  }

  writingOf(route: Route): Writing | undefined {
    return writingOf(route, this.setup);
  }

  /** Unset if this call's results need nothing of tagwire. */
  answerTo(exchange: Exchange, writing: Writing): Answer | undefined {
    return answerFor(exchange, writing);
  }

  /** For what is sent outside any handler. */
  writerFor(): Writer {
    return new Writer(this.setup.serializer, {}, this.only);
  }

  /** What stops start-up, beside the mistakes in what is read and written. */
  mistakesIn(route: Route): string[] {
    return mistakesInTakingOver(route, this.setup);
  }

  mistakesAmong(globals: ApplicationConfig): string[] {
    return this.setup.covers('http') ? mistakesInGlobals(globals) : [];
  }
}

/** The policy of each application that has a `TagwireModule`, by its `ModulesContainer`. */
export const policies: WeakMap<object, Policy> = new WeakMap();

/** Those of the applications that have started and are not closed. */
export const running: Set<Policy> = new Set();

let fallback: Policy | undefined;

/** For an application with no `TagwireModule`. */
export function defaultPolicy(): Policy {
  fallback ??= new Policy(new Setup({ global: false }));
  return fallback;
}

/** For a call that says nothing of its application. `what` names the caller, and `remedy` the other way. */
export function policyOfProcess(what: string, remedy: string): Policy {
  const [first = defaultPolicy(), ...others] = running;
  if (others.every(({ setup }) => isDeepStrictEqual(setup.options, first.setup.options))) return first;
  throw new DefinitionError(
    `${what} cannot tell which of several applications it works for, and their options differ; ${remedy}`,
  );
}
