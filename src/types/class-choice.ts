// Telling the classes of a `t.oneOf` apart by their keys.

import { getData, type Properties } from '../core/json/values.js';
import { type KeyPath } from '../core/json/wire-key.js';
import { type ClassKind, type ShapeField } from './type.js';
import { baseOf, nodeOf } from './type-node.js';

/** A field that can tell its class from another. */
interface Clue {
  readonly field: ShapeField;
  /** Its value, if it is a `t.literal`. */
  readonly literal: { readonly value: unknown } | undefined;
  /** Whether whole data of its class always has it. */
  readonly isMark: boolean;
  /** The classes that have no field for its key. */
  readonly unknownTo: readonly ClassKind[];
  /** The classes that have another literal under its key. */
  readonly contradicts: readonly ClassKind[];
}

function literalOf({ kind }: ShapeField): Clue['literal'] {
  const node = baseOf(nodeOf(kind));
  return node.form === 'literal' ? node : undefined;
}

const pathsOf = ({ wireKey }: ShapeField): readonly KeyPath[] => wireKey?.paths ?? [];

/** Whether two fields have one key, or one's path leads through the other's key. */
function overlap(first: ShapeField, second: ShapeField): boolean {
  return pathsOf(first).some((path) =>
    pathsOf(second).some((other) => path.every((key, index) => key === (other[index] ?? key))),
  );
}

function clueOf(field: ShapeField, classes: readonly ClassKind[]): Clue {
  const literal = literalOf(field);
  const twinIn = (kind: ClassKind): ShapeField | undefined =>
    kind.plan().leaves.find((other) => overlap(field, other));
  const hasKey = (kind: ClassKind): boolean =>
    pathsOf(field).some((path) => path.length === 1 && kind.plan().keys.has(path[0] as string));
  return {
    field,
    literal,
    isMark: field.required || !!literal,
    unknownTo: classes.filter((kind) => !twinIn(kind) && !hasKey(kind)),
    contradicts: classes.filter((kind) => {
      const theirs = literalOf(twinIn(kind) ?? field);
      return literal && theirs && theirs.value !== literal.value;
    }),
  };
}

/** `list` without the `unwanted`, unless that leaves nothing. */
function without<T>(list: readonly T[], unwanted: readonly T[]): readonly T[] {
  const rest = unwanted.length ? list.filter((item) => !unwanted.includes(item)) : list;
  return rest.length ? rest : list;
}

export class ClassChoice {
  private readonly clues: Map<ClassKind, Clue[]>;
  private readonly hasRest: boolean;

  constructor(
    private readonly classes: readonly ClassKind[],
    /** Whether every scalar comes as text. */
    private readonly readsText: boolean,
  ) {
    this.hasRest = classes.some((kind) => kind.plan().restField);
    this.clues = new Map(
      classes.map((kind) => [kind, kind.plan().leaves.map((field) => clueOf(field, classes))]),
    );
  }

  private meets({ literal }: Clue, given: unknown): boolean {
    return given === literal?.value || (this.readsText && given === `${literal?.value}`);
  }

  private cluesOf(kind: ClassKind): Clue[] {
    return this.clues.get(kind) as Clue[];
  }

  /** Two classes whose data can look the same, if there are such. */
  twins(): [ClassKind, ClassKind] | undefined {
    // A partial read requires no key, so there any key tells.
    const isPartial = this.classes.some((kind) => {
      const node = nodeOf<{ partial: boolean }>(kind);
      return node.form === 'class' && node.model().partial;
    });
    const tells = (kind: ClassKind, other: ClassKind): boolean =>
      this.cluesOf(kind).some(
        ({ isMark, unknownTo, contradicts }) =>
          contradicts.includes(other) || ((isMark || isPartial) && unknownTo.includes(other)),
      );
    for (const [index, kind] of this.classes.entries()) {
      const twin = this.classes.slice(0, index).find((other) => !tells(kind, other) && !tells(other, kind));
      if (twin) return [twin, kind];
    }
    return undefined;
  }

  /**
   * The class that an object stands for. If it has keys that no one class has all of, the classes that it mixes. If it
   * does not say, `held`, which a patch would change, or else none.
   */
  choose(value: Properties, reading: boolean, held?: ClassKind): readonly ClassKind[] {
    const own = this.classes.filter(({ type }) => (value as object) instanceof type);
    const nearest = own.find(({ type }) => !own.some((other) => other.type.prototype instanceof type));
    if (nearest) return [nearest];

    const read = ({ field }: Clue): unknown =>
      reading ? field.wireKey?.valueIn(value) : getData(value, field.property);
    const hasAll = (kind: ClassKind, needs: (clue: Clue) => boolean): boolean =>
      this.cluesOf(kind).every((clue) => !needs(clue) || read(clue) !== undefined);
    const complete = (kind: ClassKind): boolean =>
      hasAll(kind, ({ field }) => field.required) &&
      this.cluesOf(kind).every(
        (clue) => !clue.literal || read(clue) === undefined || this.meets(clue, read(clue)),
      );
    if (reading && !held && this.hasRest) {
      // The keys of the other classes may well be among those that its @Rest takes.
      const [only, second] = this.classes.filter(complete);
      if (only?.plan().restField && !second) return [only];
    }
    const pool = this.allowedByLiterals(read);
    if (pool.length === 1) return pool;

    const marked = pool.filter((kind) => hasAll(kind, ({ isMark }) => isMark));
    // A literal that may be absent is needed only where another class has all of its marks.
    const whole = marked.length ? marked : pool.filter(complete);
    // A row has `null`, and a form has blanks, for the keys of the classes that were not meant.
    const isGiven = (data: unknown): boolean =>
      data !== undefined && data !== null && !(this.readsText && data === '');
    const losers = new Set<ClassKind>();
    for (const kind of pool) {
      for (const clue of this.cluesOf(kind)) {
        const counts = clue.unknownTo.length && (clue.isMark || whole.includes(kind));
        if (counts && isGiven(read(clue))) for (const loser of clue.unknownTo) losers.add(loser);
      }
    }
    const fitting = pool.filter((kind) => !losers.has(kind));
    if (held && fitting.includes(held)) return [held];
    if (fitting.length === 1) return fitting;
    if (!fitting.length) {
      const open = whole.find((kind) => kind.plan().restField);
      return open ? [open] : whole.length > 1 ? whole : pool;
    }
    const marksOf = (kind: ClassKind): number => this.cluesOf(kind).filter(({ isMark }) => isMark).length;
    return fitting
      .filter((kind) => whole.includes(kind))
      .sort((a, b) => marksOf(b) - marksOf(a))
      .slice(0, 1);
  }

  /** A literal that is met rules out the classes with another one, and then those that lack its key. */
  private allowedByLiterals(read: (clue: Clue) => unknown): readonly ClassKind[] {
    let pool = this.classes;
    for (const ruledOut of ['contradicts', 'unknownTo'] as const) {
      const unwanted: ClassKind[] = [];
      for (const kind of pool) {
        for (const clue of this.cluesOf(kind)) {
          if (!clue.literal || !clue[ruledOut].length) continue;
          if (this.meets(clue, read(clue))) unwanted.push(...clue[ruledOut]);
        }
      }
      pool = without(pool, unwanted);
      if (pool.length === 1) break;
    }
    return pool;
  }
}
