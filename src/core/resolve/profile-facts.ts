// Which decorators hold in a profile, and what they add up to.

import { type FieldFacts } from '../declare/facts.js';
import { type Entry } from '../declare/registry.js';
import { type Class } from '../json/values.js';
import { Configuration } from './configuration.js';
import { extensions } from './extensions.js';
import { type Profile, type ProfileChain } from './settings.js';

/** The chain of the default profile alone. */
export const DEFAULT_CHAIN: ProfileChain = new Map([['default', []]]);

/** How specific an entry is to a profile: its place in the chain, or -1 if it does not hold there. */
export function rankIn({ profiles, except }: Entry<unknown>, chain: ProfileChain): number {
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

/** The facts of one field in a profile, on top of what plugins say. `report` takes its mistakes. */
export function factsIn(
  entries: readonly Entry<FieldFacts>[],
  fromPlugins: FieldFacts,
  { chain, storage }: Profile,
  report: (mistake: string) => void,
): FieldFacts {
  const facts = (storage && extensions.storage?.sharedFacts(entries, fromPlugins, chain)) || {
    ...fromPlugins,
  };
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
  if (facts.rules) facts.rules = extensions.rules?.holding(holding(entries, chain), chain);
  return facts;
}
