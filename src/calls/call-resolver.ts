import { type Run } from '../core/issues/run.js';
import { extensions, type FlatWriter, type Shortcuts } from '../core/resolve/extensions.js';
import { Resolver } from '../core/resolve/resolver.js';
import { type Kind } from '../types/kind.js';
import { type Type } from '../types/type.js';

interface Reader {
  readonly kind: Kind;
  readonly shortcuts: Shortcuts | undefined;
}

/** A resolver, with what makes its calls cheap. */
export class CallResolver extends Resolver {
  /** The state that the last call has left for the next, since a small call costs less than a new one. */
  idleRun: Run | undefined = undefined;
  /** By the class that a call names, or else by the kind of its type. */
  readonly #readers = new WeakMap<object, Reader>();
  #lastType: Type | undefined;
  #lastReader: Reader | undefined;
  /** By the class of a value, or by the kind of the call's type if it has one. */
  readonly #writers = new WeakMap<object, FlatWriter>();
  #lastKey: unknown;
  #lastWritten: Type | undefined;
  #lastWriter: FlatWriter | undefined;

  readerOf(type: Type): Reader {
    if (type === this.#lastType && this.#lastReader !== undefined) return this.#lastReader;
    const key = typeof type === 'function' ? type : this.root(type);
    this.#lastReader = this.#readers.get(key) ?? this.#addReader(key, this.root(type));
    this.#lastType = type;
    return this.#lastReader;
  }

  #addReader(key: object, kind: Kind): Reader {
    const { compile, limits } = this.configuration;
    const jit = compile && this.options.medium === 'json' ? extensions.jit : undefined;
    const reader = { kind, shortcuts: jit?.shortcuts(kind, limits, this.textOptions(kind)) };
    this.#readers.set(key, reader);
    return reader;
  }

  kindToWrite(value: unknown, type: Type | undefined): Kind {
    return type === undefined ? this.untyped.rootKindOf(value) : this.root(type);
  }

  flatWriter(value: unknown, type: Type | undefined): FlatWriter | undefined {
    if (type !== undefined && type === this.#lastWritten) return this.#lastWriter;
    const key = type === undefined ? (value as object | undefined)?.constructor : this.root(type);
    if (key === this.#lastKey) return this.#lastWriter;
    this.#lastWriter = this.#writers.get(key as object) ?? this.#addWriter(key, value, type);
    this.#lastKey = key;
    this.#lastWritten = type;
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
