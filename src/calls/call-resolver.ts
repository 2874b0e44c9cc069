import { type Run } from '../core/issues/run.js';
import { extensions, type FlatWriter } from '../core/resolve/extensions.js';
import { Resolver } from '../core/resolve/resolver.js';
import { type Kind } from '../types/kind.js';
import { type Type } from '../types/type.js';

/** A resolver, with what makes its calls cheap. */
export class CallResolver extends Resolver {
  /** The state that the last call has left for the next, since a small call costs less than a new one. */
  idleRun: Run | undefined = undefined;
  /** By the kind of a call's type, or else by the class of its value. */
  readonly #writers = new WeakMap<object, FlatWriter>();
  #lastKey: unknown;
  #lastWriter: FlatWriter | undefined;

  kindToWrite(value: unknown, type: Type | undefined): Kind {
    return type === undefined ? this.untyped.rootKindOf(value) : this.root(type);
  }

  flatWriter(value: unknown, type: Type | undefined): FlatWriter | undefined {
    const key = type === undefined ? (value as object | undefined)?.constructor : this.root(type);
    if (key === this.#lastKey) return this.#lastWriter;
    this.#lastWriter = this.#writers.get(key as object) ?? this.#addWriter(key, value, type);
    this.#lastKey = key;
    return this.#lastWriter;
  }

  #addWriter(key: unknown, value: unknown, type: Type | undefined): FlatWriter | undefined {
    const { compile, limits } = this.configuration;
    if (!compile || (type === undefined && typeof key !== 'function')) return undefined;
    const writer = extensions.jit?.flatWriter(this.kindToWrite(value, type), limits);
    if (writer) this.#writers.set(key as object, writer);
    return writer;
  }
}
