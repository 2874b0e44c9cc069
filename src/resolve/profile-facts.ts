// Which decorators hold in a profile, and what they add up to.
import type { FieldFacts } from '../declare/facts.js';
import type { Entry } from '../declare/registry.js';
import type { Class } from '../json/values.js';
import type { Profile, ProfileChain } from './settings.js';

/** The chain of the default profile alone. */
export const DEFAULT_CHAIN: ProfileChain = new Map([['default', []]]);

/** How specific an entry is to a profile: its place in the chain, or -1 if it does not hold there. */
function rankIn({ profiles, except }: Entry<unknown>, chain: ProfileChain): number {
  if (chain.size === 1 && !except.length) return profiles.some((name) => chain.has(name)) ? 0 : -1;
  // Every profile extends 'default', so excepting it can only mean that one profile.
  const excepted = except.filter((name) => chain.has(name) && (name !== 'default' || chain.size === 1));
  // An exception gives way only to a profile that extends it, and that the decorator names.
  return [...chain].findLastIndex(
    ([name, ancestors]) => profiles.includes(name) && excepted.every((each) => ancestors.includes(each)),
  );
}

/** The entries that hold in a profile, the most specific last. */
export function holding<Facts>(entries: readonly Entry<Facts>[], chain: ProfileChain): Entry<Facts>[] {
  const held = entries.filter((entry) => rankIn(entry, chain) >= 0);
  return chain.size < 2 ? held : held.sort((a, b) => rankIn(a, chain) - rankIn(b, chain));
}

/** The entries of the default profile that a storage profile takes over, as far as they say what a thing is. */
export function sharedWith<Facts>(entries: readonly Entry<Facts>[], chain: ProfileChain): Entry<Facts>[] {
  return holding(entries, DEFAULT_CHAIN).filter(({ except }) => !except.some((name) => chain.has(name)));
}

/** A class's entries on top of its parent's. One with exceptions takes the place of the parent's like it. */
export function inherit<Facts>(
  parent: readonly Entry<Facts>[],
  own: readonly Entry<Facts>[],
): Entry<Facts>[] {
  const replaces = (entry: Entry<Facts>, old: Entry<Facts>): boolean =>
    entry.except.length > 0 && entry.decorator === old.decorator && `${entry.profiles}` === `${old.profiles}`;
  return [...parent.filter((old) => !own.some((entry) => replaces(entry, old))), ...own];
}

export function hasSameScope(first: Entry<unknown>, second: Entry<unknown>): boolean {
  return `${first.profiles}|${first.except}` === `${second.profiles}|${second.except}`;
}

/** Two decorators on one field that say different things for the same profiles, as when `profile` is forgotten. */
export function contradiction(entry: Entry<FieldFacts>): string | undefined {
  const said = ({ name, letterCase, date, type, required }: FieldFacts): unknown[] => [
    name,
    required,
    letterCase,
    typeof date?.format === 'string' ? date.format : date?.format.goLayout,
    (type as Class | undefined)?.prototype,
  ];
  const rival = entry.beside?.find(
    (other) =>
      hasSameScope(other, entry) &&
      said(other.facts).some(
        (theirs, index) => theirs !== undefined && (said(entry.facts)[index] ?? theirs) !== theirs,
      ),
  );
  return (
    rival &&
    `@${entry.decorator} and @${rival.decorator} contradict each other; drop one, or give it a profile`
  );
}

/** What a field is, without how JSON shows it. */
function whatItIs({
  type,
  nullable,
  nullIsEmpty,
  optional,
  embedded,
  rest,
  omitEmpty,
  omitZero,
  enum: members,
}: FieldFacts): FieldFacts {
  return {
    type,
    nullable,
    nullIsEmpty,
    embedded,
    // What JSON may leave out may be unset when it is stored, and must still open.
    optional: optional || omitEmpty || omitZero,
    omit: rest,
    enum: members && {
      values: members.values,
      options: { fallback: members.options?.fallback, as: 'value' },
    },
  };
}

/** The facts of one field in a profile, on top of what plugins say. `report` takes its mistakes. */
export function factsIn(
  entries: readonly Entry<FieldFacts>[],
  fromPlugins: FieldFacts,
  { chain, storage }: Profile,
  report: (mistake: string) => void,
): FieldFacts {
  let facts = { ...fromPlugins };
  if (storage) {
    for (const entry of sharedWith(entries, chain)) Object.assign(facts, entry.facts);
    facts = whatItIs(facts);
  }
  let placed: Entry<FieldFacts> | undefined;
  for (const entry of holding(entries, chain)) {
    const { name, embedded, rest } = entry.facts;
    // A key, embedding and @Rest each say where the field goes, so the most specific one replaces the others.
    if (name !== undefined || embedded || rest) {
      if (placed && placed.decorator !== entry.decorator && rankIn(placed, chain) === rankIn(entry, chain)) {
        report(
          `@${placed.decorator} and @${entry.decorator} contradict each other; drop one, or give it a profile`,
        );
      }
      placed = entry;
      facts.name = facts.aliases = facts.paths = facts.embedded = facts.rest = undefined;
      if (storage && rest) facts.omit = undefined;
    }
    if (entry.facts.type) facts.ownsType = false;
    const rules = entry.facts.rules && { rules: { ...facts.rules, ...entry.facts.rules } };
    Object.assign(facts, entry.facts, rules);
  }
  return facts;
}
