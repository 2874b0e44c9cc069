// How a text spelled its values, for decimals and raw text. The reader notes it as it goes, and only for such types.

import { FAILED, type Failed, LEVEL, Run } from '../issues/run.js';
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

/** A slice would keep the whole text alive. */
const detached = (text: string): string => ` ${text}`.slice(1);

export class Spellings {
  /** For each array and object, the index in `offsets` of where its text starts and ends. */
  private readonly spans = new Map<unknown, number>();
  private offsets = new Int32Array(16);
  /** The copies that hooks were given, each with what it was copied from. */
  readonly copies = new WeakMap<object, { readonly original: object; isUnchanged(): boolean }>();
  /** The numbers that stand for a text with more digits. */
  readonly rounded = new Set<unknown>();

  constructor(
    private readonly text: string,
    private readonly rootDepth: number,
  ) {}

  noteContainer(container: object, start: number, end: number): void {
    const span = this.spans.size * 2;
    if (span === this.offsets.length) {
      const full = this.offsets;
      this.offsets = new Int32Array(span * 2);
      this.offsets.set(full);
    }
    this.offsets[span] = start;
    this.offsets[span + 1] = end;
    this.spans.set(container, span);
  }

  /** Gives a scalar's text if it is not what the value would be printed as. */
  noteScalar(value: unknown, start: number, end: number): string | undefined {
    const text = this.text.slice(start, end);
    if (text === printExact(value)) return undefined;
    if (isRounded(value, text)) this.rounded.add(value);
    return text;
  }

  private containerText(container: object): string | undefined {
    const copy = this.copies.get(container);
    const span = this.spans.get(copy?.isUnchanged() ? copy.original : container);
    return span === undefined ? undefined : this.text.slice(this.offsets[span], this.offsets[span + 1]);
  }

  private scalarText(value: unknown, run: Run): string | Failed {
    const { levels, depth, key } = run;
    if (depth === this.rootDepth) return this.text.trim();
    let container = levels?.[(depth - 1) * LEVEL] as Properties;
    const path = (typeof key === 'object' ? key.pathIn(container) : [key]) as readonly Step[];
    for (const step of path.slice(0, -1)) container = container?.[step] as Properties;
    const step = path.at(-1) as Step;
    const isInPlace = !!container && Object.is(container[step], value);
    const text = isInPlace ? spellingIn(container, step) : undefined;
    if (text !== undefined) return text;
    const isKnown = isInPlace && (this.spans.has(container) || this.copies.has(container));
    if (isKnown || !this.rounded.has(value)) return printExact(value);
    return run.fail('range', 'this number may have lost digits on its way here; send it as a string');
  }

  spellingOf(data: unknown, run: Run): string | Failed | undefined {
    const text = typeof data === 'object' && data ? this.containerText(data) : this.scalarText(data, run);
    return text === undefined || text === FAILED ? text : detached(text);
  }
}
