// Under `gradual`, tagwire takes on only the classes that have moved, in the place of the application's own pipes and
// interceptors and under their options.
import { ClassSerializerInterceptor } from '@nestjs/common';
import { decoratedProperties, registry } from '../../internal.js';
import { reachesDecorated as hasMoved } from '../classes.js';
import type { Exchange } from '../exchange.js';
import { readParameter } from '../input/read.js';
import { itemOf, type Reading, readingOf } from '../input/reading.js';
import { fieldsChosenBy, isValidationPipe } from '../input/validation-pipes.js';
import type { Answer } from '../output/answer.js';
import { isClassSerializer, type Writing, writingOf } from '../output/writing.js';
import { type PipeRunner, Policy } from '../policy.js';
import type { Parameter, Route } from '../route.js';
import type { Setup } from '../setup.js';
import { mistakesInReading } from '../start-up.js';
import { goesByProperties } from '../transports/by-properties.js';
import { MovedAnswer } from './answer.js';
import { Differences } from './differences.js';
import { rehearseInput } from './rehearse-input.js';
import { rehearsing } from './rehearse-output.js';

const isStockSerializer = (interceptor: unknown): boolean =>
  isClassSerializer(interceptor) && interceptor.intercept === ClassSerializerInterceptor.prototype.intercept;

export class Gradual extends Policy {
  override readonly only: Policy['only'] = hasMoved;
  private readonly differences: Differences | undefined;

  constructor(setup: Setup) {
    super(setup);
    const { onDifference } = setup.options;
    this.differences = onDifference && new Differences(onDifference);
  }

  /** `asIfMoved` asks how a parameter would be read, once its class has moved. */
  override readingOf(parameter: Parameter, asIfMoved = false): Reading | undefined {
    const pipes = parameter.pipes.filter(isValidationPipe);
    const isCustom = parameter.source === 'custom' || parameter.source === 'headers';
    const isChecked = !isCustom || pipes.some(({ validateCustomDecorators }) => validateCustomDecorators);
    return readingOf(parameter, this.setup, {
      pipe: pipes[0],
      type: pipes.map(({ expectedType }) => expectedType).find(hasMoved),
      takes: (type) => isChecked && (asIfMoved || hasMoved(type)),
    });
  }

  override pipeRunnerOf(parameter: Parameter): PipeRunner | undefined {
    const { differences } = this;
    const items = this.itemsOf(parameter);
    if (items.size) {
      // A ParseArrayPipe keeps its work on the list, and tagwire reads each item.
      const reading = (pipe: unknown, exchange: Exchange): unknown => {
        const [item, own] = items.get(pipe) ?? [];
        const transform = (value: unknown): unknown =>
          readParameter(value, item as Parameter, own as Reading, exchange);
        return item ? Object.create(pipe as object, { validationPipe: { value: { transform } } }) : pipe;
      };
      const pipesFor = (exchange: Exchange): unknown[] =>
        parameter.pipes.map((pipe) => reading(pipe, exchange));
      return (value, through, exchange) => through(pipesFor(exchange), value);
    }
    if (!differences || this.readingOf(parameter)) return undefined;
    return rehearseInput(parameter, this.readingOf(parameter, true), differences);
  }

  override needsBodyText(routes: readonly Route[]): boolean {
    const parameters = routes.flatMap((route) => (route.context === 'http' ? route.parameters : []));
    return parameters.some((each) => each.source === 'body' && this.readingOf(each, !!this.differences));
  }

  override writingOf(route: Route): Writing | undefined {
    const writing = writingOf(route, this.setup, fieldsChosenBy);
    if (!writing) return undefined;
    const { type } = writing.nestOptions;
    const serializers = route.interceptors.filter(isClassSerializer);
    // The application's interceptor makes an instance of its `type`, unless tagwire must cut the result down to it.
    const isCut =
      hasMoved(type) &&
      (!serializers.length || (decoratedProperties(type).length > 0 && serializers.every(isStockSerializer)));
    if (writing.isRequested || isCut) return { ...writing, replaces: isStockSerializer };
    const recorded = writing.recorded.filter(hasMoved);
    return { ...writing, type: undefined, instantiates: false, only: hasMoved, recorded };
  }

  override answerTo(exchange: Exchange, writing: Writing): Answer | undefined {
    if (!writing.only) return super.answerTo(exchange, writing);
    // Until a class has a decorator of tagwire's, no result can hold one that has moved.
    if (!registry.decorated && !this.differences) return undefined;
    const answer = goesByProperties(exchange.route.context)
      ? super.answerTo(exchange, writing)
      : new MovedAnswer(exchange, writing);
    return answer && this.differences ? rehearsing(answer, exchange, writing, this.differences) : answer;
  }

  override mistakesIn({ parameters }: Route): string[] {
    return parameters.flatMap((each) =>
      [...this.itemsOf(each).values()].flatMap((item) => mistakesInReading(...item)),
    );
  }

  override mistakesAmong(): string[] {
    return [];
  }

  /** The items of each `ParseArrayPipe` whose class has moved. */
  private itemsOf(parameter: Parameter): Map<unknown, [Parameter, Reading]> {
    const items = new Map<unknown, [Parameter, Reading]>();
    for (const pipe of parameter.pipes) {
      const item = itemOf(pipe, parameter);
      const reading = item && this.readingOf(item);
      if (reading) items.set(pipe, [item, reading]);
    }
    return items;
  }
}
