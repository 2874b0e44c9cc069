// A view stands for an instance, to code that must not see what its class hides. It has the instance's class, and its
// getters and methods run on the instance itself, which has the private fields.
import type { Class } from '../../index.js';
import { type ClassModel, classOf, hasToJson, isPlain, type Properties, unwrap } from '../../internal.js';
import { isModel, mayHide } from '../classes.js';
import { cutsProperty, hidesKey, hidesProperty, inProperty, withoutHidden } from './rows.js';
import { isContainer, isEntity, mapInstances, VIEW } from './walk.js';
import type { Writer } from './writer.js';

/** `util.inspect` looks past a proxy's traps. The instance would show it everything, and bind it if it were frozen. */
const TARGET = {
  [Symbol.for('nodejs.util.inspect.custom')](this: object): object {
    return { ...this };
  },
};

export const viewOf = (value: unknown): View | undefined => (value as { [VIEW]?: View } | undefined)?.[VIEW];

/** The instance that a view stands for, and any other value as it is. */
export const sourceOf = (value: unknown): unknown => viewOf(value)?.source ?? value;

/** The class that a type is, or is a list of. */
export function classIn(given: unknown): Class | undefined {
  const type = given && unwrap(given as Class);
  return Array.isArray(type) ? classIn(type[0]) : isModel(type) ? type : undefined;
}

/** By itself it hides nothing, and hands each value that it holds to `show`. */
export class View implements ProxyHandler<object> {
  readonly proxy: Properties = new Proxy(TARGET, this) as Properties;
  readonly source: Properties;
  /** An array that was copied on the way to a view must stay the same array. */
  private shown: Map<unknown, unknown> | undefined;

  constructor(
    source: object,
    readonly writer: Writer,
    protected readonly show: (value: unknown, writer: Writer) => unknown,
  ) {
    this.source = source as Properties;
  }

  protected hides(_name: string): boolean {
    return false;
  }

  protected keys(): string[] {
    return Object.keys(this.source).filter((key) => !this.hides(key));
  }

  protected hasKey(name: string): boolean {
    return Object.prototype.propertyIsEnumerable.call(this.source, name) && !this.hides(name);
  }

  protected valueAt(name: string): unknown {
    return this.source[name];
  }

  protected read(name: string): unknown {
    if (!(name in this.source) || this.hides(name) || (name === 'toJSON' && !hasToJson(this.source)))
      return undefined;
    const value = this.valueAt(name);
    if (typeof value === 'function' && value !== Reflect.get(Object.prototype, name))
      return new Proxy(value, { apply: (_method, _this, given) => this.call(value as never, given) });
    if (typeof value !== 'object' || !value) return value;
    this.shown ??= new Map();
    return this.shown.get(value) ?? this.shown.set(value, this.show(value, this.writer)).get(value);
  }

  /** A method such as `toObject()` may give the instance's properties as a row. */
  protected call(method: (...given: unknown[]) => unknown, given: unknown[]): unknown {
    const result = method.apply(this.source, given.map(sourceOf));
    const type = classOf(this.source);
    return this.show(withoutHidden(result, this.writer.takes(type) ? [type] : [], this.writer), this.writer);
  }

  get(_target: object, name: string | symbol): unknown {
    if (name === VIEW) return this;
    return name === 'constructor' ? this.getPrototypeOf()?.constructor : this.read(name as string);
  }

  set(_target: object, name: string | symbol, value: unknown): boolean {
    return Reflect.set(this.source, name, sourceOf(value));
  }

  defineProperty(_target: object, name: string | symbol, descriptor: PropertyDescriptor): boolean {
    return Reflect.defineProperty(this.source, name, descriptor);
  }

  deleteProperty(_target: object, name: string | symbol): boolean {
    return Reflect.deleteProperty(this.source, name);
  }

  has(_target: object, name: string | symbol): boolean {
    return this.hasKey(name as string) || (name in this.source && this.read(name as string) !== undefined);
  }

  ownKeys(): string[] {
    return this.keys();
  }

  getOwnPropertyDescriptor(_target: object, name: string | symbol): PropertyDescriptor | undefined {
    if (!this.hasKey(name as string)) return undefined;
    return { value: this.read(name as string), enumerable: true, configurable: true, writable: true };
  }

  getPrototypeOf(): object | null {
    return Object.getPrototypeOf(this.source);
  }

  preventExtensions(): boolean {
    return false;
  }
}

export interface FieldViewOptions {
  /** A class to which the instance is cut down. */
  readonly cut?: Class;
  /** A class whose hidden fields it loses, as a row would. */
  readonly row?: Class;
  /** Whether `@Transform` and `@Convert` are left to whatever writes the value later. */
  readonly skipsSteps?: boolean;
}

/** For code that goes by properties, such as GraphQL's and gRPC's: the same names and values, less what is hidden. */
export class FieldView extends View {
  private readonly models: ClassModel[];

  constructor(
    source: object,
    writer: Writer,
    readonly how: FieldViewOptions,
  ) {
    super(source, writer, (value) => withFieldViews(value, writer, { skipsSteps: how.skipsSteps }));
    const own = classOf(source);
    const types = [...(mayHide(own) ? [own] : []), ...(how.cut && how.cut !== own ? [how.cut] : [])];
    this.models = types.flatMap((type) => writer.modelOf(type) ?? []);
  }

  protected override hides(name: string): boolean {
    const { source, models, how } = this;
    if (typeof name !== 'string') return false;
    const row = how.row && this.writer.modelOf(how.row);
    const hides = (model: ClassModel): boolean =>
      hidesProperty(model, source, name) || cutsProperty(model, source, name);
    return models.some(hides) || (!!row && hidesKey(row, name));
  }

  protected override valueAt(name: string): unknown {
    const { source: owner, writer } = this;
    const model = this.models.at(-1);
    const field = model?.fields.find(({ property }) => property === name);
    if (!model || !field) return owner[name];
    const { transform, convert, profiles } = field.steps;
    const info = { owner, context: writer.options.context, profile: profiles.at(-1) ?? 'default', profiles };
    const value = inProperty(owner[name], model, name, writer);
    if (this.how.skipsSteps) return value;
    const changed = transform ? transform(value, info) : value;
    return convert?.encode && changed !== undefined && changed !== null
      ? convert.encode(changed, info)
      : changed;
  }
}

/** A value whose instances are views. What they give gets views in turn, be it by a getter, a promise or an iterator. */
export function withFieldViews(value: unknown, writer: Writer, how: FieldViewOptions = {}): unknown {
  if (value instanceof Promise) return value.then((later) => withFieldViews(later, writer, how));
  if (how.cut && Array.isArray(value)) return value.map((item) => withFieldViews(item, writer, how));
  const isRow =
    isContainer(value) && !viewOf(value) && !(Symbol.iterator in value || Symbol.asyncIterator in value);
  if (how.cut && isRow) return new FieldView(value, writer, how).proxy;
  const inner = { skipsSteps: how.skipsSteps };
  return mapInstances(value, (instance) => {
    if (viewOf(instance)) return instance;
    if (instance instanceof Promise) return withFieldViews(instance, writer, inner);
    const type = classOf(instance);
    // A scalar such as a decimal has no fields to hide.
    const isScalar =
      !isPlain(instance) && !isModel(type) && !isEntity(instance) && !(Symbol.iterator in instance);
    if (isScalar) return instance;
    if (writer.takes(type)) return new FieldView(instance, writer, inner).proxy;
    return new View(instance, writer, (held) => withFieldViews(held, writer, inner)).proxy;
  });
}
