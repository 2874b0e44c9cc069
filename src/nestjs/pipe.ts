import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { Type } from '../index.js';
import { currentExchange } from './exchange.js';
import { turnOf } from './host/turn.js';
import { OWN_PIPE, settingsOf, type TagwirePipeOptions } from './input/own-pipes.js';
import { readParameter } from './input/read.js';
import { readingOf } from './input/reading.js';
import { describeParameter } from './route.js';
import { likelySetup } from './setup.js';

const TYPES = { body: 3, query: 4, param: 5, custom: 'custom' };

/** Reads `@Body`, `@Query` and `@Param` by their declared types, and answers bad input with a 400. */
export class TagwirePipe implements PipeTransform {
  /** Reads by the type that the compiler recorded. */
  constructor(options?: TagwirePipeOptions);
  /** Reads as `type`, for one that the compiler erases: `new TagwirePipe([Item])`. */
  constructor(type: Type | undefined, options?: TagwirePipeOptions);
  constructor(...[first, second]: [(Type | TagwirePipeOptions)?, TagwirePipeOptions?]) {
    const isType = typeof first === 'function' || Array.isArray(first) || (first && 'kindAt' in first);
    const settings = isType ? { ...second, type: first as Type } : (second ?? (first as TagwirePipeOptions));
    if (settings) settingsOf.set(this, settings);
  }

  /** Nest calls this for each parameter. */
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const turn = turnOf(metadata);
    if (turn?.parameter.pipes.includes(this)) return turn.atOwnPipe(this, value);

    // The application's own code is calling it.
    if (turn?.hasMade(value)) return value;
    const exchange = turn?.exchange ?? currentExchange();
    const argument = { ...metadata, type: TYPES[metadata.type] };
    const own = settingsOf.get(this)?.type ? [this] : [];
    const parameter = describeParameter(exchange?.route.context ?? 'http', argument, [this], own);
    const reading = readingOf(parameter, exchange?.setup ?? likelySetup());
    return reading ? readParameter(value, parameter, reading, exchange) : value;
  }
}

Reflect.defineProperty(TagwirePipe.prototype, OWN_PIPE, { value: true });
