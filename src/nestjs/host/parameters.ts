// The parameters of one handler, as Nest hands them to its pipes.
import { type ArgumentMetadata, type PipeTransform, ValidationPipe } from '@nestjs/common';
import { isThenable, registry } from '../../internal.js';
import { type Exchange, exchanges } from '../exchange.js';
import { isOurs } from '../input/own-pipes.js';
import { readParameter } from '../input/read.js';
import type { Reading } from '../input/reading.js';
import { isValidationPipe } from '../input/validation-pipes.js';
import { isOwnSchema } from '../models.js';
import { sourceOf } from '../output/view.js';
import type { PipeRunner, Policy } from '../policy.js';
import { type Argument, describeParameter, type Parameter } from '../route.js';
import { inPipes } from './class-transformer.js';

interface Plan {
  readonly argument: Argument;
  readonly parameter: Parameter;
  readonly policy: Policy;
  readonly reading: Reading | undefined;
  readonly pipeRunner: PipeRunner | undefined;
  /** What its pipes are told. */
  readonly metadata: ArgumentMetadata;
  /** Whether it has only pipes that Nest made, and tagwire has no part in it. */
  readonly isLeftToNest: boolean;
}

const TOKENS: Record<string, ArgumentMetadata['type']> = { 3: 'body', 4: 'query', 5: 'param' };
const GRAPHQL_PARENT = 0;
const RUN = Symbol('tagwire');

export const BYPASSED =
  "Nest has run a handler past tagwire's patches, so it would be neither read nor written";

/** The run that a pipe's `metadata` belongs to. A subclass may hand on a copy. */
export function runOf(metadata: ArgumentMetadata | undefined): ParameterRun | undefined {
  return (metadata as { [RUN]?: ParameterRun } | undefined)?.[RUN];
}

/** One parameter of one call, on its way through its pipes. */
export class ParameterRun {
  readonly parameter: Parameter;
  private isRead = false;
  private made: unknown;

  constructor(
    readonly exchange: Exchange,
    private readonly plan: Plan,
  ) {
    this.parameter = plan.parameter;
  }

  /** Takes a value through some pipes, as Nest does, and reads it on the way. */
  async through(pipes: readonly unknown[], given: unknown): Promise<unknown> {
    const { reading } = this.plan;
    let value = isThenable(given) ? await given : given;
    if (reading && !reading.reader) value = await this.read(value, reading);
    for (const pipe of pipes as PipeTransform[]) {
      const before = value;
      const metadata = Object.defineProperty({ ...this.plan.metadata }, RUN, {
        value: this,
        enumerable: !!reading,
      });
      value = await exchanges.during(this.exchange, () => pipe.transform(before, metadata));
      // A subclass need not call its parent.
      if (reading?.reader === pipe && !this.isRead && isValidationPipe(pipe))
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
    const { reading } = this.plan;
    return reading?.reader === pipe && !this.isRead ? this.read(value, reading) : value;
  }

  /** Whether a `ValidationPipe` that is given this metadata would convert what tagwire reads. */
  replacesValidationPipe({ metatype }: ArgumentMetadata): boolean {
    return !!this.plan.reading && metatype === this.plan.metadata.metatype;
  }

  /** What such a pipe does instead. */
  async atValidationPipe(pipe: ValidationPipe, value: unknown): Promise<unknown> {
    const { reading, policy, parameter } = this.plan;
    if (reading?.reader !== pipe || this.isRead) return value;
    // A subclass may choose its options for each call.
    const isPlain = pipe.transform === ValidationPipe.prototype.transform;
    return this.read(value, (isPlain ? undefined : policy.readingOf(parameter)) ?? reading);
  }

  private async read(value: unknown, reading: Reading): Promise<unknown> {
    this.isRead = true;
    this.made = await readParameter(value, this.parameter, reading, this.exchange);
    if (typeof this.made === 'object' && this.made) inPipes.add(this.made);
    return this.made;
  }
}

const isSchemaPipe = (pipe: unknown): pipe is { exceptionFactory(issues: unknown): unknown } =>
  'formatIssueMessages' in Object(pipe);

function planParameter(argument: Argument, parameter: Parameter, policy: Policy): Plan {
  const { type, data, metatype, schema } = argument;
  const metadata = { metatype, type: TOKENS[type] ?? 'custom', data, ...(schema ? { schema } : {}) };
  let reading = policy.readingOf(parameter);
  if (reading && isOwnSchema(schema)) {
    // Nest's schema pipe would read it again. It still makes the refusal.
    delete metadata.schema;
    const pipe = parameter.pipes.find(isSchemaPipe);
    if (pipe)
      reading = { ...reading, refusal: { exceptionFactory: ({ issues }) => pipe.exceptionFactory(issues) } };
  }
  const pipeRunner = policy.pipeRunnerOf(parameter);
  // A pipe of the application's may hold a TagwirePipe.
  const mayHoldOurs = parameter.source !== 'custom' && !parameter.pipes.every(isValidationPipe);
  const isLeftToNest = !reading && !pipeRunner && !mayHoldOurs && !parameter.pipes.some(isOurs);
  return {
    argument,
    parameter,
    policy,
    reading,
    pipeRunner,
    metadata: metadata as ArgumentMetadata,
    isLeftToNest,
  };
}

/** Stands first among a handler's pipes, so that Nest hands over every parameter. It is never run as a pipe. */
export class Parameters implements PipeTransform {
  private plans: Plan[] = [];
  private revision = registry.revision;

  /** `shared` counts the global pipes, the controller's and the method's. */
  constructor(
    private readonly shared: number,
    private readonly policy: Policy,
  ) {}

  transform(): never {
    throw new Error(BYPASSED);
  }

  /** `pipes` starts with this one. `byNest` is Nest's own way to take a value through some. */
  apply(
    value: unknown,
    argument: Argument,
    pipes: readonly unknown[],
    byNest: (value: unknown, pipes: readonly unknown[]) => unknown,
  ): unknown {
    const exchange = exchanges.current;
    if (!exchange) return this.transform();
    const plan = this.planFor(argument, pipes, exchange);
    const { parameter, reading, pipeRunner } = plan;
    const given =
      parameter.context === 'graphql' && argument.type === GRAPHQL_PARENT ? sourceOf(value) : value;
    if (plan.isLeftToNest) return byNest(given, parameter.pipes);
    if (reading && !parameter.pipes.length) return readParameter(given, parameter, reading, exchange);
    const run = new ParameterRun(exchange, plan);
    return pipeRunner
      ? pipeRunner(given, (some, each) => run.through(some, each), exchange)
      : run.through(parameter.pipes, given);
  }

  private planFor(argument: Argument, pipes: readonly unknown[], { route }: Exchange): Plan {
    if (this.revision !== registry.revision) [this.revision, this.plans] = [registry.revision, []];
    const known = this.plans.find(
      ({ argument: other, parameter }) =>
        other.type === argument.type &&
        other.data === argument.data &&
        other.metatype === argument.metatype &&
        other.schema === argument.schema &&
        parameter.pipes.length === pipes.length - 1 &&
        parameter.pipes.every((pipe, index) => pipe === pipes[index + 1]),
    );
    if (known) return known;
    const [shared, own] = [pipes.slice(1, this.shared + 1), pipes.slice(this.shared + 1)];
    const parameter = describeParameter(route.context, argument, shared, own);
    const plan = planParameter(argument, parameter, this.policy);
    this.plans.push(plan);
    return plan;
  }
}
