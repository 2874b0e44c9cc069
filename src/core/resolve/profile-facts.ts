// Which decorators hold in a profile, and what they add up to.

import { type FieldFacts } from '../declare/facts.js';
import { type Entry } from '../declare/registry.js';
import { Configuration } from './configuration.js';
import { extensions } from './extensions.js';
import { type Profile, type ProfileChain } from './settings.js';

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

export function profileMistakes(entry: Entry<unknown>, configuration: Configuration): string[] {
  const names = entry.except.length ? entry.profiles.concat(entry.except) : entry.profiles;
  return names.map((name) => configuration.mistakeInProfile(name)).filter((each) => each !== undefined);
}

/** Whether a decorator says where its field goes. */
export const placesField = ({ name, embedded, rest }: FieldFacts): boolean =>
  name !== undefined || !!embedded || !!rest;

/** The facts of one field in a profile, on top of what plugins say. It may change `fromPlugins`. */
export function factsIn(
  entries: readonly Entry<FieldFacts>[],
  fromPlugins: FieldFacts,
  { chain, storage }: Profile,
): FieldFacts {
  const facts = (storage && extensions.storage?.sharedFacts(entries, fromPlugins, chain)) || fromPlugins;

  for (const entry of holding(entries, chain)) {
    // The most specific place replaces the others.
    if (placesField(entry.facts)) {
      if (entry.facts.rest) facts.restInJson = undefined;
      facts.name = facts.aliases = facts.paths = facts.embedded = facts.rest = undefined;
    }
    if (entry.facts.type) facts.ownsType = false;
    Object.assign(facts, entry.facts);
  }
  if (facts.rules) facts.rules = extensions.rules?.holding(holding(entries, chain), chain);
  return facts;
}
