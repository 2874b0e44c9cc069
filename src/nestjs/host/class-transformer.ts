// class-transformer's walk is the only one that sees what a getter or a @Transform of an unmoved class gives. So it is
// taught to hand each instance of a moved class to tagwire, and to leave alone what tagwire has written.
import { RawJson, type Serializer, type WriteOptions } from '../../index.js';
import { classOf, isPlain } from '../../internal.js';
import { fieldsChosenBy } from '../input/validation-pipes.js';
import { isMoved } from '../moved.js';
import { transformerExecutor } from '../optional.cjs';
import { conceal } from '../output/conceal.js';
import { type NestsOptions, type Writing } from '../output/writing.js';
import { transformer } from '../peers.cjs';

/** A `toJSON`, a getter or a `@Transform` that tagwire runs may call class-transformer. It keeps its names and forms. */
export interface Concealing {
  readonly serializer: Serializer;
  readonly options: WriteOptions;
  hasConcealed?: boolean;
}

/** The writing of one answer. */
interface Answer {
  readonly writer: { readonly writing: Writing };
  usedOptions: NestsOptions | undefined;
  writeInstance(instance: object, nests: NestsOptions | undefined): unknown;
}

interface Executor {
  readonly transformationType: number;
  readonly options: NestsOptions;
  [CLIENT]?: Answer | Concealing;
  transform(source: unknown, value: unknown, ...others: unknown[]): unknown;
}

const CLIENT = Symbol('tagwire');
const PLAIN_TO_CLASS = 0;
const CLASS_TO_PLAIN = 1;

/** By its data, each instance that was written, if it can be written again. */
const written = new WeakMap<object, { instance: object | undefined; output: Answer }>();
let current: Answer | Concealing | undefined;
let isReached: boolean | undefined;

/** The instances that tagwire has read, while they pass other pipes. One of those may be a hand-written ValidationPipe. */
export const inPipes: WeakSet<object> = new WeakSet();

export function noteWritten(data: unknown, instance: object | undefined, output: Answer): void {
  if (typeof data === 'object' && data) written.set(data, { instance, output });
}

export const forgetWritten = (data: object): boolean => written.delete(data);
export const isWrittenData = (value: object): boolean => written.has(value);

/** Runs a step in which class-transformer works for an answer, or within tagwire's own writing. */
export function onBehalfOf<T>(client: Answer | Concealing, step: () => T): T {
  const outer = current;
  current = client;
  try {
    return step();
  } finally {
    current = outer;
  }
}

function choosesAlike(one: NestsOptions, other: NestsOptions): boolean {
  return (
    one.groups?.join() === other.groups?.join() &&
    one.version === other.version &&
    one.strategy === other.strategy &&
    one.excludePrefixes?.join() === other.excludePrefixes?.join() &&
    !one.excludeExtraneousValues === !other.excludeExtraneousValues &&
    !one.enableCircularCheck === !other.enableCircularCheck
  );
}

const isMovedInstance = (value: object): boolean => !isPlain(value) && isMoved(classOf(value));

/** What class-transformer is to give for a value, if that is tagwire's to say. */
function takenOver(
  { options, transformationType }: Executor,
  value: object,
  active: Answer | undefined,
): { data: unknown } | undefined {
  const known = written.get(value);
  if (transformationType !== CLASS_TO_PLAIN) {
    // Under `@SerializeOptions({ type })`, a result that is written already must not be made into that class.
    return known && active && !known.instance ? { data: value } : undefined;
  }
  // A subclass of the interceptor may choose its groups for each request.
  if (known && (!known.instance || choosesAlike(options, known.output.writer.writing.nests)))
    return { data: value };
  const instance = known?.instance ?? (active && isMovedInstance(value) && value);
  const output = active ?? known?.output;
  if (!instance || !output) return active && value instanceof RawJson ? { data: value } : undefined;
  return {
    data: output.writeInstance(
      instance,
      choosesAlike(options, output.writer.writing.nests) ? undefined : options,
    ),
  };
}

function concealedFor({ options, transformationType }: Executor, value: object, client: Concealing): unknown {
  if (transformationType !== CLASS_TO_PLAIN || !isMovedInstance(value)) return value;
  client.hasConcealed = true;
  return conceal(value, {
    serializer: client.serializer,
    options: { ...client.options, ...fieldsChosenBy(options), type: undefined },
  });
}

/** With options that choose fields, a pipe means to filter the instance, and still may. */
function wouldConvertAgain({ transformationType, options }: Executor, value: object, type: unknown): boolean {
  return (
    transformationType === PLAIN_TO_CLASS &&
    inPipes.has(value) &&
    type === classOf(value) &&
    choosesAlike(options, {})
  );
}

function teach(prototype: Executor): void {
  const { transform } = prototype;
  prototype.transform = function (source, value, ...others) {
    // It comes back to the content of a promise later.
    this[CLIENT] ??= current;
    const client = this[CLIENT];
    if (typeof value !== 'object' || !value) return transform.call(this, source, value, ...others);
    if (wouldConvertAgain(this, value, others[0])) return value;
    if (client && 'serializer' in client)
      return transform.call(this, source, concealedFor(this, value, client), ...others);
    // A later one is run by a @Transform.
    if (client && this.transformationType === CLASS_TO_PLAIN) client.usedOptions ??= this.options;
    const taken = takenOver(this, value, client);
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
