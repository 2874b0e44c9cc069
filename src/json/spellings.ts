// How a text spells the values that were parsed from it, for raw fields and decimals.
import { LEVEL, type Run } from '../errors/run.js';
import { printExact } from './print.js';
import { getData, type Properties } from './values.js';

type Step = string | number;

interface Open {
  readonly container: unknown;
  readonly start: number;
  /** The index of the next item, or the key of the next value once that has been passed. */
  step: Step | undefined;
}

/** Is told of a value and where it starts, and of a scalar where it ends. */
type Visit = (open: Open, value: unknown, start: number, end: number | undefined) => number | undefined;

const TOKEN = /[[\]{}"]|[^\s,:[\]{}]+/g;

/** A slice would keep the whole text alive. */
const detached = (text: string): string => ` ${text}`.slice(1);

/** The offset after the closing quote of the string that opens at `start`. */
function stringEnd(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}

/** It looks at the text only when first asked, which for most types is never. */
export class Spellings {
  /** Where the text of each array and object starts and ends, as an index into `offsets`. */
  private spans: Map<unknown, number> | undefined = undefined;
  private offsets: number[] | undefined = undefined;
  /** For each depth, the container whose scalars were last asked for, and those of them that are spelled unusually. */
  private looked: { container: unknown; unusual: Map<Step, string> }[] | undefined = undefined;
  private byValue: Map<unknown, Map<string, (string | undefined)[]>> | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly root: unknown,
    private readonly rootDepth: number,
  ) {}

  /** Walks the text from `start` and the value that begins there side by side. `visit` may give an offset to skip to. */
  private walk(
    start: number,
    root: unknown,
    visit: Visit,
    onClose?: (open: Open, end: number) => void,
  ): void {
    const { text } = this;
    const outer: Open[] = [];
    let open: Open = { container: [root], start, step: 0 };
    TOKEN.lastIndex = start;
    do {
      const { 0: first, index } = TOKEN.exec(text) as RegExpExecArray;
      if (first === '"') TOKEN.lastIndex = stringEnd(text, index);
      if (first === ']' || first === '}') {
        onClose?.(open, index + 1);
        open = outer.pop() as Open;
      } else if (open.step === undefined) {
        open.step = JSON.parse(text.slice(index, TOKEN.lastIndex));
        continue;
      } else {
        const value = getData(Object(open.container), open.step as string);
        const opens = first === '[' || first === '{';
        const end = visit(open, value, index, opens ? undefined : TOKEN.lastIndex);
        if (end !== undefined) TOKEN.lastIndex = end;
        else if (opens) {
          outer.push(open);
          open = { container: value, start: index, step: first === '[' ? 0 : undefined };
          continue;
        }
      }
      open.step = typeof open.step === 'number' ? open.step + 1 : undefined;
    } while (outer.length);
  }

  private survey(): Map<unknown, number> {
    const spans = new Map<unknown, number>();
    const offsets: number[] = [];
    this.offsets = offsets;
    this.walk(
      0,
      this.root,
      () => undefined,
      ({ container, start }, end) => spans.set(container, offsets.push(start, end) - 2),
    );
    return spans;
  }

  /** The scalars of one container that are not spelled as they would be printed. */
  private unusualIn(container: unknown, spans: Map<unknown, number>): Map<Step, string> {
    const unusual = new Map<Step, string>();
    const offsetOf = (value: unknown, side: number): number | undefined =>
      this.offsets?.[(spans.get(value) as number) + side];
    this.walk(offsetOf(container, 0) as number, container, (open, value, start, end) => {
      if (end === undefined)
        return value !== container && offsetOf(value, 0) === start ? offsetOf(value, 1) : undefined;
      if (open.container !== container) return undefined;
      const spelling = this.text.slice(start, end);
      // Of a repeated key, the last value counts.
      if (Object(value) !== value && spelling === printExact(value)) unusual.delete(open.step as Step);
      else unusual.set(open.step as Step, spelling);
      return undefined;
    });
    return unusual;
  }

  /**
   * For a scalar in a copy, such as `beforeRead` gets. Equal values under one key are met in the order of the text, and
   * one that has moved to another key gets a spelling that its value has somewhere.
   */
  private copiedSpelling(value: unknown, step: Step, spans: Map<unknown, number>): string | undefined {
    if (!this.byValue) {
      this.byValue = new Map();
      const startOf = ([, span]: [unknown, number]): number => this.offsets?.[span] ?? 0;
      for (const [container] of [...spans].sort((a, b) => startOf(b) - startOf(a))) {
        const unusual = this.unusualIn(container, spans);
        for (const [key, item] of Object.entries(container ?? {}).reverse()) {
          if (Object(item) === item) continue;
          const spelling = unusual.get(Array.isArray(container) ? Number(key) : key);
          const byKey = this.byValue.get(item) ?? new Map<string, (string | undefined)[]>();
          this.byValue.set(item, byKey.set(key, byKey.get(key) ?? []));
          byKey.get(key)?.push(spelling);
        }
      }
    }
    const byKey = this.byValue.get(value);
    const spellings = byKey?.get(`${step}`) ?? byKey?.values().next().value ?? [];
    return spellings.length > 1 ? spellings.pop() : spellings[0];
  }

  private scalarSpelling(value: unknown, spans: Map<unknown, number>, { levels, depth, key }: Run): string {
    let container = levels?.[(depth - 1) * LEVEL] as Properties;
    const path: readonly (Step | undefined)[] = typeof key === 'object' ? key.pathIn(container) : [key];
    for (const step of path.slice(0, -1)) container = container[step as Step] as Properties;
    const step = path.at(-1) as Step;
    const isInPlace = !!container && spans.has(container) && Object.is(container[step], value);
    if (!isInPlace) return this.copiedSpelling(value, step, spans) ?? printExact(value);
    this.looked ??= [];
    if (this.looked[depth]?.container !== container)
      this.looked[depth] = { container, unusual: this.unusualIn(container, spans) };
    return this.looked[depth]?.unusual.get(step) ?? printExact(value);
  }

  spellingOf(data: unknown, run: Run): string | undefined {
    if (run.depth === this.rootDepth && Object.is(data, this.root)) return detached(this.text.trim());
    this.spans ??= this.survey();
    if (typeof data !== 'object' || data === null)
      return detached(this.scalarSpelling(data, this.spans, run));
    const span = this.spans.get(data);
    if (span === undefined) return undefined;
    return detached(this.text.slice(this.offsets?.[span], this.offsets?.[span + 1]));
  }
}
