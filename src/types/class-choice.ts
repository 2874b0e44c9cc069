// Telling the classes of a `t.oneOf` apart by their keys.

import { getData, type Properties } from '../core/json/values.js';
import { type ClassKind, type ShapeField } from './type.js';
import { baseOf, nodeOf } from './type-node.js';

/** A field that can tell its class from another. */
interface Clue {
  readonly field: ShapeField;
  /** Its value, if it is a `t.literal`. */
  readonly literal: unknown;
  /** Whether whole data of its class always has it. */
  readonly isMark: boolean;
  /** The classes that have no field for its key. */
  readonly unknownTo: readonly ClassKind[];
  /** The classes that have another literal under its key. */
  readonly contradicts: readonly ClassKind[];
}

/** What an object is: a value to write, data, or data whose scalars are all text. */
type Source = 'value' | 'data' | 'text';

/** The clues of each class. */
export type Clues = ReadonlyMap<ClassKind, readonly Clue[]>;

function literalOf({ kind }: ShapeField): unknown {
  const node = baseOf(nodeOf(kind));
  return node.form === 'literal' ? node.value : undefined;
}

function clueOf(field: ShapeField, classes: readonly ClassKind[]): Clue {
  const literal = literalOf(field);
  const paths = field.wireKey?.paths ?? [];
  // Two fields overlap if they have one key, or one's path leads through the other's key.
  const overlaps = ({ wireKey }: ShapeField): boolean =>
    paths.some((path) => wireKey?.paths.some((other) => path.every((key, at) => key === (other[at] ?? key))));
  const twinIn = (kind: ClassKind): ShapeField | undefined => kind.plan().leaves.find(overlaps);
  const hasKey = (kind: ClassKind): boolean =>
    paths.some((path) => path.length === 1 && kind.plan().keys.has(path[0] as string));
  const differs = (kind: ClassKind): boolean =>
    ![literal, undefined].includes(literalOf(twinIn(kind) ?? field));
  return {
    field,
    literal,
    isMark: field.required || literal !== undefined,
    unknownTo: classes.filter((kind) => !twinIn(kind) && !hasKey(kind)),
    contradicts: literal === undefined ? [] : classes.filter(differs),
  };
}

export const cluesOf = (classes: readonly ClassKind[]): Clues =>
  new Map(classes.map((kind) => [kind, kind.plan().leaves.map((field) => clueOf(field, classes))]));

/** Two classes whose data can look the same, if there are such. */
export function twinsIn(clues: Clues): [ClassKind, ClassKind] | undefined {
  const classes = [...clues.keys()];
  // A partial read requires no key, so there any key tells.
  const isPartial = classes.some((kind) => {
    const node = nodeOf<{ partial: boolean }>(kind);
    return node.form === 'class' && node.model().partial;
  });
  const tells = (kind: ClassKind, other: ClassKind): boolean | undefined =>
    clues
      .get(kind)
      ?.some(
        (clue) =>
          clue.contradicts.includes(other) || ((clue.isMark || isPartial) && clue.unknownTo.includes(other)),
      );
  for (const [index, kind] of classes.entries()) {
    const twin = classes.slice(0, index).find((other) => !tells(kind, other) && !tells(other, kind));
    if (twin) return [twin, kind];
  }
  return undefined;
}

/**
 * The class that an object stands for. If it has keys that no one class has all of, the classes that it mixes. If it
 * does not say, `held`, which a patch would change, or else none.
 */
function chooseClass(clues: Clues, value: Properties, from: Source, held?: ClassKind): ClassKind[] {
  let pool = [...clues.keys()];
  const own = pool.filter(({ type }) => (value as object) instanceof type);
  const nearest = own.find(({ type }) => !own.some((other) => other.type.prototype instanceof type));
  if (nearest) return [nearest];

  const cluesFor = (kind: ClassKind): readonly Clue[] => clues.get(kind) ?? [];
  const read = ({ field }: Clue): unknown =>
    from === 'value' ? getData(value, field.property) : field.wireKey?.valueIn(value);
  const meets = (clue: Clue): boolean =>
    clue.literal !== undefined &&
    (read(clue) === clue.literal || (from === 'text' && read(clue) === `${clue.literal}`));
  const isComplete = (kind: ClassKind): boolean =>
    cluesFor(kind).every((clue) =>
      read(clue) === undefined ? !clue.field.required : clue.literal === undefined || meets(clue),
    );
  const isOpen = (kind: ClassKind): unknown => kind.plan().restField;
  /** The classes that none of the clues which `counts` rules out. */
  const surviving = (
    ruledOut: 'contradicts' | 'unknownTo',
    counts: (clue: Clue, kind: ClassKind) => boolean,
  ): ClassKind[] =>
    pool.filter(
      (other) =>
        !pool.some((kind) =>
          cluesFor(kind).some((clue) => clue[ruledOut].includes(other) && counts(clue, kind)),
        ),
    );

  // The keys of the other classes may well be among those that a @Rest takes.
  const complete = from !== 'value' && !held && pool.some(isOpen) ? pool.filter(isComplete) : [];
  if (complete.length === 1 && complete.some(isOpen)) return complete;
  // A literal that is met rules out the classes with another one, and then those that lack its key.
  for (const ruledOut of ['contradicts', 'unknownTo'] as const) {
    const rest = surviving(ruledOut, meets);
    if (rest.length) pool = rest;
    if (pool.length === 1) return pool;
  }

  const marksOf = (kind: ClassKind): Clue[] => cluesFor(kind).filter(({ isMark }) => isMark);
  const marked = pool.filter((kind) => marksOf(kind).every((clue) => read(clue) !== undefined));
  // A literal that may be absent is needed only where another class has all of its marks.
  const whole = marked.length ? marked : pool.filter(isComplete);
  // A row has `null`, and a form has blanks, for the keys of the classes that were not meant.
  const isGiven = (data: unknown): boolean =>
    data !== undefined && data !== null && (from !== 'text' || data !== '');
  const fitting = surviving(
    'unknownTo',
    (clue, kind) => (clue.isMark || whole.includes(kind)) && isGiven(read(clue)),
  );
  if (held && fitting.includes(held)) return [held];
  if (fitting.length === 1) return fitting;
  if (!fitting.length)
    return whole.some(isOpen) ? whole.filter(isOpen).slice(0, 1) : whole.length > 1 ? whole : pool;
  const best = fitting.filter((kind) => whole.includes(kind));
  return best.sort((a, b) => marksOf(b).length - marksOf(a).length).slice(0, 1);
}

/** The choices made so far, by what each clue has found in turn. The last step is the choice. */
type Memory = (Memory | ClassKind[])[];

/** The input decides how many combinations of keys there are. */
const MOST_REMEMBERED = 200;

export interface Choice {
  /** The clues that a choice can depend on. */
  readonly telling: readonly Clue[];
  choose(value: Properties, from: Source, held?: ClassKind): readonly ClassKind[];
}

/** `chooseClass`, which is asked only once for plain data with the same telling keys and literals. */
export function choiceOf(clues: Clues): Choice {
  const telling = [...clues.values()].flat().filter(({ isMark, unknownTo }) => isMark || unknownTo.length);
  const byClass = new Map(
    [...clues.keys()].toReversed().map((kind): [unknown, ClassKind[]] => [kind.type, [kind]]),
  );
  let memory: Memory = [];
  let remembered = 0;
  const choose: Choice['choose'] = (value, from, held) => {
    if (value.constructor !== Object || from !== 'data' || held)
      return byClass.get(value.constructor) ?? chooseClass(clues, value, from, held);
    let step = memory;
    for (const { field, literal } of telling) {
      const data = field.wireKey?.valueIn(value);
      const found = data === undefined ? 0 : data === literal ? 1 : data === null ? 2 : 3;
      step[found] ??= [];
      step = step[found] as Memory;
    }
    if (!step[0] && ++remembered % MOST_REMEMBERED === 0) memory = [];
    step[0] ??= chooseClass(clues, value, from);
    return step[0] as ClassKind[];
  };
  return { telling, choose };
}
