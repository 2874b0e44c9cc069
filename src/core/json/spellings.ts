// How a text spelled its values, for decimals and raw text. The reader notes it as it goes, and only for such types.

import { type Failed, LEVEL, Run } from '../issues/run.js';
import { isSameDecimal } from './decimal-parts.js';
import { printExact } from './print.js';
import { type Properties } from './values.js';

type Step = string | number;

/** A container's unusual spellings, such as `19.90`. Under a symbol they go along when it is copied by spreading. */
const TEXTS = Symbol('tagwire.spellings');

/** An instance of a class takes only the room that it uses, where `{}` has room for four values. */
class Texts {
  [slot: Step]: string | undefined;
}

interface Spelled {
  [TEXTS]?: Texts;
}

// An object that gains the key `1023` makes room for 1023 values.
const slotFor = (container: object, step: Step): Step => (Array.isArray(container) ? step : `#${step}`);

export function setSpelling(container: object & Spelled, step: Step, text: string | undefined): void {
  if (text !== undefined) container[TEXTS] ??= Array.isArray(container) ? ([] as never) : new Texts();
  if (container[TEXTS]) container[TEXTS][slotFor(container, step)] = text;
}

/** The unusual spelling of what a container holds, unless another value has been put there since. */
export function spellingIn(container: object & Spelled, step: Step): string | undefined {
  const text = container[TEXTS]?.[slotFor(container, step)];
  if (text === undefined) return undefined;
  const value = (container as Properties)[step];
  return (typeof value === 'bigint' ? Number(value) : value) === JSON.parse(text) ? text : undefined;
}

/** Whether a number has lost digits of its text. */
export function isRounded(value: unknown, text: string): value is number {
  return typeof value === 'number' && !isSameDecimal(text, `${value}`);
}

export class Spellings {
  /** The text of each array and object, and of a scalar that is the whole text. */
  readonly containers = new Map<unknown, string>();
  /** The copies that hooks were given, each with what it was copied from. */
  readonly copies = new WeakMap<object, { readonly original: object; isUnchanged(): boolean }>();
  /** The numbers that stand for a text with more digits. */
  readonly #rounded = new Set<unknown>();

  readonly #rootDepth: number;

  constructor(rootDepth: number) {
    this.#rootDepth = rootDepth;
  }

  /** Notes the text of what a container holds, unless that is a scalar which would be printed the same. */
  note(container: object, step: Step, value: unknown, text: string): void {
    const isContainer = typeof value === 'object' && value !== null;
    const isUnusual = !isContainer && text !== printExact(value);
    if (isContainer) this.containers.set(value, text);
    if (isUnusual && isRounded(value, text)) this.#rounded.add(value);
    setSpelling(container, step, isUnusual ? text : undefined);
  }

  #scalarText(value: unknown, run: Run): string | Failed | undefined {
    const { levels, depth, key } = run;
    if (depth === this.#rootDepth) return this.containers.get(value);
    let container = levels?.[(depth - 1) * LEVEL] as Properties;
    const path = (typeof key === 'object' ? key.pathIn(container) : [key]) as readonly Step[];
    for (const step of path.slice(0, -1)) container = container?.[step] as Properties;
    const step = path.at(-1) as Step;
    const isInPlace = !!container && Object.is(container[step], value);
    const text = isInPlace ? spellingIn(container, step) : undefined;
    if (text !== undefined) return text;
    const isKnown = isInPlace && (this.containers.has(container) || this.copies.has(container));
    if (isKnown || !this.#rounded.has(value)) return printExact(value);
    return run.fail('range', 'this number may have lost digits on its way here; send it as a string');
  }

  spellingOf(data: unknown, run: Run): string | Failed | undefined {
    const copy = this.copies.get(data as object);
    const isContainer = typeof data === 'object' && data !== null;
    const text = isContainer
      ? this.containers.get(copy?.isUnchanged() ? copy.original : data)
      : this.#scalarText(data, run);
    // A slice would keep the whole text alive.
    return typeof text === 'string' ? ` ${text}`.slice(1) : text;
  }
}
