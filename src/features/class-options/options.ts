import { type ClassFacts } from '../../core/declare/facts.js';
import { type Entry } from '../../core/declare/registry.js';
import { DefinitionError } from '../../core/issues/errors.js';
import { checkedOptions } from '../../core/issues/options.js';
import { type Class, type Properties } from '../../core/json/values.js';
import { type Factory } from '../../core/model/model.js';
import { hasSameScope, holding, profileMistakes } from '../../core/resolve/profile-facts.js';
import { type ClassOptions, type Resolving } from '../../core/resolve/records.js';
import { sharedWith } from '../storage.js';

type OwnedFacts = ClassFacts & { readonly owner: Class };

function factoryOf(type: Class, all: readonly OwnedFacts[]): Factory | undefined {
  const facts = all.findLast(({ create, construct }) => create || construct);
  if (!facts) return undefined;
  const { create, construct: parameters, owner } = facts;
  const construct = (fields: Properties): unknown =>
    Reflect.construct(
      type,
      (parameters ?? []).map((property) => fields[property]),
    );
  return { make: create ?? construct, parameters, owner };
}

/** One key for each class that sets a tag. To repeat an ancestor's key starts no hierarchy of its own. */
function tagsOf(all: readonly OwnedFacts[]): ClassOptions['tags'] {
  const tags = [
    ...new Map(all.flatMap(({ owner, tag }) => (tag === undefined ? [] : [[owner, tag] as const]))),
  ];
  return tags.filter(([, key], index) => tags.findIndex(([, other]) => other === key) === index);
}

function mistakeIn(entry: Entry<ClassFacts>, all: readonly Entry<ClassFacts>[]): string | undefined {
  const { tag, create, construct, beforeRead, subtype } = entry.facts;
  const isRival = (other: Entry<ClassFacts>): boolean =>
    (other.facts.subtype ?? subtype) !== subtype && hasSameScope(other, entry);
  if (subtype !== undefined && all.some(isRival))
    return 'stands twice; give one a profile, or map the old tag in `beforeRead`';
  if (tag !== undefined && typeof tag !== 'string') return "takes a key in `tag`, such as 'kind'";
  if (beforeRead && typeof beforeRead !== 'function') return 'takes a function in `beforeRead`';
  return create && construct ? 'has both `create` and `construct`; keep one' : undefined;
}

export function classOptionsOf(type: Class, resolver: Resolving): ClassOptions {
  const { profile, configuration } = resolver;
  const { chain, storage } = profile;
  const declarations = resolver.lineage(type);

  const entries = declarations.flatMap(({ own, owner }) =>
    own.map((entry) => {
      const [slip] = profileMistakes(entry, configuration);
      if (slip) throw new DefinitionError(`${owner.name}: ${slip}`);
      const mistake = mistakeIn(entry, own);
      if (mistake) throw new DefinitionError(`${owner.name}: @${entry.decorator} ${mistake}`);
      // A parent's `create` would make a parent, and its name and its tag's value are taken.
      const { create, name, description, subtype, ...inherited } = entry.facts;
      return { ...entry, facts: { ...(owner === type ? entry.facts : inherited), owner } };
    }),
  );
  const shared = storage
    ? sharedWith(entries, chain).map(({ facts: { naming, unknownKeys, ...facts } }) => facts)
    : [];
  const all: OwnedFacts[] = [...shared, ...holding(entries, chain).map(({ facts }) => facts)];
  return Object.assign({}, ...all.map((facts) => checkedOptions(facts)), {
    factory: factoryOf(type, all),
    tags: tagsOf(all),
    beforeRead: [...new Set(all.flatMap(({ beforeRead }) => beforeRead ?? []))],
    afterRead: [...new Set(all.flatMap(({ afterRead }) => afterRead ?? []))],
  });
}
