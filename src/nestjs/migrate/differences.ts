// Comparing what the application does with what tagwire would, and reporting each difference once.
import { DecodeError, DefinitionError, EncodeError, type Path } from '../../index.js';
import {
  classOf,
  getData,
  hasProperties,
  isCollection,
  isDate,
  isPlain,
  type Properties,
} from '../../internal.js';
import { mayHide } from '../classes.js';
import type { Difference } from '../options.js';

export type Finding = Pick<Difference, 'path' | 'kind'>;

const MOST_FOR_A_HANDLER = 200;
const MOST_STEPS = 20;

/** What a programmer would call a property. Any other key may be a user's data. */
const PROPERTY_NAME = /^[A-Za-z_$][A-Za-z_$-]{0,39}\d{0,2}$/;

export class Differences {
  private readonly reported = new Map<string, Set<string>>();

  constructor(private readonly listener: (difference: Difference) => unknown) {}

  report(
    about: Pick<Difference, 'handler' | 'className' | 'direction'>,
    { kind, path: steps }: Finding,
  ): void {
    const { handler, className, direction } = about;
    const path = steps.slice(0, MOST_STEPS).map((step) => (PROPERTY_NAME.test(`${step}`) ? step : '*'));
    const known = this.reported.get(handler) ?? new Set<string>();
    this.reported.set(handler, known);
    const key = JSON.stringify([className, direction, kind, path]);
    // A client can make up keys without end, and must not use up the room for what is refused or changed.
    const room = kind === 'dropped' && direction === 'input' ? MOST_FOR_A_HANDLER / 2 : MOST_FOR_A_HANDLER;
    if (known.has(key) || known.size >= room) return;
    known.add(key);
    (async () => this.listener({ ...about, path, kind }))().catch(() => {});
  }
}

function entriesOf(value: object): Properties {
  if (value instanceof Map) return Object.fromEntries(value);
  return { ...(value instanceof Set ? [...value] : value) };
}

function isSameLeaf(old: unknown, ours: unknown): boolean {
  if (isDate(old) && isDate(ours)) return Object.is(old.getTime(), ours.getTime());
  if (typeof old !== 'object' || typeof ours !== 'object' || !old || !ours)
    return Object.is(old, ours) || old === ours;
  return old.constructor === ours.constructor && `${old}` === `${ours}`;
}

/** How `ours` differs from `old`. `hidesKeys` says that the keys of plain objects inside instances are data. */
export function compare(old: unknown, ours: unknown, hidesKeys: boolean, path: Path = []): Finding[] {
  if (old === ours || path.length > MOST_STEPS) return [];
  if (old === undefined || ours === undefined)
    return [{ path, kind: ours === undefined ? 'dropped' : 'added' }];
  const areAlike = isCollection(old)
    ? old.constructor === (ours as object)?.constructor
    : hasProperties(old) && hasProperties(ours);
  if (!areAlike) return isSameLeaf(old, ours) ? [] : [{ path, kind: 'changed' }];
  // The instance's getters and hidden fields would show, once the handler returned or stored it.
  const isMadeInstance = isPlain(old) && !isPlain(ours) && mayHide(classOf(ours as object));
  const [before, after] = [entriesOf(old as object), entriesOf(ours as object)];
  const isData = isCollection(old) || (hidesKeys && isPlain(ours));
  const inside = [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((key) =>
    compare(getData(before, key), getData(after, key), hidesKeys, [...path, isData ? '*' : key]),
  );
  return isMadeInstance ? [{ path, kind: 'changed' }, ...inside] : inside;
}

export type Outcome = { value: unknown } | { error: unknown };

export const outcomeOf = (step: () => unknown): Promise<Outcome> =>
  (async () => step())().then(
    (value) => ({ value }),
    (error) => ({ error }),
  );

export function faultsOf(error: unknown): Finding[] {
  if (error instanceof DefinitionError) return [{ path: [], kind: 'definition' }];
  const hasIssues = error instanceof DecodeError || error instanceof EncodeError;
  return (hasIssues ? error.issues : [{ path: [] }]).map(({ path }) => ({ path, kind: 'refused' }));
}
