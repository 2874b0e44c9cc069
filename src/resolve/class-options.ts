import type { ClassFacts } from '../declare/facts.js';
import { lineage } from '../declare/registry.js';
import { checkedOptions } from '../errors/options.js';
import type { Class } from '../json/values.js';
import type { Creation } from '../model/model.js';
import { DEFAULT_CHAIN, holding } from './profile-facts.js';
import type { ClassOptions } from './records.js';
import type { Profile } from './settings.js';

type OwnedFacts = ClassFacts & { readonly owner: Class };

function creationOf(all: readonly OwnedFacts[]): Creation {
  const { create, construct } = all.findLast((facts) => facts.create || facts.construct) ?? {};
  if (create) return { by: 'create', create };
  return construct ? { by: 'constructor', parameters: construct } : { by: 'assignment' };
}

/** One key for each class that sets a tag. To repeat an ancestor's key starts no hierarchy of its own. */
function tagsOf(all: readonly OwnedFacts[]): ClassOptions['tags'] {
  const tags = [
    ...new Map(all.flatMap(({ owner, tag }) => (tag === undefined ? [] : [[owner, tag] as const]))),
  ];
  return tags.filter(([, key], index) => tags.findIndex(([, other]) => other === key) === index);
}

export function classOptionsOf(type: Class, { chain, storage }: Profile): ClassOptions {
  const entries = lineage(type).flatMap(({ own, owner }) =>
    own.map((entry) => {
      // A parent's `create` would make a parent, and its name and its tag's value are taken.
      const { create, name, subtype, ...inherited } = entry.facts;
      return { ...entry, facts: { ...(owner === type ? entry.facts : inherited), owner } };
    }),
  );
  const shared = storage
    ? holding(entries, DEFAULT_CHAIN).map(({ facts: { naming, unknownKeys, ...facts } }) => facts)
    : [];
  const all: OwnedFacts[] = [...shared, ...holding(entries, chain).map(({ facts }) => facts)];
  return Object.assign({}, ...all.map((facts) => checkedOptions(facts)), {
    creation: creationOf(all),
    tags: tagsOf(all),
    beforeRead: [...new Set(all.flatMap(({ beforeRead }) => beforeRead ?? []))],
    afterRead: [...new Set(all.flatMap(({ afterRead }) => afterRead ?? []))],
  });
}
