// Running tagwire beside the application's own pipes and interceptors, for `onDifference`.
import { HttpException } from '@nestjs/common';
import { type Class, DecodeError, DefinitionError, EncodeError, type Path } from '../../index.js';
import { classOf, isPlain, type Properties, setOwn } from '../../internal.js';
import { isContainer, originalOf } from './copies.js';
import { compare, type Finding } from './differences.js';
import { Marked } from './exact.js';
import { writtenBody } from './exceptions.js';
import type { Exchange } from './exchange.js';
import { decodeParameter } from './input.js';
import { isMoved } from './moved.js';
import { isOldPipe, type OldPipe } from './old-pipes.js';
import type { Reading } from './reading.js';
import { isReady, isStream } from './streams.js';
import type { Turn } from './turn.js';
import { Writer } from './writer.js';
import { asIfMoved, type NestsOptions, type Writing } from './writing.js';

type Outcome = { value: unknown } | { error: unknown };

interface BrokenRules {
  readonly property: string;
  readonly constraints?: object;
  readonly children?: BrokenRules[];
}

/** By the exception that a `ValidationPipe` made, the errors that it was made from. */
const causes = new WeakMap<object, BrokenRules[]>();
const watched = new WeakSet<OldPipe>();

function watch(pipe: OldPipe): void {
  if (watched.has(pipe)) return;
  watched.add(pipe);
  const { exceptionFactory } = pipe;
  Reflect.set(pipe, 'exceptionFactory', function (this: unknown, errors: BrokenRules[]) {
    const note = (exception: unknown): unknown => causes.set(Object(exception), errors) && exception;
    const made = exceptionFactory.call(this, errors);
    return made instanceof Promise ? made.then(note) : note(made);
  });
}

function pathsOf(errors: readonly BrokenRules[] = [], path: Path = []): Path[] {
  return errors.flatMap(({ property, constraints, children }) => [
    ...(constraints ? [[...path, property]] : []),
    ...pathsOf(children, [...path, property]),
  ]);
}

const outcomeOf = (step: () => unknown): Promise<Outcome> =>
  (async () => step())().then(
    (value) => ({ value }),
    (error) => ({ error }),
  );

/** Pipes and transforms may change the data that they are given. */
function copyOf(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(copyOf);
  if (!isPlain(data)) return data;
  const copy: Properties = {};
  for (const key of Object.keys(data)) setOwn(copy, key, copyOf(data[key]));
  return copy;
}

function faultsOf(error: unknown): Finding[] {
  if (error instanceof DefinitionError) return [{ path: [], kind: 'definition' }];
  const paths =
    error instanceof DecodeError || error instanceof EncodeError
      ? error.issues.map(({ path }) => path)
      : [[]];
  return paths.map((path) => ({ path, kind: 'refused' }));
}

const answerOf = (error: unknown): string =>
  JSON.stringify(error instanceof HttpException ? [error.getStatus(), error.getResponse()] : `${error}`);

async function compareInput(
  old: Outcome,
  ours: Outcome,
  { refusal, oldPipe }: Reading,
  { context }: Exchange,
): Promise<Finding[]> {
  if ('value' in old) return 'value' in ours ? compare(old.value, ours.value, true) : faultsOf(ours.error);
  if ('value' in ours) {
    const paths = pathsOf(causes.get(Object(old.error)));
    return (paths.length ? paths : [[]]).map((path) => ({ path, kind: 'accepted' }));
  }
  if (!(ours.error instanceof DecodeError))
    return ours.error instanceof DefinitionError ? faultsOf(ours.error) : [];
  const isSame =
    oldPipe && answerOf(await refusal.exceptionFactory?.(ours.error, context)) === answerOf(old.error);
  return isSame ? [] : [{ path: [], kind: 'changed' }];
}

/** Takes a parameter through its pipes, and compares what its `ValidationPipe`s do with what tagwire would. */
export async function rehearseInput(turn: Turn, reading: Reading, given: unknown): Promise<unknown> {
  const { exchange, parameter } = turn;
  const { pipes, name } = parameter;
  const [start, end] = [Math.max(0, pipes.findIndex(isOldPipe)), pipes.findLastIndex(isOldPipe) + 1];
  pipes.filter(isOldPipe).forEach(watch);
  const value = await turn.through(pipes.slice(0, start), given);
  const copy = await outcomeOf(() => copyOf(value));
  const old = await outcomeOf(() => turn.through(pipes.slice(start, end), value));
  await outcomeOf(async () => {
    if (!('value' in copy)) return;
    const ours = await outcomeOf(async () => {
      const made = await decodeParameter(copy.value, parameter, reading, exchange);
      for (const check of reading.checks) await decodeParameter(copy.value, parameter, check, exchange);
      return made;
    });
    const className = (reading.type as Class).name;
    for (const { path, kind } of await compareInput(old, ours, reading, exchange)) {
      const isNamed = name === undefined || (kind === 'refused' && path[0] === name) || kind === 'definition';
      const whole = isNamed ? path : [name, ...path];
      exchange.setup.differences?.report({
        handler: exchange.route.name,
        className,
        direction: 'input',
        path: whole,
        kind,
      });
    }
  });
  if ('error' in old) throw old.error;
  return turn.through(pipes.slice(end), old.value);
}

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

const print = (data: unknown): string => new Marked(data).filled();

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
      print(old ? dataOf(old.sent) : writtenBody(result, writing.serializer, true, writing.options)),
    );
    const ours = await outcomeOf(() =>
      new Writer(exchange, asIfMoved(writing, old?.options)).attempt(result, true),
    );
    const findings =
      'value' in ours ? compare(before, JSON.parse(print(ours.value)), false) : faultsOf(ours.error);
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
