import { type TrailStep } from '../issues/issue.js';
import { type FieldKey } from '../issues/run.js';
import { getData, hasProperties, type Properties, setOwn } from './values.js';

/** The keys that lead to a value from the object that it belongs to. Most paths have one. */
export type KeyPath = readonly string[];

/** How far a path leads into some data, and what lies there. */
interface Reach {
  readonly path: KeyPath;
  readonly value: unknown;
  /** Whether that is the path's end. If not, `value` stands where an object should. */
  readonly whole: boolean;
}

/** Matches keys in any letter case. */
export interface AnyCase {
  /** What all spellings of a key have in common. */
  fold(key: string): string;
  /** How `data` spells a key. */
  spelling(key: string, data: Properties): string;
}

/** Where a field stands on the wire: its key or path, its aliases, and so where its issues point. */
export class WireKey implements FieldKey {
  /** Where it is written. */
  readonly path: KeyPath;
  /** Its one key, if looking that up is all that there is to finding it. */
  readonly only: string | undefined;

  constructor(
    /** Where it is read, the first that is present: its own path, and then its aliases. */
    readonly paths: readonly KeyPath[],
    readonly trail: readonly TrailStep[] = [],
    /** Set if keys match in any letter case. */
    readonly anyCase?: AnyCase,
    /** The values that count as an absent key, so that the next path is looked at. */
    readonly absent?: readonly unknown[],
  ) {
    this.path = paths[0] as KeyPath;
    this.only = paths.length === 1 && this.path.length === 1 && !anyCase ? this.path[0] : undefined;
  }

  #follow(path: KeyPath, data: unknown, anyCase: AnyCase | undefined): Reach | undefined {
    const taken: string[] = [];
    let value = data;
    for (const step of path) {
      if (!hasProperties(value)) return { path: taken, value, whole: false };
      const key = anyCase && getData(value, step) === undefined ? anyCase.spelling(step, value) : step;
      taken.push(key);
      value = getData(value, key);
      if (value === undefined) return undefined;
    }
    return { path: taken, value, whole: true };
  }

  /** The first path that leads to a value, or else one that is blocked by something other than an object. */
  reachIn(data: unknown): Reach | undefined {
    let blocked: Reach | undefined;
    for (const anyCase of this.anyCase ? [undefined, this.anyCase] : [undefined]) {
      for (const path of this.paths) {
        const reach = this.#follow(path, data, anyCase);
        if (reach?.whole && !this.absent?.includes(reach.value)) return reach;
        blocked ??= reach;
      }
    }
    return blocked;
  }

  valueIn(data: Properties): unknown {
    if (this.only !== undefined) return getData(data, this.only);
    const reach = this.reachIn(data);
    return reach?.whole ? reach.value : undefined;
  }

  /** Where an issue points: at what the client sent. With no data, as in writing, at the field's own path. */
  pathIn(data: unknown): KeyPath {
    return (this.only === undefined && data !== undefined && this.reachIn(data)?.path) || this.path;
  }

  /** Puts a value at the path, making the objects on the way. */
  setIn(output: Properties, value: unknown): void {
    const last = this.path.length - 1;
    let group = output;
    for (let index = 0; index < last; index++) {
      const step = this.path[index] as string;
      if (!Object.hasOwn(group, step)) setOwn(group, step, {});
      group = group[step] as Properties;
    }
    setOwn(group, this.path[last] as string, value);
  }
}
