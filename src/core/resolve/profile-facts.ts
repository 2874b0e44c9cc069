// Which decorators hold in a profile, and what they add up to.

import type { Rule } from '../../types/checked.js';
import type { FieldFacts } from '../declare/facts.js';
import type { Entry } from '../declare/registry.js';
import type { Class } from '../json/values.js';
import type { Configuration } from './configuration.js';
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

export function hasSameScope(first: Entry<unknown>, second: Entry<unknown>): boolean {
  return `${first.profiles}|${first.except}` === `${second.profiles}|${second.except}`;
}

export function profileMistakes(
  { profiles, except }: Entry<unknown>,
  configuration: Configuration,
): string[] {
  return [...profiles, ...except].flatMap((name) => configuration.mistakeInProfile(name) ?? []);
}

/** The facts of which a field has one, so that a second decorator would silently replace the first. */
function singleFacts(facts: FieldFacts): unknown[] {
  const { name, aliases, letterCase, date, type, required, convert, embedded } = facts;
  return [
    name,
    aliases?.join(),
    required,
    letterCase,
    date && JSON.stringify({ ...date, profile: undefined, except: undefined }),
    (type as Class | undefined)?.prototype,
    convert,
    facts.enum,
    embedded?.prefix,
  ];
}

/** Two decorators on one field that say different things for one profile, as when `profile` is forgotten. */
export function contradiction(entry: Entry<FieldFacts>): string[] {
  const sharesProfile = (other: Entry<FieldFacts>): boolean =>
    `${other.except}` === `${entry.except}` && other.profiles.some((name) => entry.profiles.includes(name));
  const rival = entry.beside?.find(
    (other) =>
      sharesProfile(other) &&
      singleFacts(other.facts).some(
        (theirs, index) => theirs !== undefined && (singleFacts(entry.facts)[index] ?? theirs) !== theirs,
      ),
  );
  if (!rival) return [];
  return [
    `@${entry.decorator} and @${rival.decorator} contradict each other; drop one, or give it a profile`,
  ];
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
  subclasses,
  enum: members,
}: FieldFacts): FieldFacts {
  return {
    type,
    nullable,
    nullIsEmpty,
    embedded,
    // What JSON may leave out may be unset when it is stored, and must still open.
    optional: optional || omitEmpty || omitZero || rest,
    // Among the columns, a client would choose their names.
    restInJson: rest,
    subclasses,
    // A fallback would be stored in the place of a value that this program does not know yet.
    enum: members && { values: members.values, options: { as: 'value' } },
  };
}

/** The checks on one declaration all hold. Those of a subclass or of a profile replace them, keyword by keyword. */
function rulesIn(entries: readonly Entry<FieldFacts>[], chain: ProfileChain): Rule[] {
  const replaces = (later: Entry<FieldFacts>, entry: Entry<FieldFacts>): boolean =>
    !later.beside?.includes(entry) || rankIn(later, chain) !== rankIn(entry, chain);
  return entries.flatMap((entry, index) => {
    const replacing = entries.slice(index + 1).filter((later) => replaces(later, entry));
    const replaced = replacing.flatMap(({ facts }) => facts.rules ?? []).map(({ keyword }) => keyword);
    return entry.facts.rules?.filter(({ keyword }) => !replaced.includes(keyword)) ?? [];
  });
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
      if (rest) facts.restInJson = undefined;
      facts.name = facts.aliases = facts.paths = facts.embedded = facts.rest = undefined;
    }
    if (entry.facts.type) facts.ownsType = false;
    Object.assign(facts, entry.facts);
  }
  if (facts.rules) facts.rules = rulesIn(holding(entries, chain), chain);
  return facts;
}
