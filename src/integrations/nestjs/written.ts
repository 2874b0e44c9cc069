// class-transformer's walk is the only one that sees what a getter or a @Transform of an unmoved class gives. So it is
// taught to hand each instance of a moved class to tagwire, and to leave alone what tagwire has written.
import { classOf, isPlain } from '../../internal.js';
import { isMoved } from './moved.js';
import { fieldsChosenBy } from './old-pipes.js';
import { transformerExecutor } from './optional.cjs';
import type { Output } from './output.js';
import { transformer } from './peers.cjs';
import { type NestsOptions } from './writing.js';

interface Executor {
  readonly transformationType: number;
  readonly options: NestsOptions;
  [OUTPUT]?: Output;
  transform(source: unknown, value: unknown, ...others: unknown[]): unknown;
}

const OUTPUT = Symbol('tagwire');
const CLASS_TO_PLAIN = 1;

/** By its data, each instance that was written, if it can be written again. */
const written = new WeakMap<object, { instance: object | undefined; output: Output }>();
let current: Output | undefined;
let isReached: boolean | undefined;

export function noteWritten(data: unknown, instance: object | undefined, output: Output): void {
  if (typeof data === 'object' && data) written.set(data, { instance, output });
}

export const forgetWritten = (data: object): boolean => written.delete(data);
export const isWrittenData = (value: object): boolean => written.has(value);

/** Runs a step in which class-transformer works for this answer, or for none. */
export function onBehalfOf<T>(output: Output | undefined, step: () => T): T {
  const outer = current;
  current = output;
  try {
    return step();
  } finally {
    current = outer;
  }
}

function choosesAlike(one: NestsOptions, other: NestsOptions): boolean {
  return JSON.stringify(fieldsChosenBy(one)) === JSON.stringify(fieldsChosenBy(other));
}

/** What class-transformer is to give for a value, if that is tagwire's to say. */
function takenOver(executor: Executor, value: object): { data: unknown } | undefined {
  const { options, transformationType, [OUTPUT]: active } = executor;
  const known = written.get(value);
  if (transformationType !== CLASS_TO_PLAIN) {
    // Under `@SerializeOptions({ type })`, a result that is written already must not be made into that class.
    return known && active && !known.instance ? { data: value } : undefined;
  }
  // A subclass of the interceptor may choose its groups for each request.
  if (known && (!known.instance || choosesAlike(options, known.output.writer.writing.nests)))
    return { data: value };
  const instance = known?.instance ?? (active && !isPlain(value) && isMoved(classOf(value)) && value);
  const output = active ?? known?.output;
  return instance && output ? { data: output.writeInstance(instance, options) } : undefined;
}

function teach(prototype: Executor): void {
  const { transform } = prototype;
  prototype.transform = function (source, value, ...others) {
    // It comes back to the content of a promise later.
    if (current && !this[OUTPUT]) {
      this[OUTPUT] = current;
      // A later one is run by a @Transform.
      if (this.transformationType === CLASS_TO_PLAIN) current.usedOptions ??= this.options;
    }
    const taken = typeof value === 'object' && value ? takenOver(this, value) : undefined;
    return taken ? taken.data : transform.call(this, source, value, ...others);
  };
}

/** Teaches class-transformer, and tells whether that has worked. A bundler may have given it a second copy. */
export function reachesTransformer(): boolean {
  if (isReached !== undefined) return isReached;
  const executor = transformerExecutor();
  if (executor) teach(executor.prototype as Executor);
  const probe = {};
  noteWritten(probe, undefined, undefined as never);
  isReached = transformer?.instanceToPlain(probe) === probe;
  return isReached;
}
