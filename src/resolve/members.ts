// A class's properties under one profile, before any key or type is settled.

import type { ClassFacts, FieldFacts } from '../declare/facts.js';
import type { ClassDeclaration, KnownFields } from '../declare/plugin.js';
import { accessorOf, type Entry, lineage } from '../declare/registry.js';
import { checkedOptions } from '../errors/options.js';
import type { Class } from '../json/values.js';
import { initialValue, probe } from './probe.js';
import { factsIn, holding, inherit } from './profile-facts.js';
import type { Scope } from './scope.js';

export interface Member {
  readonly property: string;
  readonly facts: FieldFacts;
  /** What tagwire's decorators said, in every profile. */
  readonly entries: readonly Entry<FieldFacts>[];
  readonly origin: 'decorator' | 'plugin' | 'instance';
  readonly accessor: boolean;
  readonly initial: unknown;
  /** Why it is neither written nor read, if that is so. */
  readonly hidden?: string;
  /** Why it is not read, if that is so. */
  readonly unread?: string;
  /** Why it is not written, if that is so. */
  readonly unwritten?: string;
}

export interface Members {
  /** In the order of writing: decorated fields, other properties, accessors. */
  readonly list: readonly Member[];
  readonly options: ClassFacts;
  readonly afterRead: readonly ((instance: object) => void)[];
  /** Whether properties that are not in the list are written. */
  readonly takesOthers: boolean;
  /** Whether the class itself, rather than the serializer, says that they are not. */
  readonly hidesOthers: boolean;
  /** The properties of the list, and those that hold the values of its accessors. */
  readonly properties: ReadonlySet<string>;
  readonly mistakes: readonly string[];
}

/** What one plugin says of a class. */
export type PluginDeclaration = ClassDeclaration & { readonly plugin: string };

export function askPlugins(type: Class, scope: Scope): PluginDeclaration[] {
  const known: KnownFields = {
    isDecorated: (property) => lineage(type).some(({ fields }) => fields.has(property)),
    initial: (property) => initialValue(type, property),
  };
  return scope.configuration.plugins.flatMap((plugin) => {
    const declaration = plugin.declare?.(type, scope.view, known);
    return declaration ? [{ ...declaration, plugin: plugin.name }] : [];
  });
}

/** Whether a class has a field that is declared by more than a rule. */
export function isDecorated(type: Class, scope: Scope): boolean {
  return (
    lineage(type).some(({ fields }) => fields.size) ||
    scope
      .declarations(type)
      .some(({ fields, rulesOnly, hidesOthers }) => !rulesOnly && (fields.size || hidesOthers))
  );
}

function classOptions(type: Class, scope: Scope): Pick<Members, 'options' | 'afterRead'> {
  const { chain, storage } = scope.profile;
  const own = lineage(type).flatMap(({ own, owner }) =>
    // A parent's `create` would make a parent, and its name is taken.
    own.map((entry) =>
      owner === type ? entry : { ...entry, facts: { ...entry.facts, create: undefined, name: undefined } },
    ),
  );
  const shared = storage
    ? holding(own, ['default']).map(({ facts: { naming, unknownKeys, ...facts } }) => facts)
    : [];
  const all: ClassFacts[] = [...shared, ...holding(own, chain).map(({ facts }) => facts)];
  return {
    options: Object.assign({}, ...all.map((facts) => checkedOptions(facts))),
    afterRead: [...new Set(all.flatMap(({ afterRead }) => afterRead ?? []))],
  };
}

export function membersOf(type: Class, scope: Scope): Members {
  const { profile, configuration } = scope;
  const mistakes: string[] = [];
  const decorated = new Map<string, Entry<FieldFacts>[]>();
  for (const { fields } of lineage(type)) {
    for (const [property, own] of fields) {
      const inherited = decorated.get(property);
      decorated.set(property, inherited ? inherit(inherited, own) : own);
    }
  }
  const declarations = scope.declarations(type);
  const sample = probe(type).instance ?? {};
  const ownKeys = Object.keys(sample).filter((key) => typeof sample[key] !== 'function');
  const declared = [
    ...new Set([...decorated.keys(), ...declarations.flatMap(({ fields }) => [...fields.keys()])]),
  ];
  // Only an instance knows how the declarations of several libraries interleave.
  if (declarations.length && declared.every((key) => ownKeys.includes(key) || accessorOf(type, key))) {
    declared.sort((a, b) => ownKeys.indexOf(a) - ownKeys.indexOf(b));
  }

  const { options, afterRead } = classOptions(type, scope);
  if (declarations.some(({ rejectsUnknown }) => rejectsUnknown) && !profile.storage)
    options.unknownKeys ??= 'reject';
  const hiders = declarations.filter(({ hidesOthers }) => hidesOthers && !profile.storage);
  const takesOthers =
    !hiders.length && (scope.key.fields ?? options.fields ?? profile.fields) !== 'decorated';
  const backing = declared.filter((key) => accessorOf(type, key)).map((key) => `_${key}`);
  const others = ownKeys.filter((key) => !declared.includes(key) && !backing.includes(key));

  function memberFor(property: string): Member {
    const entries = decorated.get(property) ?? [];
    const report = (mistake: string): number => mistakes.push(`${type.name}.${property}: ${mistake}`);
    for (const { mistake, profiles, except } of entries) {
      if (mistake) report(mistake);
      const stranger = configuration.strictProfiles
        ? profiles.concat(except).find((name) => !configuration.has(name))
        : undefined;
      if (stranger !== undefined)
        report(`the profile "${stranger}" is not in the serializer's \`profiles\`; list it, or correct it`);
    }
    const origin = entries.length ? 'decorator' : others.includes(property) ? 'instance' : 'plugin';
    const fromPlugins = Object.assign({}, ...declarations.map(({ fields }) => fields.get(property)));
    const facts = factsIn(entries, fromPlugins, profile, report);
    const accessor = Object.hasOwn(sample, property) ? undefined : accessorOf(type, property);
    const computed = accessor && !accessor.set ? 'a getter with no setter' : undefined;
    const omitter = declarations.find(({ fields }) => fields.get(property)?.omit)?.plugin;

    const hider =
      origin === 'decorator' ? undefined : hiders.find(({ fields }) => fields.get(property)?.omit !== false);

    let hidden = profile.storage && computed;
    if (profile.storage) hidden ||= facts.omit ? 'not stored' : undefined;
    else if (facts.omit || omitter || hider) hidden = omitter ?? hider?.plugin ?? '@Omit';
    if (origin === 'instance' && !takesOthers) hidden ??= 'not decorated';
    return {
      property,
      facts,
      entries,
      origin,
      accessor: !!accessor,
      initial: initialValue(type, property),
      hidden,
      unread: facts.readOnly ? '@ReadOnly' : computed,
      unwritten: facts.writeOnly
        ? '@WriteOnly'
        : accessor && !accessor.get
          ? 'a setter with no getter'
          : undefined,
    };
  }

  const list = [...declared, ...others]
    .map(memberFor)
    .sort((a, b) => Number(a.accessor) - Number(b.accessor));
  const hidesOthers = hiders.length > 0 || options.fields === 'decorated';
  return {
    list,
    options,
    afterRead,
    takesOthers,
    hidesOthers,
    properties: new Set(declared.concat(others, backing)),
    mistakes,
  };
}
