// Running tagwire beside the application's own pipes, for `onDifference`.
import { DefaultValuePipe } from '@nestjs/common';
import { DecodeError, DefinitionError, type Path } from '../../index.js';
import { isPlain } from '../../internal.js';
import { decodeParameter } from '../input/read.js';
import { isParser, type Reading } from '../input/reading.js';
import { chosenAnswer } from '../input/refusal.js';
import { isValidationPipe, type NestPipe } from '../input/validation-pipes.js';
import { mapValues } from '../output/walk.js';
import { validatorEntry } from '../peers.cjs';
import type { PipeRunner } from '../policy.js';
import type { Parameter } from '../route.js';
import { compare, type Differences, type Finding, faultsOf, type Outcome, outcomeOf } from './differences.js';

interface BrokenRules {
  readonly property: string;
  readonly constraints?: object;
  readonly contexts?: object;
  readonly children?: BrokenRules[];
}

/** By the exception that a `ValidationPipe` made, the errors that it was made from. */
const causes = new WeakMap<object, BrokenRules[]>();
let latest: BrokenRules[] | undefined;
const watched = new WeakSet<NestPipe>();

function watch(pipe: NestPipe): void {
  if (watched.has(pipe)) return;
  watched.add(pipe);
  const { exceptionFactory } = pipe;
  Reflect.set(pipe, 'exceptionFactory', function (this: unknown, errors: BrokenRules[]) {
    latest = errors;
    const note = (exception: unknown): unknown => causes.set(Object(exception), errors) && exception;
    const made = exceptionFactory.call(this, errors);
    return made instanceof Promise ? made.then(note) : note(made);
  });
}

/** Each place that breaks a rule, with what is said of it. */
function placesOf(errors: readonly BrokenRules[] = [], path: Path = []): { path: Path; text: string }[] {
  return errors.flatMap(({ property, constraints, contexts, children }) => {
    const here = property === undefined ? path : [...path, property];
    const own = constraints ? [{ path: here, text: JSON.stringify([here, constraints, contexts]) }] : [];
    return [...own, ...placesOf(children, here)];
  });
}

/** Pipes and transforms may change the data that they are given. */
function copyOf(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(copyOf);
  return isPlain(data) ? mapValues(data, copyOf) : data;
}

/** Where two refusals differ. The application's factory makes the same answer of the same errors. */
function compareRefusals(old: BrokenRules[] | undefined, error: DecodeError, refuser?: NestPipe): Path[] {
  if (!old || !refuser) return [[]];
  if (refuser.isDetailedOutputDisabled) return [];
  const [before, after] = [placesOf(old), placesOf(validatorEntry?.toValidationErrors(error))];
  const [oldTexts, ourTexts] = [before.map(({ text }) => text), after.map(({ text }) => text)];
  const odd = [...before, ...after].filter(({ text }) => oldTexts.includes(text) !== ourTexts.includes(text));
  return odd.length || oldTexts.join() === ourTexts.join() ? odd.map(({ path }) => path) : [[]];
}

function compareInput(old: Outcome, ours: Outcome, reading: Reading | undefined): Finding[] {
  if ('value' in old) return 'value' in ours ? compare(old.value, ours.value, true) : faultsOf(ours.error);
  const errors = causes.get(Object(old.error));
  if ('value' in ours) {
    const paths = placesOf(errors).map(({ path }) => path);
    return (paths.length ? paths : [[]]).map((path) => ({ path, kind: 'accepted' }));
  }
  if (!(ours.error instanceof DecodeError))
    return ours.error instanceof DefinitionError ? faultsOf(ours.error) : [];
  if (chosenAnswer(ours.error)) return [];
  return compareRefusals(errors, ours.error, reading?.refuser).map((path) => ({ path, kind: 'changed' }));
}

/** Whether only a `ValidationPipe` stands before a parser such as `ParseIntPipe`, and converts the text for it. */
function isConvertedForParser({ pipes, ownPipes }: Parameter): boolean {
  const others = pipes.filter((pipe) => !isParser(pipe) && !(pipe instanceof DefaultValuePipe));
  return ownPipes.some(isParser) && others.length > 0 && others.every(isValidationPipe);
}

/** Takes a parameter through its pipes, and compares what its `ValidationPipe`s do with the `reading` that it would have. */
export function rehearseInput(
  parameter: Parameter,
  reading: Reading | undefined,
  differences: Differences,
): PipeRunner | undefined {
  if (!reading && !isConvertedForParser(parameter)) return undefined;
  const { pipes, name, designType } = parameter;
  const className: string = Object(reading?.type ?? designType).name ?? 'Object';
  const start = Math.max(0, pipes.findIndex(isValidationPipe));
  const end = reading ? pipes.findLastIndex(isValidationPipe) + 1 : pipes.length;
  pipes.filter(isValidationPipe).forEach(watch);
  return async (given, through, exchange) => {
    async function read(data: unknown): Promise<unknown> {
      if (!reading)
        return through(
          pipes.slice(start).filter((pipe) => !isValidationPipe(pipe)),
          data,
        );
      const made = await decodeParameter(data, parameter, reading, exchange);
      for (const check of reading.checks) await decodeParameter(data, parameter, check, exchange);
      return made;
    }
    const about = { handler: exchange.route.name, className, direction: 'input' } as const;
    const value = await through(pipes.slice(0, start), given);
    const copy = await outcomeOf(() => copyOf(value));
    const old = await outcomeOf(() => through(pipes.slice(start, end), value));
    // A subclass of the pipe may have thrown an exception of its own in place of the factory's.
    if ('error' in old && latest && !causes.has(Object(old.error))) causes.set(Object(old.error), latest);
    latest = undefined;
    await outcomeOf(async () => {
      // A parser alone converts a list of classes, whose rules would run again.
      if (!('value' in copy) || (!reading && typeof value === 'object')) return;
      for (const { path, kind } of compareInput(old, await outcomeOf(() => read(copy.value)), reading)) {
        const isNamed =
          name === undefined || (kind === 'refused' && path[0] === name) || kind === 'definition';
        differences.report(about, { path: isNamed ? path : [name, ...path], kind });
      }
    });
    if ('error' in old) throw old.error;
    return through(pipes.slice(end), old.value);
  };
}
