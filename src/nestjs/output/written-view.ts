// What an interceptor gets for an instance. It answers to the instance's class, properties and methods, as under stock
// Nest, but its own keys are those that tagwire writes, so that no copy of it holds more. Nothing is written until
// someone looks.
import { isDeepStrictEqual } from 'node:util';
import { type Class, RawJson } from '../../index.js';
import {
  type ClassModel,
  classOf,
  decoratedProperties,
  hasToJson,
  isPlain,
  type Properties,
  setOwn,
} from '../../internal.js';
import { isDeclared, isModel, memoized, transformedProperties } from '../classes.js';
import { kindsIn, modelIn, modelOf } from '../models.js';
import { cutsProperty, hidesProperty, withoutHidden, writtenProperties } from './rows.js';
import { classIn, sourceOf, View, viewOf } from './view.js';
import { holdsInstance, isContainer, isEntity, mapInstances, mapValues } from './walk.js';
import { type ValueOptions, viewer, type Writer } from './writer.js';

const DELETED = Symbol('deleted');

/** The promises that stand for written data. */
export const promisedData: WeakSet<object> = new WeakSet();

type FieldModel = ClassModel['fields'][number];

const fieldsByKey = memoized(
  ({ fields }: ClassModel) =>
    new Map(fields.filter(({ key }) => key.path.length === 1).map((field) => [field.key.path[0], field])),
);

const classesOf = memoized(({ type }: FieldModel) =>
  kindsIn(type.kind, false).flatMap((kind) => modelIn(kind)?.type ?? []),
);

const isConverted = (field: FieldModel | undefined): boolean =>
  !!(field?.steps.transform || field?.steps.convert);

/** A result whose instances are views. */
export function withViews(value: unknown, writer: Writer): unknown {
  const { only } = writer;
  return mapInstances(value, (instance) => {
    if (viewOf(instance)) return instance;
    if (instance instanceof Promise) return only ? instance : promiseOfData(writer.write(instance));
    const type = classOf(instance);
    const isOurs = only ? only(type) : isModel(type);
    if (!isOurs && !holdsInstance(instance, only ?? isModel)) return instance;
    // An entity's own `toJSON` would make plain objects of its relations.
    if (isOurs || isEntity(instance)) return new WrittenView(instance, writer).proxy;
    return new View(instance, writer, withViews).proxy;
  });
}

/** A promise that nobody need await. */
function promiseOfData(promise: Promise<unknown>): Promise<unknown> {
  promisedData.add(promise);
  promise.catch(() => {});
  return promise;
}

/** Written data, with a view wherever the value that it was written from has an instance. */
export function dataWithViews(source: unknown, data: unknown, writer: Writer, how?: ValueOptions): unknown {
  if (typeof source !== 'object' || !source || data instanceof RawJson) return data;
  if (typeof data !== 'object' || !data) {
    // A date or a decimal stays one, if it is written the same wherever it is copied to.
    const isSame = hasToJson(source) && source.toJSON() === data && writer.writeNow(source) === data;
    return isSame ? source : data;
  }
  if (Array.isArray(data)) {
    const items = Array.isArray(source) && source.length === data.length ? source : [];
    const each = how && { ...how, type: classIn(how.type) };
    return data.map((item, index) => dataWithViews(items[index], item, writer, each));
  }
  if ((!isPlain(source) && isModel(classOf(source))) || isEntity(source))
    return new WrittenView(source, writer, how, data as Properties).proxy;
  return mapValues(data, (item, key) => dataWithViews((source as Properties)[key], item, writer));
}

/** The properties that tagwire's own decorators hide. What only class-transformer hides is for it to leave out. */
export function hiddenByTagwire(type: Class, source: object, name: string, writer: Writer): boolean {
  if (typeof name !== 'string' || !isDeclared(type)) return false;
  const { serializer, options } = writer;
  const model = modelOf(serializer, type, { ...options, flags: undefined, direction: 'output' });
  if (!model || !hidesProperty(model, source, name)) return false;
  return decoratedProperties(type).includes(name) || !transformedProperties(type).includes(name);
}

export class WrittenView extends View {
  /** Its own keys and their values, once someone has looked. */
  private fields: Properties | undefined;
  /** The fields as they were, and the data that they came from, if the instance may have changed since. */
  private earlier: { fields: Properties; data: Properties | undefined } | undefined;
  /** What the union around it has added to its data. */
  private tags: Properties | undefined;
  private knownModel: ClassModel | undefined;

  constructor(
    source: object,
    writer: Writer,
    readonly how?: ValueOptions,
    private data?: Properties,
  ) {
    super(source, writer, withViews);
  }

  /** Whether it stands for the instance just as the writer would write it. */
  get isUntouched(): boolean {
    return !this.fields && !this.data && !this.earlier && !this.how && !this.writer.changes;
  }

  /** Whether the instance can be written at once. It may hold a promise, a cycle or a wrong value. */
  get isWritable(): boolean {
    return !!this.ownFields() && !!this.data;
  }

  /** A view of the same instance and of what was done to it, under other options. */
  under(how: ValueOptions): WrittenView {
    const view = new WrittenView(this.source, this.writer, { ...this.how, ...how });
    view.earlier = this.fields ? { fields: this.fields, data: this.data } : this.earlier;
    return view;
  }

  /** A view of the same data, for another answer. */
  copyFor(writer: Writer): WrittenView {
    const data = this.writer.writeNow(this.proxy, { pick: undefined }) as Properties;
    return new WrittenView(this.source, writer, this.how, data);
  }

  /** What is written, if no interceptor can have changed it. */
  dataIfUnchanged(): unknown {
    try {
      return !this.earlier && !this.writer.changes && this.writer.writeNow(this.source, this.how);
    } catch {
      return undefined;
    }
  }

  private get model(): ClassModel | undefined {
    this.knownModel ??= this.writer.modelOf(classIn(this.how?.type) ?? classOf(this.source));
    return this.knownModel;
  }

  private get changes(): Map<string, unknown> | undefined {
    return this.writer.changes?.get(this.source);
  }

  private fieldOf(name: string): FieldModel | undefined {
    return this.model?.fields.find(({ property }) => property === name);
  }

  /** The keys under which a property travels. */
  private keysOf(name: string): string[] {
    const field = this.fieldOf(name);
    const leaves =
      field?.place === 'embedded' ? field.embedded.leaves : field?.place === 'key' ? [field] : undefined;
    return leaves?.map(({ key }) => key.path[0] as string) ?? [name];
  }

  private ownFields(): Properties {
    if (this.fields) return this.fields;
    const { source, writer, how, model } = this;
    const changed = this.data ? undefined : this.writeChanged();
    try {
      this.data ??= { ...this.tags, ...(changed ?? (writer.writeNow(source, how) as Properties)) };
    } catch (error) {
      if (!model) throw error;
    }
    const fields = this.data ? { ...this.data } : this.writeEachField(model as ClassModel);
    for (const key in this.data) fields[key] = this.itemWithViews(key, fields[key]);
    this.fields = fields;
    for (const [name, value] of this.changes ?? []) {
      const isWritten =
        changed && value !== DELETED && Object.hasOwn(source, name) && isConverted(this.fieldOf(name));
      if (!isWritten) this.apply(fields, name, value);
    }
    return fields;
  }

  private itemWithViews(key: string, item: unknown): unknown {
    const { earlier, model } = this;
    if (earlier && key in earlier.fields && isDeepStrictEqual(item, earlier.data?.[key]))
      return earlier.fields[key];
    const field = model && fieldsByKey(model).get(key);
    if (isConverted(field) || (field?.isAccessor && typeof item !== 'object')) return item;
    const value = this.source[field?.property ?? key];
    if (typeof value !== 'object') return item;
    return dataWithViews(value, item, this.writer, this.howFor(field, value));
  }

  private get hasComputed(): boolean {
    return !!this.model?.fields.some((field) => field.isAccessor || isConverted(field));
  }

  /** Getters and conversions must see what an interceptor has done, so the instance has the changes while it is written. */
  private writeChanged(): Properties | undefined {
    const { source, changes } = this;
    if (!changes || !this.hasComputed) return undefined;
    const held = [...changes].filter(([name]) => Object.getOwnPropertyDescriptor(source, name)?.writable);
    const before = held.map(([name]) => [name, source[name]] as const);
    try {
      for (const [name, value] of held) source[name] = value === DELETED ? undefined : sourceOf(value);
      return this.writer.writeNow(source, { ...this.how, partial: true }) as Properties;
    } catch {
      // What was set may be of another type than the property's.
      return undefined;
    } finally {
      for (const [name, value] of before) source[name] = value;
    }
  }

  /** Has the instance written again, when next someone looks. */
  private invalidate(): void {
    const { source, model, data = {} } = this;
    const own = Object.keys(source).map((name) => model?.layout.keyFor(name));
    const tags = Object.entries(data).filter(
      ([key]) => model && !model.keys.has(key) && !model.restField && !own.includes(key),
    );
    if (!isEntity(source)) this.tags ??= Object.fromEntries(tags);
    if (this.fields) this.earlier = { fields: this.fields, data: this.data };
    [this.fields, this.data] = [undefined, undefined];
  }

  /** An instance of another class than the field's is cut down to that, also when it is written again. */
  private howFor(field: FieldModel | undefined, value: unknown): ValueOptions | undefined {
    const [type, other] = field ? classesOf(field) : [];
    const isOwn =
      !type || other || (Array.isArray(value) ? value : [value]).every((each) => each instanceof type);
    return this.how || !isOwn ? { ...this.how, type: isOwn ? undefined : type, pick: undefined } : undefined;
  }

  /** Each field by itself. An interceptor may well leave out the one that cannot be written. */
  private writeEachField({ leaves, properties, othersKind, layout }: ClassModel): Properties {
    const { source, writer } = this;
    const fields: Properties = {};
    for (const field of leaves) {
      const [key = ''] = field.key.path;
      const how = { ...this.how, pick: [key] };
      const value = source[field.property];
      try {
        const item = (writer.writeNow(source, how) as Properties)[key];
        if (item !== undefined) setOwn(fields, key, dataWithViews(value, item, writer));
      } catch {
        const isHeld =
          isContainer(value) &&
          !this.howFor(field, value)?.type &&
          !isConverted(field) &&
          [value].flat().every((each) => isModel(classOf(Object(each))));
        const later = (): unknown =>
          promiseOfData(writer.write(source, how).then((data) => (data as Properties)[key]));
        setOwn(fields, key, isHeld ? withViews(value, writer) : later());
      }
    }
    for (const name of othersKind ? super.keys() : [])
      if (!properties.has(name) && !this.isCut(name)) setOwn(fields, layout.keyFor(name), super.read(name));
    return fields;
  }

  private apply(fields: Properties, name: string, value: unknown): void {
    const keys = this.keysOf(name);
    const { model } = this;
    // Setting a property shows neither a hidden one, nor one that an exclusive option leaves out.
    const isLeftOut = model?.properties.has(name) ? !writtenProperties(model).has(name) : !!this.how?.flags;
    const isGone = value === DELETED || value === undefined;
    if (isGone || keys.length > 1) for (const key of keys) delete fields[key];
    if (isGone || (isLeftOut && !(name in fields))) return;
    setOwn(fields, keys.length > 1 ? name : (keys[0] as string), value);
  }

  private change(name: string | symbol, value: unknown): true {
    if (typeof name !== 'string') return true;
    this.writer.changes ??= new Map();
    this.writer.changes.set(this.source, (this.changes ?? new Map()).set(name, value));
    if (this.hasComputed) this.invalidate();
    else if (this.fields) this.apply(this.fields, name, value);
    return true;
  }

  private isCut(name: string): boolean {
    const type = classIn(this.how?.type);
    return !!type && cutsProperty(this.model as ClassModel, this.source, name);
  }

  protected override hides(name: string): boolean {
    if (viewer.current === 'properties' && Object.hasOwn(this.source, name) && this.isCut(name)) return true;
    if (this.changes?.get(name) === DELETED) return true;
    return hiddenByTagwire(classOf(this.source), this.source, name, this.writer);
  }

  protected override keys(): string[] {
    if (viewer.current !== 'properties') return Object.keys(this.ownFields());
    const names = new Set([...super.keys(), ...(this.changes?.keys() ?? [])]);
    return [...names].filter((name) => !this.hides(name));
  }

  protected override hasKey(name: string): boolean {
    if (viewer.current !== 'properties') return this.mayBeKey(name) && Object.hasOwn(this.ownFields(), name);
    return super.hasKey(name) || (!!this.changes?.has(name) && !this.hides(name));
  }

  /** Nest and envelopes ask for such names as `then` and `meta`, which must not start the writing. */
  private mayBeKey(name: string): boolean {
    if (this.fields || this.data || this.changes) return true;
    const { model, source } = this;
    if (!model) return name in source && typeof source[name] !== 'function';
    const isField = model.keys.has(name) || writtenProperties(model).has(name);
    return isField || !!model.restField || Object.hasOwn(source, name);
  }

  protected override valueAt(name: string): unknown {
    // An ORM keeps the columns in a row of its own.
    const { source, writer } = this;
    return isEntity(source) ? withoutHidden(source[name], [classOf(source)], writer) : source[name];
  }

  /** What it stands for now. `visit` gets the data that may hold other views. */
  toData(visit = (fields: Properties): unknown => fields): unknown {
    return this.data && !this.fields && !this.writer.changes ? this.data : visit({ ...this.ownFields() });
  }

  protected override read(name: string): unknown {
    if (typeof name !== 'string') return super.read(name);
    const byProperties = viewer.current === 'properties';
    if (name === 'toJSON' && !byProperties)
      return () => (viewer.current && this.isUntouched ? this.source : this.toData());
    const fields = byProperties ? this.fields : this.mayBeKey(name) ? this.ownFields() : undefined;
    if (!byProperties && fields && Object.hasOwn(fields, name)) return fields[name];
    if (this.changes?.has(name) && !this.hides(name)) return this.changes.get(name);
    const [key = name, other] = fields ? this.keysOf(name) : [];
    const field = this.fieldOf(name);
    const value = fields && field?.key.path.length === 1 && !other ? fields[key] : undefined;
    // class-transformer runs the conversions itself, but must see what was done to the objects that it holds.
    const isAsHeld = typeof value === 'object' && !(value instanceof Promise) && !isConverted(field);
    return value !== undefined && (!byProperties || (isAsHeld && isContainer(this.source[name])))
      ? value
      : super.read(name);
  }

  protected override call(method: (...given: unknown[]) => unknown, given: unknown[]): unknown {
    // The method may change the instance.
    this.invalidate();
    return super.call(method, given);
  }

  override set(_target: object, name: string | symbol, value: unknown): boolean {
    return this.change(name, value);
  }

  override defineProperty(_target: object, name: string | symbol, { value }: PropertyDescriptor): boolean {
    return this.change(name, value);
  }

  override deleteProperty(_target: object, name: string | symbol): boolean {
    return this.change(name, DELETED);
  }

  /** To the serializer it is a plain object with a `toJSON`. */
  override getPrototypeOf(): object | null {
    return viewer.current === 'serializer' ? Object.prototype : super.getPrototypeOf();
  }
}

/** Plain data for a value that holds views. One that cannot be written at once stays a view, until the answer is sent. */
export function toPlain(value: unknown): unknown {
  return mapInstances(value, (instance, visit) => {
    const view = viewOf(instance);
    return view instanceof WrittenView && view.isWritable ? visit({ ...instance }) : instance;
  });
}
