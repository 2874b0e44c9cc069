// class-transformer knows nothing of tagwire's decorators, and an application calls it from interceptors, services and
// `toJSON` methods. So its walk hands tagwire each instance whose fields tagwire declares, and sees through views.
import { type Class, DefinitionError, RawJson } from '../../index.js';
import { classOf, decoratedProperties, isPlain, type Properties } from '../../internal.js';
import { isDeclared, isModel } from '../classes.js';
import { fieldsChosenBy } from '../input/validation-pipes.js';
import { heldByKey, withHiddenKeys } from '../output/rows.js';
import { FieldView, viewOf } from '../output/view.js';
import { transformerCall, viewer, Writer } from '../output/writer.js';
import type { NestOptions } from '../output/writing.js';
import { hiddenByTagwire, toPlain, WrittenView } from '../output/written-view.js';
import { transformer, transformerEntry } from '../peers.cjs';
import { policyOfProcess } from '../policy.js';

interface Executor {
  readonly transformationType: number;
  readonly options: NestOptions;
  [CALL]?: typeof transformerCall.current;
  /** The classes that tagwire's decorators give to the values which it is about to meet. */
  [TYPES]?: Map<unknown, Class>;
  transform(source: unknown, value: unknown, type?: unknown, ...others: unknown[]): unknown;
  getKeys(type: unknown, value: object, isMap?: boolean): string[];
}

const CALL = Symbol('tagwire');
const TYPES = Symbol('types');
const PLAIN_TO_CLASS = 0;
const CLASS_TO_PLAIN = 1;

/** The instances that tagwire has read, while they pass other pipes. One of those may be a hand-written ValidationPipe. */
export const inPipes: WeakSet<object> = new WeakSet();

function writerOf(executor: Executor, value: object): Writer {
  const known = viewOf(value)?.writer ?? executor[CALL]?.writer;
  return known ?? policyOfProcess('class-transformer', "call the injected serializer's toJSON").writerFor();
}

/** With options that choose fields, a pipe means to filter the instance, and still may. */
function wouldConvertAgain({ transformationType, options }: Executor, value: object, type: unknown): boolean {
  if (transformationType !== PLAIN_TO_CLASS || !inPipes.has(value) || type !== classOf(value)) return false;
  const { groups, version, flags } = fieldsChosenBy(options);
  return !groups && version === undefined && !flags && !options.excludePrefixes;
}

/** Whether tagwire writes a value. Under `@Type` of another class, that class says what is left of it. */
function isOursToWrite(executor: Executor, value: object, declared: unknown): boolean {
  const view = viewOf(value);
  const how = view instanceof WrittenView ? view.how : undefined;
  if (view instanceof FieldView || how?.type || how?.pick || how?.excludePrefixes?.length) return true;
  const source = view?.source ?? value;
  if (isPlain(source) || (typeof declared === 'function' && !(value instanceof declared))) return false;
  const type = classOf(source);
  return (
    isDeclared(type) || !!executor[CALL]?.takes?.(type) || (view instanceof WrittenView && !isModel(type))
  );
}

function written(executor: Executor, value: object): unknown {
  const caller = executor[CALL];
  const view = viewOf(value);
  const writer = writerOf(executor, value);
  const { excludePrefixes } = executor.options;
  const how = { ...fieldsChosenBy(executor.options), ...(excludePrefixes && { excludePrefixes }) };
  if (caller) caller.hasWritten = true;
  if (view instanceof FieldView)
    return new FieldView(view.source, new Writer(writer.serializer, { ...writer.options, ...how }), view.how)
      .proxy;
  const own =
    view instanceof WrittenView ? view.under(how) : new WrittenView(view?.source ?? value, writer, how);
  // Outside an answer nothing would write it later, so its fault is thrown now.
  if (!view && !caller && !own.isWritable) writer.writeNow(value, how);
  return (caller?.isLast && own.dataIfUnchanged()) || viewer.during(undefined, () => toPlain(own.proxy));
}

/** `@Field(Item)` counts as `@Type(() => Item)`. */
function noteTypes(executor: Executor, type: Class, value: Properties, writer: Writer): void {
  const model = writer.modelOf(type);
  for (const property of model ? decoratedProperties(type) : []) {
    const { types = [], isRecord } = (model && heldByKey(model).get(property)) ?? {};
    const [held, other] = new Set(types.filter(isModel));
    executor[TYPES] ??= new Map();
    if (held && !other && !isRecord) executor[TYPES].set(value[property], held);
  }
}

/** What tagwire hides is left out of a plain object, and what it declares counts as exposed. */
function keysFor(executor: Executor, type: Class, value: object, keys: string[]): string[] {
  const { options, transformationType } = executor;
  const writer = writerOf(executor, value);
  const isShown = (name: string): boolean => !hiddenByTagwire(type, value, name, writer);
  if (transformationType === CLASS_TO_PLAIN) return keys.filter(isShown);
  noteTypes(executor, type, value as Properties, writer);
  const storage = transformerEntry?.liveStorage();
  const isExclusive =
    options.excludeExtraneousValues || [options.strategy, storage?.getStrategy(type)].includes('excludeAll');
  if (!isExclusive || transformationType !== PLAIN_TO_CLASS) return keys;
  const isUnmarked = (name: string): boolean =>
    !storage?.findExposeMetadata(type, name) && !storage?.findExcludeMetadata(type, name);
  const declared = decoratedProperties(type).filter(
    (name) => name in value && isUnmarked(name) && isShown(name),
  );
  return [...new Set([...keys, ...declared])];
}

/** Each build of class-transformer has a class of its own, and none exports it. Its constructor assigns this property. */
function findExecutor(): Executor | undefined {
  let prototype: Executor | undefined;
  const name = 'recursionStack';
  function set(this: object, value: unknown): void {
    prototype = Object.getPrototypeOf(this);
    Object.defineProperty(this, name, { value });
  }
  Reflect.defineProperty(Object.prototype, name, { set, configurable: true });
  try {
    transformer?.instanceToPlain({});
  } finally {
    delete (Object.prototype as Properties)[name];
  }
  return prototype;
}

export function patchClassTransformer(): void {
  if (!transformer) return;
  const executor = findExecutor();
  if (!executor?.transform || !executor.getKeys)
    throw new DefinitionError(
      'tagwire does not work with this version of class-transformer, which would send hidden fields; install 0.5',
    );
  const { transform, getKeys } = executor;

  executor.transform = function (source, value, given, ...others) {
    // It comes back to the content of a promise later.
    this[CALL] ??= transformerCall.current;
    // A later call is run by a @Transform.
    if (this[CALL]) this[CALL].options ??= this.options;
    if (typeof value !== 'object' || !value) return transform.call(this, source, value, given, ...others);
    const type = given ?? this[TYPES]?.get(value);
    if (wouldConvertAgain(this, value, type)) return value;
    if (this.transformationType === CLASS_TO_PLAIN) {
      if (value instanceof RawJson) return value;
      if (viewer.during(undefined, () => isOursToWrite(this, value, type))) return written(this, value);
    }
    const whole = this.transformationType === PLAIN_TO_CLASS ? withHiddenKeys(value, type) : value;
    const walk = (): unknown => transform.call(this, source, whole, type, ...others);
    if (viewOf(value)) return viewer.during('properties', walk);
    if (this.transformationType !== CLASS_TO_PLAIN || isPlain(value) || !isDeclared(classOf(value)))
      return walk();
    return this.transform(source, new WrittenView(value, writerOf(this, value)).proxy, type, ...others);
  };

  executor.getKeys = function (type, value, isMap) {
    const keys = getKeys.call(this, type, value, isMap);
    const isOurs = !isMap && typeof type === 'function' && isDeclared(type as Class);
    return isOurs ? keysFor(this, type as Class, value, keys) : keys;
  };
}
