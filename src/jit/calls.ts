// The generated functions that a call tries before it starts a run, found by its type or by its value's class.

import { type CallShortcuts, type Shortcuts } from '../core/resolve/extensions.js';
import { type Resolver } from '../core/resolve/resolver.js';
import { Handover } from '../core/run/handover.js';
import { type Job, type TextOptions } from '../core/run/options.js';
import { type Type } from '../types/type.js';
import { type FlatWriter, flatWriter } from './flat-writer.js';
import { platform } from './platform.js';
import { shortcuts } from './shortcuts.js';

const decodeScanned: Job = (kind, data, run) => {
  run.medium = 'parsed';
  return kind.decode(data, run);
};

/** Most calls are of the same type as the last, so each lookup remembers its last answer. */
export class GeneratedCalls implements CallShortcuts {
  readonly #resolver: Resolver;
  /** By the class that a call names, or else by the kind of its type. */
  readonly #readers = new WeakMap<object, Shortcuts>();
  #lastRead: Type | undefined;
  #reader: Shortcuts | undefined;
  /** By the class of a value, or by the kind of the call's type if it has one. */
  readonly #writers = new WeakMap<object, FlatWriter>();
  #lastClass: unknown;
  #lastWritten: Type | undefined;
  #writer: FlatWriter | undefined;

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
  }

  read(type: Type, input: unknown, isText: boolean): unknown {
    const reader = type === this.#lastRead ? this.#reader : this.#findReader(type);
    if (!isText) return reader?.read(input);
    const data = reader?.scan(input);
    return data === undefined ? undefined : (reader?.read(data, true) ?? new Handover(data, decodeScanned));
  }

  write(value: unknown, options: TextOptions | undefined, isText: boolean): unknown {
    const indent = isText ? options?.indent : undefined;
    if (options?.pick !== undefined || (isText && !indent && platform.printsSlowly)) return undefined;
    const type = options?.type;
    const own = type === undefined ? (value as object | undefined)?.constructor : undefined;
    const isSame =
      type === undefined
        ? this.#lastWritten === undefined && own === this.#lastClass
        : type === this.#lastWritten;
    const data = (isSame ? this.#writer : this.#findWriter(value, own, type))?.write(value);
    return !isText || data === undefined || data instanceof Handover
      ? data
      : JSON.stringify(data, undefined, indent);
  }

  #findReader(type: Type): Shortcuts | undefined {
    const resolver = this.#resolver;
    const key = typeof type === 'function' ? type : resolver.root(type);
    let reader = this.#readers.get(key);
    if (!reader && resolver.options.medium === 'json') {
      const kind = resolver.root(type);
      reader = shortcuts(kind, resolver.configuration.limits, resolver.textOptions(kind));
      this.#readers.set(key, reader);
    }
    this.#lastRead = type;
    this.#reader = reader;
    return reader;
  }

  #findWriter(value: unknown, own: unknown, type: Type | undefined): FlatWriter | undefined {
    const resolver = this.#resolver;
    const key = type === undefined ? (own as object) : resolver.root(type);
    let writer = this.#writers.get(key);
    if (!writer && (type !== undefined || typeof own === 'function')) {
      const kind = type === undefined ? resolver.untyped.rootKindOf(value) : resolver.root(type);
      writer = flatWriter(kind, resolver.configuration.limits);
      this.#writers.set(key, writer);
    }
    this.#lastClass = own;
    this.#lastWritten = type;
    this.#writer = writer;
    return writer;
  }
}
