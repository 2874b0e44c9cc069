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
}

/** Spells a path as JavaScript would: `items[2].unit_price`. A very long one loses its middle. */
export function formatPath(path: Readonly<Path>): string {
  if (path.length > 24) return `${formatPath(path.slice(0, 12))}…${formatPath(path.slice(-12))}`;
  return path
    .map((key, index) => {
      if (typeof key === 'number') return `[${key}]`;
      return /^[A-Za-z_$][\w$]{0,60}$/.test(key) ? (index ? '.' : '') + key : `[${quote(key)}]`;
    })
    .join('');
}
