import { quote } from './describe.js';

/** What sort of fault an issue is. */
export type IssueCode =
  | 'required'
  | 'type'
  | 'format'
  | 'enum'
  | 'range'
  | 'unknown_key'
  | 'duplicate_key'
  | 'syntax'
  | 'limit'
  | 'cycle'
  | 'custom'
  | 'validation';

/** The sort of value that an issue expected. `value` stands for any other. */
export type Sort =
  | 'string'
  | 'number'
  | 'integer'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'duration'
  | 'bytes'
  | 'enum'
  | 'array'
  | 'object'
  | 'value';

/** The wire keys and array indexes that lead to a value. */
export type Path = (string | number)[];

/** One fault in data. */
export interface Issue {
  /** Where the fault is. Empty for the value as a whole. */
  path: Path;
  /** What sort of fault it is. */
  code: IssueCode;
  /** What was expected and what came. */
  message: string;
  /** The rule that failed, on a `validation` issue. */
  constraint?: string;
  /** The line of a `syntax` issue, from 1. */
  line?: number;
  /** The column of a `syntax` issue, from 1. */
  column?: number;
  /** What a user's function threw, on a `custom` issue. It is not enumerable, so it never reaches a client. */
  cause?: unknown;
  /**
   * A stable word for what was expected, such as `string` or `date`, to translate by. It and `received` are
   * enumerable only in the issues of a Standard Schema.
   */
  expected?: Sort;
  /**
   * A stable word for the sort of value that came: `string`, `number`, `boolean`, `array`, `object`, `null`,
   * `undefined`, or else `value`.
   */
  received?: string;
  /** The bound, pattern or format of `@Check` that was broken, or the name of its function or schema's library. It is not enumerable. */
  bound?: number | string | boolean | Date;
  /** What a plugin's fault carried along. @internal */
  details?: object;
}

/** Spells a path as JavaScript would: `items[2].unit_price`. A very long one loses its middle. */
export function formatPath(path: Readonly<Path>): string {
  if (path.length > 24) return `${formatPath(path.slice(0, 12))}…${formatPath(path.slice(-12))}`;
  let text = '';
  for (const key of path) {
    if (typeof key === 'number') text += `[${key}]`;
    else text += /^[A-Za-z_$][\w$]{0,60}$/.test(key) ? (text && '.') + key : `[${quote(key)}]`;
  }
  return text;
}

/** One step of an issue's way, in the names of properties. An index or a key that is data has no `owner`. */
export interface TrailStep {
  readonly property: string | number;
  readonly owner?: abstract new (...parameters: never[]) => object;
}

/** Its `this` is the object that it is given, so a subclass adds its private fields to that. */
class Given {
  declare readonly path: Path;

  constructor(issue: Issue) {
    // biome-ignore lint/correctness/noConstructorReturn: this is the only way to give an object a private field
    return issue;
  }
}

/** Keeps an issue's trail in a private field, which takes a tenth of the time of a `WeakMap` or a hidden property. */
class Trail extends Given {
  readonly #steps: TrailStep[] = this.path.map((property) => ({ property }));

  static of(issue: Issue): TrailStep[] {
    return (#steps in issue ? issue : new Trail(issue)).#steps;
  }
}

/** The way to an issue in the names of properties, where its `path` has the keys on the wire. */
export const trailOf = (issue: Issue): TrailStep[] => Trail.of(issue);

/** Gives an issue a property that stays out of its JSON, and so never reaches a client. */
export function annotate(issue: Issue, name: keyof Issue, value: unknown): void {
  Object.defineProperty(issue, name, { value, enumerable: false, configurable: true, writable: true });
}
