// One parameter of one call, on its way through its pipes.
import { type ArgumentMetadata, type PipeTransform, ValidationPipe } from '@nestjs/common';
import { isThenable } from '../../internal.js';
import { during, type Exchange } from '../exchange.js';
import { readParameter } from '../input/read.js';
import { type Reading, readingOf } from '../input/reading.js';
import { isOldPipe } from '../input/validation-pipes.js';
import { withItemsRead } from '../migrate/array-pipes.js';
import type { Parameter } from '../route.js';
import { inPipes, reachesTransformer } from './class-transformer.js';

const TURN = Symbol('tagwire');

/** The turn that a pipe's `metadata` belongs to. A subclass may hand on a copy. */
export function turnOf(metadata: ArgumentMetadata | undefined): Turn | undefined {
  return (metadata as { [TURN]?: Turn } | undefined)?.[TURN];
}

export class Turn {
  private isRead = false;
  private made: unknown;

  constructor(
    readonly exchange: Exchange,
    readonly parameter: Parameter,
    private readonly reading: Reading | undefined,
    private readonly metadata: ArgumentMetadata,
  ) {}

  /** Takes a value through some pipes, as Nest does, and reads it on the way. */
  async through(pipes: readonly unknown[], given: unknown): Promise<unknown> {
    const { reading, exchange } = this;
    let value = isThenable(given) ? await given : given;
    if (reading && !reading.reader) value = await this.read(value, reading);
    for (const pipe of pipes as PipeTransform[]) {
      const before = value;
      const metadata = Object.defineProperty({ ...this.metadata }, TURN, {
        value: this,
        enumerable: !!reading,
      });
      const runner = withItemsRead(pipe, this.parameter, exchange) as PipeTransform;
      value = await during(exchange, () => runner.transform(before, metadata));
      // A subclass need not call its parent.
      if (reading?.reader === pipe && !this.isRead && isOldPipe(pipe))
        value = await this.read(before, reading);
    }
    inPipes.delete(this.made as object);
    return value;
  }

  hasMade(value: unknown): boolean {
    return this.isRead && typeof value === 'object' && value === this.made;
  }

  /** What a `TagwirePipe` among the parameter's pipes does. */
  atOwnPipe(pipe: object, value: unknown): unknown {
    return this.reading?.reader === pipe && !this.isRead ? this.read(value, this.reading) : value;
  }

  /** Whether a `ValidationPipe` that is given this metadata would convert what tagwire reads. */
  replacesOldPipe({ metatype }: ArgumentMetadata): boolean {
    return !!this.reading && metatype === this.metadata.metatype;
  }

  /** What such a pipe does instead. */
  async atOldPipe(pipe: ValidationPipe, value: unknown): Promise<unknown> {
    if (this.reading?.reader !== pipe || this.isRead) return value;
    // A subclass may choose its options for each call.
    const isPlain = pipe.transform === ValidationPipe.prototype.transform;
    const reading = isPlain ? undefined : readingOf(this.parameter, this.exchange.setup);
    return this.read(value, reading ?? this.reading);
  }

  private async read(value: unknown, reading: Reading): Promise<unknown> {
    this.isRead = true;
    this.made = await readParameter(value, this.parameter, reading, this.exchange);
    if (typeof this.made === 'object' && this.made && reachesTransformer()) inPipes.add(this.made);
    return this.made;
  }
}
