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
  /** The scalars that are not spelled as they would be printed, by container. */
  private unusual: Map<unknown, Map<Step, string>> | undefined = undefined;
  private byValue: Map<unknown, Map<string, (string | undefined)[]>> | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly root: unknown,
    private readonly rootDepth: number,
  ) {}

  private noteScalar({ container, step }: Open, spelling: string, value: unknown): void {
    const noted = this.unusual?.get(container);
    // Of a repeated key, the last value counts.
    noted?.delete(step as Step);
    const isUsual = Object(value) !== value && spelling === printExact(value);
    if (!isUsual) this.unusual?.set(container, (noted ?? new Map()).set(step, spelling));
  }

  /** Walks the text and the data side by side. */
  private survey(): Map<unknown, number> {
    const { text } = this;
    const spans = new Map<unknown, number>();
    const outer: Open[] = [];
    let open: Open = { container: [this.root], start: 0, step: 0 };
    this.offsets = [];
    this.unusual = new Map();
    TOKEN.lastIndex = 0;
    for (let token = TOKEN.exec(text); token; token = TOKEN.exec(text)) {
      const { 0: first, index: start } = token;
      if (first === '"') TOKEN.lastIndex = stringEnd(text, start);
      if (first === ']' || first === '}') {
        spans.set(open.container, this.offsets.push(open.start, start + 1) - 2);
        open = outer.pop() as Open;
      } else if (open.step === undefined) {
        open.step = JSON.parse(text.slice(start, TOKEN.lastIndex));
        continue;
      } else {
        const value = getData(Object(open.container), open.step as string);
        if (first === '[' || first === '{') {
          outer.push(open);
          open = { container: value, start, step: first === '[' ? 0 : undefined };
          continue;
        }
        this.noteScalar(open, text.slice(start, TOKEN.lastIndex), value);
      }
      open.step = typeof open.step === 'number' ? open.step + 1 : undefined;
    }
    return spans;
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
        for (const [key, item] of Object.entries(container ?? {}).reverse()) {
          if (Object(item) === item) continue;
          const spelling = this.unusual?.get(container)?.get(Array.isArray(container) ? Number(key) : key);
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
    const isInPlace = spans.has(container) && Object.is(container[step], value);
    return (
      (isInPlace ? this.unusual?.get(container)?.get(step) : this.copiedSpelling(value, step, spans)) ??
      printExact(value)
    );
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
