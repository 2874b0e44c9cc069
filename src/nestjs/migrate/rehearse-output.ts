// Running tagwire beside the application's own interceptors, for `onDifference`.
import type { NestInterceptor } from '@nestjs/common';
import { tap } from 'rxjs';
import type { Path } from '../../index.js';
import { classOf, isPlain, type Properties, printExact } from '../../internal.js';
import { type ClassTest, reachesDecorated as hasMoved, isModel } from '../classes.js';
import type { Exchange } from '../exchange.js';
import type { Answer } from '../output/answer.js';
import { jsonOf } from '../output/exact.js';
import { bodyOf, writtenBody } from '../output/exceptions.js';
import { mapResults } from '../output/steps.js';
import { isReady, isStream } from '../output/streams.js';
import { sourceOf } from '../output/view.js';
import { isContainer } from '../output/walk.js';
import { type TransformerCall, transformerCall, Writer } from '../output/writer.js';
import { callOptionsOf, isClassSerializer, type Writing, writingOf } from '../output/writing.js';
import { answerFor } from '../transports/answer.js';
import { compare, type Differences, type Finding, faultsOf, outcomeOf } from './differences.js';

/** The class of the last instance on the way to a place in a result, or else of the first one in it. */
function classNameAt(result: unknown, path: Path): string {
  let name: string | undefined;
  let value = result;
  for (const step of [...path, undefined]) {
    if (!isContainer(value)) break;
    if (!isPlain(value) && !Array.isArray(value) && (step !== undefined || !name)) name = classOf(value).name;
    const isAny = step === '*' || (step === undefined && !name);
    value = isAny ? Object.values(value).find(isContainer) : (value as Properties)[`${step}`];
  }
  return name ?? (isContainer(value) && value !== result ? classNameAt(value, []) : 'Object');
}

const asSent = (data: unknown): unknown => JSON.parse(printExact(jsonOf(data)));

/** Has an answer also work out what it would be without `gradual`, and report how the two differ. */
export function rehearsing(
  answer: Answer,
  exchange: Exchange,
  writing: Writing,
  differences: Differences,
): Answer {
  const { route, setup } = exchange;
  const dataOf = (value: unknown): unknown => (route.result === 'events' ? Object(value).data : value);
  const report = (result: unknown, findings: Finding[]): void => {
    for (const each of findings)
      differences.report(
        { handler: route.name, className: classNameAt(result, each.path), direction: 'output' },
        each,
      );
  };

  /** `sent` is what the application makes of the result, and `used` the options with which class-transformer ran. */
  function rehearse(given: unknown, sent: unknown, used?: TransformerCall['options']): void {
    const result = sourceOf(dataOf(given));
    if (isReady(result) || isStream(result)) return;
    if (hasMoved(classOf(result as object)) && !writing.nestOptions.type) return;
    outcomeOf(async () => {
      const before = asSent(await answer.write(dataOf(sent), sent === given));
      const ours = await outcomeOf(() => {
        const chosen = used && { groups: used.groups?.slice(), version: used.version };
        const whole = writingOf(route, setup, (options) => callOptionsOf({ ...options, ...chosen }));
        return answerFor(exchange, { ...(whole as Writing), isRequested: true }).write(result, true);
      });
      report(result, 'value' in ours ? compare(before, asSent(ours.value), false) : faultsOf(ours.error));
    });
  }

  function rehearseException(error: unknown): void {
    const body = bodyOf(error) ?? {};
    const writer = new Writer(writing.serializer, writing.options);
    const sentWith = (isWanted: ClassTest): unknown => asSent(writtenBody(body, writer, isWanted));
    outcomeOf(() => report(body, compare(sentWith(hasMoved), sentWith(isModel), false)));
  }

  /** Sees what a `ClassSerializerInterceptor` is given, and what it makes of that. */
  function watching(interceptor: NestInterceptor): NestInterceptor {
    const given: [value: unknown, caller: TransformerCall | undefined][] = [];
    const intercept: NestInterceptor['intercept'] = async (context, next) => {
      const handle = () => next.handle().pipe(tap((value) => given.push([value, transformerCall.current])));
      return (await interceptor.intercept(context, { handle })).pipe(
        tap((sent) => given.length && rehearse(given[0]?.[0], sent, given.shift()?.[1]?.options)),
      );
    };
    return Object.create(interceptor, { intercept: { value: intercept } });
  }

  const { run, safeException } = answer;
  answer.safeException = (error) => {
    rehearseException(error);
    return safeException.call(answer, error);
  };
  if (route.result === 'other') return answer;
  answer.run = (interceptors, start, proceed) => {
    const isSerialized = interceptors.some(isClassSerializer);
    const seen = (result: unknown): unknown => {
      rehearse(result, result);
      return result;
    };
    const watched = interceptors.map((each) => (isClassSerializer(each) ? watching(each) : each));
    return run.call(answer, watched, isSerialized ? start : () => mapResults(start(), seen), proceed);
  };
  return answer;
}
