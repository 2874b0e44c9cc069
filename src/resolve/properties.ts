// A class's properties under one profile, before any key or type is settled.

import { lenientFacts } from '../compat/lenient.js';
import type { FieldFacts } from '../declare/facts.js';
import type { KnownFields } from '../declare/plugin.js';
import { accessorOf, ancestry, type Entry, lineage, registry } from '../declare/registry.js';
import type { Class } from '../json/values.js';
import { schemaClassesOf } from '../orms/schemas.js';
import { isOrmInternal } from '../orms/shapes.js';
import { initialValue, probe } from './probe.js';
import { contradiction, factsIn, holding, inherit } from './profile-facts.js';
import type { ClassProperties, Property, Resolving } from './records.js';

type Declarations = ReturnType<Resolving['declarations']>;

const GETTER = 'a getter with no setter';

function entriesByProperty(type: Class): Map<string, Entry<FieldFacts>[]> {
  const decorated = new Map<string, Entry<FieldFacts>[]>();
  for (const { fields } of lineage(type)) {
    for (const [property, own] of fields) {
      const inherited = decorated.get(property);
      decorated.set(property, inherited ? inherit(inherited, own) : own);
    }
  }
  return decorated;
}

/** The properties that the class's constructor takes. Such a constructor is never called without them. */
function parametersOf(type: Class, resolver: Resolving): readonly string[] | undefined {
  const { creation } = resolver.classOptions(type);
  return creation.by === 'constructor' ? creation.parameters : undefined;
}

export function askPlugins(type: Class, resolver: Resolving): Declarations {
  const { plugins } = resolver.configuration;
  if (!plugins.length) return [];
  const decorated = entriesByProperty(type);
  const known: KnownFields = {
    isDecorated: (property) => decorated.has(property),
    isRequired: (property) =>
      !!factsIn(decorated.get(property) ?? [], {}, resolver.profile, () => {}).required,
    initial: (property) => (parametersOf(type, resolver) ? undefined : initialValue(type, property)),
  };
  return plugins.flatMap((plugin) => {
    const all = [type, ...schemaClassesOf(type)].flatMap(
      (each) => plugin.declare?.(each, resolver.view, known) ?? [],
    );
    if (!all.length) return [];
    const fields = new Map(all.flatMap((each) => [...each.fields]));
    return [
      {
        ...(all.findLast(({ rulesOnly }) => !rulesOnly) ?? all[0]),
        fields,
        hidesOthers: all.some((each) => each.hidesOthers),
        plugin: plugin.name,
      },
    ];
  });
}

/** Whether a class is declared by more than rules, and so is written by its fields whatever its `toJSON()`. */
export function isDecorated(type: Class, resolver: Resolving): boolean {
  return (
    lineage(type).some(
      ({ fields, own }) => fields.size || own.some(({ facts }) => facts.tag !== undefined),
    ) ||
    resolver
      .declarations(type)
      .some(({ fields, rulesOnly, hidesOthers }) => !rulesOnly && (fields.size || hidesOthers))
  );
}

function whyHidden(
  { property, facts, origin }: Pick<Property, 'property' | 'facts' | 'origin'>,
  declarations: Declarations,
): string | undefined {
  const omitter = declarations.find(({ fields }) => fields.get(property)?.omit);
  const hider = declarations.find(
    ({ fields, hidesOthers }) => hidesOthers && fields.get(property)?.omit !== false,
  );
  return (
    omitter?.plugin ??
    (origin === 'decorator' ? undefined : hider?.plugin) ??
    (facts.omit ? '@Omit' : undefined)
  );
}

/** Why a property does not travel in one direction. A client has the server's two decorators the other way round. */
function directionsOf(
  facts: FieldFacts,
  entries: readonly Entry<FieldFacts>[],
  isComputed: boolean,
  { profile }: Resolving,
): [unread: string | undefined, unwritten: string | undefined] {
  const readOnly = facts.readOnly ? '@ReadOnly' : undefined;
  const writeOnly = facts.writeOnly ? '@WriteOnly' : undefined;
  const computed = isComputed ? GETTER : undefined;
  if (profile.side !== 'client') return [readOnly ?? computed, writeOnly];
  // What another library hides in one direction stays hidden in it.
  const isOurs = holding(entries, profile.chain).some(({ facts }) => facts.readOnly || facts.writeOnly);
  return isOurs
    ? [writeOnly ?? computed, readOnly ?? computed]
    : [readOnly ?? computed, writeOnly ?? computed];
}

function reportMistakes(
  entry: Entry<FieldFacts>,
  { configuration }: Resolving,
  report: (mistake: string) => void,
): void {
  const mistake = entry.beside?.length ? contradiction(entry) : undefined;
  if (mistake) report(mistake);
  const named = configuration.strictProfiles ? entry.profiles.concat(entry.except) : undefined;
  const stranger = named?.find((name) => !configuration.has(name));
  if (stranger !== undefined)
    report(`the profile "${stranger}" is not in the serializer's \`profiles\`; list it, or correct it`);
}

export function propertiesOf(type: Class, resolver: Resolving): ClassProperties {
  const { profile, configuration, view } = resolver;
  const mistakes: string[] = [];
  const decorated = entriesByProperty(type);
  const declarations = resolver.declarations(type);
  const parameters = parametersOf(type, resolver);
  const sample = (!parameters && probe(type).instance) || {};
  const ownKeys = Object.keys(sample).filter(
    (key) => typeof sample[key] !== 'function' && !isOrmInternal(key, sample),
  );
  const declared = [
    ...new Set([...decorated.keys(), ...declarations.flatMap(({ fields }) => [...fields.keys()])]),
  ];
  // Only an instance knows how the declarations of several libraries interleave.
  if (declarations.length && declared.every((key) => ownKeys.includes(key) || accessorOf(type, key))) {
    declared.sort((a, b) => ownKeys.indexOf(a) - ownKeys.indexOf(b));
  }

  const { fields } = resolver.classOptions(type);
  const isHiddenByPlugin = !profile.storage && declarations.some(({ hidesOthers }) => hidesOthers);
  const takesOthers =
    !isHiddenByPlugin && (resolver.options.fields ?? fields ?? profile.fields) !== 'decorated';
  const sources = ancestry(type).flatMap((owner) => [...(registry.sources.get(owner) ?? [])]);
  const backing = [
    ...declared.filter((key) => accessorOf(type, key)).map((key) => `_${key}`),
    ...sources.flatMap((source) => resolver.properties(source).backing),
  ];
  const others = ownKeys.filter((key) => !declared.includes(key) && !backing.includes(key));

  function propertyFor(property: string): Property {
    const entries = decorated.get(property) ?? [];
    const report = (mistake: string): number => mistakes.push(`${type.name}.${property}: ${mistake}`);
    for (const entry of entries) reportMistakes(entry, resolver, report);
    const origin = entries.length ? 'decorator' : others.includes(property) ? 'instance' : 'plugin';
    const fromPlugins = Object.assign({}, ...declarations.map(({ fields }) => fields.get(property)));
    let facts = factsIn(entries, fromPlugins, profile, report);
    if (origin === 'plugin') facts = lenientFacts(facts);
    for (const plugin of configuration.plugins) facts = plugin.revise?.(facts, property, type, view) ?? facts;

    const accessor = Object.hasOwn(sample, property) ? undefined : accessorOf(type, property);
    const isComputed = !!accessor && !accessor.set && !parameters?.includes(property);
    const isSetter = !!accessor && !accessor.get;
    const [unread, unwritten] = directionsOf(facts, entries, isComputed, resolver);
    const unstored = isComputed ? GETTER : facts.omit ? 'not stored' : undefined;
    const hidden = profile.storage ? unstored : whyHidden({ property, facts, origin }, declarations);
    return {
      property,
      facts,
      entries,
      origin,
      isAccessor: !!accessor,
      initial: parameters ? undefined : initialValue(type, property),
      hidden: hidden ?? (origin === 'instance' && !takesOthers ? 'not decorated' : undefined),
      unread,
      unwritten: unwritten ?? (isSetter ? 'a setter with no getter' : undefined),
      secret:
        !!facts.writeOnly || isSetter || (!!profile.storage && entries.some(({ facts }) => facts.writeOnly)),
    };
  }

  const list = [...declared, ...others]
    .map(propertyFor)
    .sort((a, b) => Number(a.isAccessor) - Number(b.isAccessor));
  for (const parameter of parameters ?? []) {
    if (declared.includes(parameter)) continue;
    mistakes.push(
      `${type.name}.${parameter}: \`construct\` lists it, but it is no field; declare it with @Field(type)`,
    );
  }
  return { list, backing, takesOthers, hidesOthers: isHiddenByPlugin || fields === 'decorated', mistakes };
}
