// What plugins say of a class and of its properties.

import { type FieldFacts } from '../../core/declare/facts.js';
import { type CheckedField, type KnownFields } from '../../core/declare/plugin.js';
import { type Entry, entriesByProperty } from '../../core/declare/registry.js';
import { type Class } from '../../core/json/values.js';
import { type FieldModel } from '../../core/model/model.js';
import { schemaClassesOf } from '../../core/orms/hook.js';
import { initialValue, probe } from '../../core/resolve/probe.js';
import { factsIn, holding } from '../../core/resolve/profile-facts.js';
import { asksGetters, isProbed } from '../../core/resolve/properties.js';
import { type PlacedProperty, type PluginDeclarations, type Resolving } from '../../core/resolve/records.js';

export function askPlugins(type: Class, resolver: Resolving): PluginDeclarations {
  const { plugins } = resolver.configuration;

  const decorated = entriesByProperty(resolver.lineage(type));
  const known: KnownFields = {
    isDecorated: (property) => decorated.has(property),
    isRequired: (property) => !!factsIn(decorated.get(property) ?? [], {}, resolver.profile).required,
    initial: (property) =>
      isProbed(type, resolver) ? initialValue(type, property, asksGetters(resolver)) : undefined,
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

/** Whether a property is certain to be none of an ancestor's. */
function isAddedSince(ancestor: Class | undefined, property: string, resolver: Resolving): boolean {
  if (!ancestor || !isProbed(ancestor, resolver) || !probe(ancestor).instance) return false;
  const { list, backing } = resolver.properties(ancestor);
  return !backing.includes(property) && !list.some((each) => each.property === property);
}

const RULES_AND_CLEANERS = ['Check', 'Trim', 'Lowercase', 'Uppercase'];

/**
 * `entries` are the decorators that hold in JSON. A rule, a cleaner or another profile's decorator lets input past a
 * whitelist, and exposes nothing.
 */
export function hidingOf(
  type: Class,
  property: string,
  entries: readonly Entry<FieldFacts>[],
  resolver: Resolving,
): { isUnderWhitelist: boolean; hiddenBy: string | undefined } {
  const declarations = resolver.declarations(type);
  const whitelists = declarations.filter(
    ({ hidesOthers, hidingAncestor }) => hidesOthers && !isAddedSince(hidingAncestor, property, resolver),
  );
  const omitter = declarations.find(({ fields }) => fields.get(property)?.omit);
  const isExposed = entries.some(
    ({ decorator, profiles }) =>
      !RULES_AND_CLEANERS.includes(decorator) && profiles.some((name) => resolver.profile.chain.has(name)),
  );
  const hider = whitelists.find(
    ({ fields, rulesOnly }) =>
      fields.get(property)?.omit !== false &&
      !(rulesOnly && resolver.view.reading ? entries.length : isExposed),
  );
  return { isUnderWhitelist: whitelists.length > 0, hiddenBy: (omitter ?? hider)?.plugin };
}

export function checkedField(
  field: FieldModel,
  { entries }: PlacedProperty,
  holdsClasses: boolean,
  resolver: Resolving,
): CheckedField {
  const own = holding(entries, resolver.profile.chain);
  return {
    property: field.property,
    keys: field.keys,
    kind: field.kind,
    facts: field.facts,
    secret: field.secret,
    holdsClasses:
      field.place === 'embedded' || (holdsClasses && !field.steps.transform && !field.steps.convert),
    declaredOptional: !!own.findLast(({ facts }) => facts.optional !== undefined)?.facts.optional,
    declaredNullable: own.some(({ facts }) => facts.nullable),
  };
}
