// A result for code that goes by properties, such as GraphQL's: the same classes, names and values, less what is hidden.
// Objects are copied only as they are asked for, so a cycle costs nothing.
import type { Class, Serializer, Type, WriteOptions } from '../../index.js';
import { classOf, isCollection, isPlain, type Properties, unwrap } from '../../internal.js';
import { isModel } from '../classes.js';
import { type Model, type ModelField, modelOf, shapeOf, type Usage } from '../models.js';
import { mayHide } from '../moved.js';
import { blankCopyOf, copyWith, entriesOf, gettersOf, isContainer } from './copies.js';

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
  const type = given && unwrap(given);
  return Array.isArray(type) ? classIn(type[0]) : isModel(type) ? type : undefined;
}

/** A getter with no decorator is no field, and stays for whoever asks for it by name. */
function shows({ type, fields, properties, othersKind }: Model, source: object, name: string): boolean {
  if (fields.some(({ property }) => property === name)) return true;
  return !properties.has(name) && source instanceof type && (!!othersKind || !Object.hasOwn(source, name));
}

export interface Concealment {
  readonly serializer: Serializer;
  readonly options: WriteOptions;
  /** Whether `@Transform` and `@Convert` run, as they must where nothing else will write the value. */
  readonly runsSteps?: boolean;
}

class Concealer {
  private readonly usage: Usage;

  constructor(private readonly concealment: Concealment) {
    this.usage = { ...concealment.options, direction: 'output' };
  }

  /** With a `type`, only its fields are kept. */
  value(value: unknown, isWanted: IsWanted, type?: Class): unknown {
    if (value instanceof Promise) return value.then((later) => this.value(later, isWanted, type));
    if (isIterator(value)) return this.iterator(value, isWanted);
    if (!isContainer(value) || concealed.has(value) || !(type || leadsTo(value, isWanted))) return value;
    if (isCollection(value)) {
      return copyWith(
        value,
        entriesOf(value).map(([key, item]) => [key, this.value(item, isWanted, type)]),
      );
    }
    const { serializer } = this.concealment;
    const own = classOf(value);
    const isHiding = !isPlain(value) && (type ? mayHide(own) : isWanted(own));
    const isCut = type && type !== own && shapeOf(serializer, type, this.usage);
    const models = [...(isHiding ? [own] : []), ...(isCut ? [type] : [])].map((each) =>
      modelOf(serializer, each, this.usage),
    );
    // A class that travels as one value has no fields to hide.
    if (models.includes(undefined)) return value;
    return this.object(value as Properties, models as Model[], models.length ? mayHide : isWanted);
  }

  private object(source: Properties, models: readonly Model[], isWanted: IsWanted): object {
    const copy = blankCopyOf(source);
    const own = Object.keys(source);
    const declared = models.flatMap(({ properties }) => [...properties]).filter((name) => name in source);
    for (const name of new Set([...own, ...gettersOf(Object.getPrototypeOf(source)), ...declared])) {
      const field = models.at(-1)?.fields.find(({ property }) => property === name);
      const isOwn = own.includes(name);
      if (!models.every((model) => shows(model, source, name))) {
        if (name in copy)
          Object.defineProperty(copy, name, { value: undefined, writable: true, configurable: true });
      } else
        defineLazily(copy, name, isOwn, () => this.value(this.afterSteps(source, name, field), isWanted));
    }
    concealed.add(copy);
    return copy;
  }

  private afterSteps(owner: Properties, name: string, field: ModelField | undefined): unknown {
    const { runsSteps, options } = this.concealment;
    if (!field || !runsSteps) return owner[name];
    const { transform, convert, profiles } = field.steps;
    const info = { owner, context: options.context, profile: profiles.at(-1) ?? 'default', profiles };
    const value = transform ? transform(owner[name], info) : owner[name];
    return convert?.encode && value !== undefined && value !== null ? convert.encode(value, info) : value;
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
export function conceal(value: unknown, concealment: Concealment, isWanted: IsWanted = mayHide): unknown {
  if (typeof value !== 'object' || value === null) return value;
  return new Concealer(concealment).value(value, isWanted, classIn(concealment.options.type));
}
