// Running tagwire beside the application's own pipes, for `onDifference`.
import { DefaultValuePipe } from '@nestjs/common';
import { type Class, DecodeError, DefinitionError, type Path } from '../../index.js';
import { isPlain, type Properties, setOwn } from '../../internal.js';
import { decodeParameter } from '../input/read.js';
import { isParser, type Reading } from '../input/reading.js';
import { chosenAnswer } from '../input/refusal.js';
import { isValidationPipe, type NestsPipe } from '../input/validation-pipes.js';
import { validatorEntry } from '../peers.cjs';
import type { Passage } from '../policy.js';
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
const watched = new WeakSet<NestsPipe>();

function watch(pipe: NestsPipe): void {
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
  if (!isPlain(data)) return data;
  const copy: Properties = {};
  for (const key of Object.keys(data)) setOwn(copy, key, copyOf(data[key]));
  return copy;
}

/** Where two refusals differ. The application's factory makes the same answer of the same errors. */
function compareRefusals(old: BrokenRules[] | undefined, error: DecodeError, { refuser }: Reading): Path[] {
  if (!old || !refuser) return [[]];
  if (refuser.isDetailedOutputDisabled) return [];
  const [before, after] = [placesOf(old), placesOf(validatorEntry?.toValidationErrors(error))];
  const [oldTexts, ourTexts] = [before.map(({ text }) => text), after.map(({ text }) => text)];
  const odd = [...before, ...after].filter(({ text }) => oldTexts.includes(text) !== ourTexts.includes(text));
  return odd.length || oldTexts.join() === ourTexts.join() ? odd.map(({ path }) => path) : [[]];
}

function compareInput(old: Outcome, ours: Outcome, reading: Reading): Finding[] {
  if ('value' in old) return 'value' in ours ? compare(old.value, ours.value, true) : faultsOf(ours.error);
  const errors = causes.get(Object(old.error));
  if ('value' in ours) {
    const paths = placesOf(errors).map(({ path }) => path);
    return (paths.length ? paths : [[]]).map((path) => ({ path, kind: 'accepted' }));
  }
  if (!(ours.error instanceof DecodeError))
    return ours.error instanceof DefinitionError ? faultsOf(ours.error) : [];
  if (chosenAnswer(ours.error)) return [];
  return compareRefusals(errors, ours.error, reading).map((path) => ({ path, kind: 'changed' }));
}

/** Takes a parameter through its pipes, and compares what its `ValidationPipe`s do with what tagwire would. */
export function rehearseInput(parameter: Parameter, reading: Reading, differences: Differences): Passage {
  const { pipes, name } = parameter;
  const className = (reading.type as Class).name;
  const [start, end] = [
    Math.max(0, pipes.findIndex(isValidationPipe)),
    pipes.findLastIndex(isValidationPipe) + 1,
  ];
  pipes.filter(isValidationPipe).forEach(watch);
  return async (given, through, exchange) => {
    const value = await through(pipes.slice(0, start), given);
    const copy = await outcomeOf(() => copyOf(value));
    const old = await outcomeOf(() => through(pipes.slice(start, end), value));
    // A subclass of the pipe may have thrown an exception of its own in place of the factory's.
    if ('error' in old && latest && !causes.has(Object(old.error))) causes.set(Object(old.error), latest);
    latest = undefined;
    await outcomeOf(async () => {
      if (!('value' in copy)) return;
      const ours = await outcomeOf(async () => {
        const made = await decodeParameter(copy.value, parameter, reading, exchange);
        for (const check of reading.checks) await decodeParameter(copy.value, parameter, check, exchange);
        return made;
      });
      for (const { path, kind } of compareInput(old, ours, reading)) {
        const isNamed =
          name === undefined || (kind === 'refused' && path[0] === name) || kind === 'definition';
        differences.report(exchange.route.name, className, 'input', {
          path: isNamed ? path : [name, ...path],
          kind,
        });
      }
    });
    if ('error' in old) throw old.error;
    return through(pipes.slice(end), old.value);
  };
}

/** Whether only a `ValidationPipe` stands before a parser such as `ParseIntPipe`, and converts the text for it. */
export function isConvertedForParser({ pipes, ownPipes }: Parameter): boolean {
  const others = pipes.filter((pipe) => !isParser(pipe) && !(pipe instanceof DefaultValuePipe));
  return ownPipes.some(isParser) && others.length > 0 && others.every(isValidationPipe);
}

/** Takes such a parameter through its pipes, and compares that with what the parser would make of the text. */
export function rehearseParser({ pipes, name, designType }: Parameter, differences: Differences): Passage {
  const parsers = pipes.filter((pipe) => !isValidationPipe(pipe));
  return async (value, through, { route }) => {
    const old = await outcomeOf(() => through(pipes, value));
    // A list of classes would have its rules run again, and is converted by the parser alone.
    const ours = typeof value === 'object' ? old : await outcomeOf(() => through(parsers, value));
    const isSame =
      'value' in old && 'value' in ours
        ? !compare(old.value, ours.value, true).length
        : 'error' in old && 'error' in ours;
    const kind = 'error' in old ? 'accepted' : 'error' in ours ? 'refused' : 'changed';
    if (!isSame)
      differences.report(route.name, Object(designType).name ?? 'Object', 'input', {
        path: name ? [name] : [],
        kind,
      });
    if ('error' in old) throw old.error;
    return old.value;
  };
}
