// How two answers differ, worked out apart from tagwire and in the words of `onDifference`.
import type { Answer } from './application.js';
import type { Question } from './handlers.js';
import { snapshot } from './snapshot.js';

export interface Change {
  kind: string;
  /** Unset where an answer does not show the place. */
  path?: string[];
}

const sortOf = (value: unknown): string => Object.prototype.toString.call(value);
const hasMembers = (value: unknown): boolean => /Object|Array/.test(sortOf(value));

/** The order of keys is no change, and an `undefined` key is an absent one. */
function changesOf(before: unknown, after: unknown, path: string[] = []): Change[] {
  if (before === undefined || after === undefined)
    return before === after ? [] : [{ kind: before === undefined ? 'added' : 'dropped', path }];
  if (!hasMembers(before) || sortOf(before) !== sortOf(after))
    return snapshot(before) === snapshot(after) ? [] : [{ kind: 'changed', path }];
  const [old, fresh] = [{ ...(before as object) }, { ...(after as object) }];
  return Object.keys({ ...old, ...fresh }).flatMap((key) => changesOf(old[key], fresh[key], [...path, key]));
}

const dataOf = ({ headers, body }: Answer) =>
  `${headers}`.includes('application/json') ? JSON.parse(body) : body;

/** What a client or a handler would notice. */
export function changesBetween(before: Answer, after: Answer, { direction, about }: Question): Change[] {
  if (direction === 'neither') return [];
  const [worked, works] = [before.status < 400, after.status < 400];
  if (worked !== works) return [{ kind: works ? 'accepted' : 'refused' }];
  if (!worked && direction === 'input') return before.body === after.body ? [] : [{ kind: 'changed' }];
  const member = about.includes('("it"') ? ['it'] : [];
  if (direction === 'input') return changesOf(before.got?.value, after.got?.value, member);
  return changesOf(dataOf(before), dataOf(after));
}

/** Whether a handler gets an instance where it got a plain object. That alone needs no report. */
export function gainsInstance(before: Answer, after: Answer): boolean {
  const count = ({ got }: Answer) => snapshot(got).split(/Dto\d+ {/).length;
  return count(after) > count(before);
}

interface Place {
  /** Its path, in which the items of a list count as one, and a renamed key as its property. */
  at: string;
  value: unknown;
  owner: object;
}

function placesIn(owner: unknown, above: string): Place[] {
  if (!hasMembers(owner)) return [];
  return Object.entries(owner as object).flatMap(([key, value]) => {
    if (Array.isArray(owner)) return placesIn(value, above);
    const at = `${above}.${key.replace(/_key$/, '')}`;
    return value === undefined ? [] : [{ at, value, owner: owner as object }, ...placesIn(value, at)];
  });
}

/** The keys that an object has gained. One that was no object before has changed, which is another matter. */
function newPlaces(before: unknown, after: unknown): Place[] {
  const known = placesIn(before, '');
  const objects = ['', ...known.filter(({ value }) => [value].flat(2).some(hasMembers)).map(({ at }) => at)];
  return placesIn(after, '').filter(
    ({ at }) => !known.some((each) => each.at === at) && objects.includes(at.slice(0, at.lastIndexOf('.'))),
  );
}

/** The keys that a route sends, and did not before. */
export function newlySent(before: Answer, after: Answer): string[] {
  return after.status === before.status ? newPlaces(dataOf(before), dataOf(after)).map(({ at }) => at) : [];
}

/** The properties that a request sets, and did not before. An initial value is not the request's. */
export function newlySet(before: Answer, after: Answer): string[] {
  if (!before.got || !after.got) return [];
  const isInitial = ({ at, value, owner }: Place) =>
    snapshot(value) ===
    snapshot(new (owner.constructor as ObjectConstructor)()[at.split('.').at(-1) as string]);
  const initial = placesIn(after.got.value, '').filter(isInitial);
  return newPlaces(before.got.value, after.got.value)
    .map(({ at }) => at)
    .filter((at) => !initial.some((each) => `${at}.`.startsWith(`${each.at}.`)));
}
