// Running tagwire beside the application's own interceptors, for `onDifference`.
import type { Path } from '../../index.js';
import { classOf, isPlain, type Properties } from '../../internal.js';
import { isModel } from '../classes.js';
import type { Exchange } from '../exchange.js';
import { isMoved } from '../moved.js';
import { isContainer, originalOf } from '../output/copies.js';
import { printExact } from '../output/exact.js';
import { bodyOf, writtenBody } from '../output/exceptions.js';
import { isReady, isStream } from '../output/streams.js';
import { Writer } from '../output/writer.js';
import { asIfMoved, type NestsOptions, type Writing } from '../output/writing.js';
import { compare, faultsOf, outcomeOf } from './differences.js';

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

/** What is sent for a result that no interceptor writes. */
function withMovedWritten(exchange: Exchange, writing: Writing, result: unknown): unknown {
  if (exchange.route.context === 'graphql') return new Writer(exchange, writing).conceal(result);
  return writtenBody(result, writing.serializer, isMoved, writing.options);
}

/** Compares what is sent for a result with what tagwire would send. `old` is what a `ClassSerializerInterceptor` made of it. */
export function rehearseOutput(
  exchange: Exchange,
  writing: Writing,
  given: unknown,
  old?: { sent: unknown; options: NestsOptions | undefined },
): void {
  const dataOf = (value: unknown): unknown =>
    exchange.route.result === 'events' ? Object(value).data : value;
  const result = originalOf(dataOf(given));
  if (isReady(result) || isStream(result) || isMoved(classOf(result as object))) return;
  outcomeOf(async () => {
    const before = JSON.parse(
      printExact(old ? dataOf(old.sent) : withMovedWritten(exchange, writing, result)),
    );
    const ours = await outcomeOf(() =>
      new Writer(exchange, asIfMoved(writing, old?.options)).attempt(result, true),
    );
    const findings =
      'value' in ours ? compare(before, JSON.parse(printExact(ours.value)), false) : faultsOf(ours.error);
    for (const { path, kind } of findings) {
      const className = classNameAt(result, path);
      exchange.setup.differences?.report({
        handler: exchange.route.name,
        className,
        direction: 'output',
        path,
        kind,
      });
    }
  });
}

/** Compares the body of an exception with what it would be once its classes have moved. */
export function rehearseException(
  { setup, route }: Exchange,
  { serializer, options }: Writing,
  error: unknown,
): void {
  outcomeOf(() => {
    const body = bodyOf(error);
    const [before, after] = [isMoved, isModel].map((isWanted) =>
      JSON.parse(printExact(writtenBody(body, serializer, isWanted, options))),
    );
    for (const { path, kind } of compare(before, after, false)) {
      setup.differences?.report({
        handler: route.name,
        className: classNameAt(body, path),
        direction: 'output',
        path,
        kind,
      });
    }
  });
}
