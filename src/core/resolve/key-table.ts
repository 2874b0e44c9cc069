// The keys of a class on the wire. Clashes are settled as Go does.

import { type Variant } from '../../types/type.js';
import { type View } from '../declare/plugin.js';
import { type KeyPath } from '../json/wire-key.js';
import { type KeyTable } from '../model/model.js';
import { extensions } from './extensions.js';
import { type Layout, type PlacedProperty } from './records.js';

export const keySet = (anyCase: boolean): Set<string> =>
  (anyCase && extensions.anyCase?.keySet()) || new Set();

class Keys implements KeyTable {
  readonly known: Set<string>;
  readonly reserved: Set<string>;
  readonly groups = new Map<string, Keys>();
  hasUnion = false;

  constructor(private readonly anyCase: boolean) {
    this.known = keySet(anyCase);
    this.reserved = keySet(anyCase);
  }

  groupFor(key: string): KeyTable | undefined {
    const group = this.groups.get(key);
    return group || !this.anyCase ? group : extensions.anyCase?.groupIn(this.groups, key);
  }

  /** Hidden paths come last. They open a group only for `@Rest`, which takes the keys beside them. */
  add(path: KeyPath, isShown: boolean, hasRest = false): void {
    const key = path[0] as string;
    const opensGroup = isShown || (hasRest && !this.reserved.has(key));
    this.reserved.add(key);
    if (isShown) this.known.add(key);
    if (path.length < 2) return;
    if (opensGroup && !this.groups.has(key)) this.groups.set(key, new Keys(this.anyCase));
    this.groups.get(key)?.add(path.slice(1), isShown, hasRest);
  }
}

/** Every property, with those of embedded objects in place. */
export function allPlaced({ placed }: Layout): readonly PlacedProperty[] {
  if (!placed.some(({ inner }) => inner)) return placed;
  return placed.flatMap((each) => (each.inner ? [each, ...allPlaced(each.inner)] : [each]));
}

const spell = (path: KeyPath): string => JSON.stringify(path.length > 1 ? path : path[0]);

/** Lower is stronger: the shallowest field wins, and at equal depth one that is named. */
const rankOf = ({ trail, facts }: PlacedProperty): number =>
  trail.length * 2 - Number(facts.name !== undefined);

type Use = Partial<Pick<View, 'reading' | 'medium'>>;

function settleClashes(root: Layout, { reading, medium }: Use, mistakes: string[]): void {
  const shown = allPlaced(root).filter(({ hidden, inner }) => !hidden && !inner);
  const nameOf = ({ trail }: PlacedProperty): string =>
    [root.type.name, ...trail.map((step) => step.property)].join('.');
  const rivals = new Map<string, PlacedProperty[]>();
  for (const each of shown) {
    const key = each.facts.rest || each.union?.hasRest ? '@Rest' : each.paths[0] && spell(each.paths[0]);
    if (key) rivals.set(key, [...(rivals.get(key) ?? []), each]);
  }

  const owners = new Map<string, PlacedProperty>();
  for (const [key, all] of rivals) {
    const best = Math.min(...all.map(rankOf));
    const winners = all.filter((each) => rankOf(each) === best || each.union);
    const winner = winners[0] as PlacedProperty;
    owners.set(key, winner);
    if (reading && all.every(({ facts }) => facts.sharesKey)) continue;
    for (const each of all) if (each !== winner) each.hidden = `${nameOf(winner)} has its key`;
    // A shadowed field may stay out of JSON, but it would be lost from a row.
    const tied = medium === 'storage' && !reading ? all : winners;
    if (tied.length < 2) continue;
    const names = tied.map(nameOf).join(' and ');
    const tie = `${names} tie for the key ${key}; rename or omit one, or embed it with a prefix`;
    mistakes.push(key === '@Rest' ? `${names} each have @Rest; keep one` : tie);
  }

  function claim(key: string, each: PlacedProperty, what: string, remedy: string): void {
    const owner = owners.get(key) ?? each;
    if (owner !== each)
      mistakes.push(`${nameOf(each)}: ${what} ${key} is a key of ${nameOf(owner)}; ${remedy}`);
    owners.set(key, owner);
  }
  const left = shown.filter(({ hidden }) => !hidden);
  for (const each of left) {
    for (const alias of each.paths.slice(1)) claim(spell(alias), each, 'the alias', 'drop it');
    // The parent may have a field for the union's tag.
    for (const key of each.union?.known ?? [])
      if (key !== each.union?.tag) claim(spell([key]), each, "the union's key", 'rename one');
  }
  for (const each of left) {
    const groups = each.paths.flatMap((path) => path.slice(1).map((_, at) => spell(path.slice(0, at + 1))));
    const blocked = groups.find((group) => owners.has(group));
    if (blocked)
      mistakes.push(
        `${nameOf(each)}: its path leads through ${blocked}, which is the key of ${nameOf(owners.get(blocked) as PlacedProperty)}; rename one`,
      );
  }
}

export function keyTableOf(
  layout: Layout,
  variant: Variant | undefined,
  anyCase: boolean,
  mistakes: string[],
  use: Use = {},
): KeyTable {
  const keys = new Keys(anyCase);
  const all = allPlaced(layout);
  let mayClash = false;
  for (const { hidden, paths, facts, union } of all) {
    keys.hasUnion ||= !!union;
    mayClash ||= !!facts.rest || !!union;
    if (hidden) continue;
    for (const path of union ? [...union.known].map((key) => [key]) : paths) {
      mayClash ||= keys.known.has(path[0] as string);
      keys.add(path, true);
    }
  }
  const hasRest = all.some(({ facts, hidden }) => facts.rest && !hidden);
  // A key that is hidden whole must be reserved before a path can open it.
  const hiddenPaths = all.filter(({ hidden }) => hidden).flatMap(({ paths }) => paths);
  for (const path of hiddenPaths.sort((a, b) => a.length - b.length)) keys.add(path, false, hasRest);
  for (const { hidesItself, paths, property, union } of all) {
    // Input that spells the property's own name must not come back out of @Rest as if it were the hidden value.
    if (hidesItself && paths.length) keys.reserved.add(property);
    if (union) for (const key of [...union.known, ...union.reserved]) keys.reserved.add(key);
  }
  if (mayClash) settleClashes(layout, use, mistakes);

  for (const tag of [...(variant?.outerTags ?? []), ...(variant?.tag ? [variant.tag] : [])]) {
    if (keys.groups.has(tag.key))
      mistakes.push(
        `${layout.type.name}: a path leads through ${spell([tag.key])}, which is the key of its tag; rename one`,
      );
    keys.known.add(tag.key);
    if (!tag.fallback) keys.reserved.add(tag.key);
  }
  return keys;
}
