// A result for code that goes by properties, such as GraphQL's: the same classes, names and values, less what is hidden.
// Objects are copied only as they are asked for, so a cycle costs nothing.
import type { Class, Serializer, Shape, Type, WriteOptions } from '../../index.js';
import { classOf, isPlain, type Properties } from '../../internal.js';
import { isModel, unwrapped } from './classes.js';
import { blankCopyOf, copyWith, define, entriesOf, gettersOf, isContainer } from './copies.js';
import { mayHide } from './moved.js';
import { shapeOf } from './shapes.js';

type IsWanted = (type: Class) => boolean;

const concealed = new WeakSet<object>();

/** Whether a value leads to a wanted instance, or to a promise that may. */
function leadsTo(root: object, isWanted: IsWanted): boolean {
  const reached = new Set([root]);
  for (const value of reached) {
    if (concealed.has(value)) continue;
    if (!isPlain(value) && isWanted(classOf(value))) return true;
    for (const [, item] of entriesOf(value)) {
      if (item instanceof Promise) return true;
      if (isContainer(item)) reached.add(item);
    }
  }
  return false;
}

function defineLazily(copy: object, key: string, enumerable: boolean, make: () => unknown): void {
  const settle = (value: unknown): unknown => {
    Object.defineProperty(copy, key, { value, enumerable, writable: true, configurable: true });
    return value;
  };
  Object.defineProperty(copy, key, {
    enumerable,
    configurable: true,
    get: () => settle(make()),
    set: settle,
  });
}

/** The class that a type is, or is a list of. */
function classIn(given: Type | undefined): Class | undefined {
  const type = given && unwrapped(given);
  return Array.isArray(type) ? classIn(type[0]) : isModel(type) ? type : undefined;
}

class Concealer {
  constructor(
    private readonly serializer: Serializer,
    private readonly options: WriteOptions,
  ) {}

  /** With a `type`, only its fields are kept. */
  value(value: unknown, isWanted: IsWanted, type?: Class): unknown {
    if (value instanceof Promise) return value.then((later) => this.value(later, isWanted, type));
    if (isIterator(value)) return this.iterator(value, isWanted);
    if (!isContainer(value) || concealed.has(value)) return value;
    if (!type && !leadsTo(value, isWanted)) return value;
    if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
      return copyWith(
        value,
        entriesOf(value).map(([key, item]) => [key, this.value(item, isWanted, type)]),
      );
    }
    const own = classOf(value);
    const isHiding = !isPlain(value) && (isWanted(own) || (!!type && mayHide(own)));
    const classes = [...(isHiding ? [own] : []), ...(type && type !== own ? [type] : [])];
    const shapes = classes.map((each) =>
      shapeOf(this.serializer, each, { ...this.options, direction: 'output' }),
    );
    // A class that travels as one value has no fields to hide.
    if (shapes.includes(undefined)) return value;
    return this.object(value as Properties, shapes as Shape[], type, classes.length ? mayHide : isWanted);
  }

  private object(
    source: Properties,
    shapes: readonly Shape[],
    type: Class | undefined,
    isWanted: IsWanted,
  ): object {
    const isShown = (property: string): boolean =>
      shapes.every(
        (shape) =>
          shape.fields.some((field) => field.property === property) ||
          (!shape.properties.has(property) &&
            (!type || shape.type !== type || source instanceof type) &&
            (!!shape.othersKind || !Object.hasOwn(source, property))),
      );
    const copy = blankCopyOf(source);
    const own = Object.keys(source);
    const inherited = gettersOf(Object.getPrototypeOf(source)).filter((name) => !own.includes(name));
    const hiddenMethods = shapes
      .flatMap(({ properties }) => [...properties])
      .filter((name) => !own.includes(name) && !isShown(name));
    for (const name of [...own, ...inherited, ...hiddenMethods]) {
      const isOwn = own.includes(name);
      if (!isShown(name)) {
        if (name in copy)
          Object.defineProperty(copy, name, { value: undefined, writable: true, configurable: true });
      } else if (isOwn && typeof source[name] !== 'object') define(copy, name, source[name]);
      else defineLazily(copy, name, isOwn, () => this.value(source[name], isWanted));
    }
    concealed.add(copy);
    return copy;
  }

  /** The events of a subscription. */
  private iterator(events: AsyncIterable<unknown>, isWanted: IsWanted): object {
    const source = events[Symbol.asyncIterator]();
    const next = async (): Promise<IteratorResult<unknown>> => {
      const step = await source.next();
      return step.done ? step : { done: false, value: this.value(step.value, isWanted) };
    };
    const iterator = { next, return: source.return?.bind(source), throw: source.throw?.bind(source) };
    return Object.assign(iterator, { [Symbol.asyncIterator]: () => iterator });
  }
}

function isIterator(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && !!value && Symbol.asyncIterator in value && 'next' in value;
}

/** A value with nothing in it that the wanted classes hide, or the classes that their instances hold. */
export function conceal(
  value: unknown,
  serializer: Serializer,
  options: WriteOptions,
  isWanted: IsWanted = mayHide,
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  return new Concealer(serializer, options).value(value, isWanted, classIn(options.type));
}
