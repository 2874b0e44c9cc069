// The parameters of one handler, as Nest hands them to its pipes.
import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { registry } from '../../internal.js';
import { bindingOf } from '../binding.js';
import { currentExchange, type Exchange } from '../exchange.js';
import { isOurs } from '../input/own-pipes.js';
import { readParameter } from '../input/read.js';
import { type Reading, readingOf } from '../input/reading.js';
import { isOldPipe } from '../input/validation-pipes.js';
import { isConvertedForParser, rehearseInput, rehearseParser } from '../migrate/rehearse-input.js';
import { originalOf } from '../output/copies.js';
import { type Argument, describeParameter, type Parameter } from '../route.js';
import { Turn } from './turn.js';

/** Nest's own way to take a value through some pipes. */
type Apply = (value: unknown, pipes: readonly unknown[]) => unknown;

interface ParameterPlan {
  readonly argument: Argument;
  readonly parameter: Parameter;
  readonly reading: Reading | undefined;
  /** How it would be read once moved, if that is rehearsed. */
  readonly rehearsed: Reading | undefined;
  /** What its pipes are told. */
  readonly metadata: ArgumentMetadata;
  /** Whether it has only pipes that Nest made, and tagwire has no part in it. */
  readonly isNests: boolean;
}

const TOKENS: Record<string, ArgumentMetadata['type']> = { 3: 'body', 4: 'query', 5: 'param' };
const GRAPHQL_PARENT = 0;

const isSchemaPipe = (pipe: unknown): pipe is { exceptionFactory(issues: unknown): unknown } =>
  'formatIssueMessages' in Object(pipe);

function planParameter(argument: Argument, parameter: Parameter, { setup }: Exchange): ParameterPlan {
  const { type, data, metatype, schema } = argument;
  const metadata = { metatype, type: TOKENS[type] ?? 'custom', data, ...(schema ? { schema } : {}) };
  let reading = readingOf(parameter, setup);
  if (reading && bindingOf(schema)) {
    // Nest's schema pipe would read it again. It still makes the refusal.
    delete metadata.schema;
    const pipe = parameter.pipes.find(isSchemaPipe);
    if (pipe)
      reading = { ...reading, refusal: { exceptionFactory: ({ issues }) => pipe.exceptionFactory(issues) } };
  }
  const rehearsed = !reading && setup.differences ? readingOf(parameter, setup, true) : undefined;
  // A pipe of the application's may hold a TagwirePipe.
  const mayHoldOurs = parameter.source !== 'custom' && !parameter.pipes.every(isOldPipe);
  const isNests = !reading && !rehearsed && !mayHoldOurs && !parameter.pipes.some(isOurs);
  return { argument, parameter, reading, rehearsed, metadata: metadata as ArgumentMetadata, isNests };
}

/** Stands first among a handler's pipes, so that Nest hands over every parameter. It is never run as a pipe. */
export class Parameters implements PipeTransform {
  private plans: ParameterPlan[] = [];
  private revision = registry.revision;

  /** `shared` counts the global pipes, the controller's and the method's. */
  constructor(private readonly shared: number) {}

  transform(): never {
    throw new Error('tagwire cannot reach the parameters of handlers in this version of Nest');
  }

  /** `pipes` starts with this one. */
  apply(value: unknown, argument: Argument, pipes: readonly unknown[], byNest: Apply): unknown {
    const exchange = currentExchange();
    if (!exchange) return this.transform();
    const { parameter, reading, rehearsed, metadata, isNests } = this.planFor(argument, pipes, exchange);
    const isParent = parameter.context === 'graphql' && argument.type === GRAPHQL_PARENT;
    if (isNests) return byNest(isParent ? originalOf(value) : value, parameter.pipes);
    if (reading && !parameter.pipes.length) return readParameter(value, parameter, reading, exchange);
    const turn = new Turn(exchange, parameter, reading, metadata);
    if (!reading && exchange.setup.differences && isConvertedForParser(parameter))
      return rehearseParser(turn, value);
    return rehearsed ? rehearseInput(turn, rehearsed, value) : turn.through(parameter.pipes, value);
  }

  private planFor(argument: Argument, pipes: readonly unknown[], exchange: Exchange): ParameterPlan {
    if (this.revision !== registry.revision) {
      this.revision = registry.revision;
      this.plans = [];
    }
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
    const plan = planParameter(
      argument,
      describeParameter(exchange.route.context, argument, shared, own),
      exchange,
    );
    this.plans.push(plan);
    return plan;
  }
}
