// What plugins say of a class and of its properties.

import { type FieldFacts } from '../../core/declare/facts.js';
import { type CheckedField, type KnownFields } from '../../core/declare/plugin.js';
import { accessorOf, type Entry, entriesByProperty } from '../../core/declare/registry.js';
import { type Class } from '../../core/json/values.js';
import { schemaClassesOf } from '../../core/orms/hook.js';
import { type PluginsExtension } from '../../core/resolve/extensions.js';
import { initialValue, probe } from '../../core/resolve/probe.js';
import { factsIn, holding } from '../../core/resolve/profile-facts.js';
import { asksGetters, isProbed } from '../../core/resolve/properties.js';
import { type PluginDeclarations, type Resolving } from '../../core/resolve/records.js';
import { noting } from '../../core/resolve/verify.js';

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
    const main = all.findLast(({ rulesOnly }) => !rulesOnly) ?? all[0];
    return [{ ...main, fields, hidesOthers: all.some((each) => each.hidesOthers), plugin: plugin.name }];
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

/** The properties that a decorator or a plugin declares. Only an instance knows how those interleave. */
export const propertiesOf: PluginsExtension['propertiesOf'] = (type, decorated, ownKeys, resolver) => {
  const byPlugins = resolver.declarations(type).flatMap(({ fields }) => [...fields.keys()]);
  const declared = [...new Set([...decorated, ...byPlugins])];
  const isOrdered = declared.every((key) => ownKeys.includes(key) || accessorOf(type, key));
  return isOrdered ? declared.sort((a, b) => ownKeys.indexOf(a) - ownKeys.indexOf(b)) : declared;
};

export const checksOf: PluginsExtension['checksOf'] = ({ type, placed }, fields, context) => {
  const { configuration, profile, view } = context.resolver;
  const checked = fields.map(({ property, keys, kind, facts, secret, ...field }): CheckedField => {
    const own = holding(placed.find((each) => each.property === property)?.entries ?? [], profile.chain);
    const { transform, convert } = field.steps;
    const holdsClasses = field.place === 'embedded' || (field.holdsClasses && !transform && !convert);
    const declaredOptional = !!own.findLast(({ facts }) => facts.optional !== undefined)?.facts.optional;
    const declaredNullable = own.some(({ facts }) => facts.nullable);
    return { property, keys, kind, facts, secret, holdsClasses, declaredOptional, declaredNullable };
  });
  return configuration.plugins.flatMap(
    (plugin) => noting(context.dependencies.mistakes, '', () => plugin.check?.(type, view, checked)) ?? [],
  );
};
