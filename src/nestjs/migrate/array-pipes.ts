// Under `gradual`, a ParseArrayPipe keeps its work on the list, and tagwire reads each item of a moved class.
import { ParseArrayPipe } from '@nestjs/common';
import type { Exchange } from '../exchange.js';
import { readParameter } from '../input/read.js';
import { readingOf } from '../input/reading.js';
import { isMoved } from '../moved.js';
import type { Parameter } from '../route.js';

/** An item of a `ParseArrayPipe`, which hands each to a `ValidationPipe` of its own. */
export function itemOf(pipe: unknown, { context }: Parameter): Parameter | undefined {
  if (!(pipe instanceof ParseArrayPipe)) return undefined;
  const designType: unknown = Reflect.get(pipe, 'options')?.items;
  const pipes = [Reflect.get(pipe, 'validationPipe')];
  return { context, source: 'item', name: undefined, designType, schema: undefined, pipes, ownPipes: [] };
}

/** The pipe, or one like it whose items tagwire reads. */
export function withItemsRead(pipe: unknown, parameter: Parameter, exchange: Exchange): unknown {
  const item = exchange.setup.gradual ? itemOf(pipe, parameter) : undefined;
  const reading = item && isMoved(item.designType) && readingOf(item, exchange.setup);
  if (!reading) return pipe;
  const transform = (value: unknown): unknown => readParameter(value, item, reading, exchange);
  return Object.create(pipe as object, { validationPipe: { value: { transform } } });
}
