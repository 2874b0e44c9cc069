// A class's properties under one profile, before any key or type is settled.

import { guard, hidesByDefault, unseenMixins } from '../declare/guard.js';
import {
  accessorOf,
  ancestry,
  type Entry,
  entriesByProperty,
  registry,
  takesParameters,
} from '../declare/registry.js';
import { type Class } from '../json/values.js';
import { isErrorName } from '../model/undeclared.js';
import { isOrmInternal } from '../orms/hook.js';
import { conflictsAmong } from './conflicts.js';
import { extensions } from './extensions.js';
import { accessorIn, initialValue, probe } from './probe.js';
import { factsIn, holding } from './profile-facts.js';
import { type ClassProperties, type Property, type Resolving } from './records.js';

export const GETTER = 'a getter with no setter';

export const asksGetters = ({ options }: Resolving): boolean => options.reading || !!options.probes;

/** Reading calls a constructor with no arguments anyway. Writing never does that to one which takes parameters. */
export function isProbed(type: Class, resolver: Resolving): boolean {
  return (
    !resolver.classOptions(type).factory?.parameters && (asksGetters(resolver) || !takesParameters(type))
  );
}

/** Whether a class is declared by more than rules, and so is written by its fields whatever its `toJSON()`. */
export function isDecorated(type: Class, resolver: Resolving): boolean {
  return (
    resolver
      .lineage(type)
      .some(({ fields, own }) => fields.size || own.some(({ facts }) => facts.tag !== undefined)) ||
    resolver
      .declarations(type)
      .some(({ fields, rulesOnly, hidesOthers }) => !rulesOnly && (fields.size || hidesOthers))
  );
}

export function propertiesOf(type: Class, resolver: Resolving): ClassProperties {
  const { profile, configuration, view } = resolver;
  const { editor } = resolver.options;
  const mistakes: string[] = [];
  // A plugin may give the class decorators.
  const declarations = resolver.declarations(type);
  const decorated = entriesByProperty(resolver.lineage(type));
  const { fields, factory } = resolver.classOptions(type);
  const parameters = factory?.parameters;
  const probed = isProbed(type, resolver);
  const sample = (probed && probe(type).instance) || {};
  for (const { name } of profile.storage ? [] : unseenMixins(type, sample))
    mistakes.push(`${type.name} mixes in ${name}, but not its decorators; give ${name} @Serializable()`);
  // Standard decorators cannot guard a class that no constructor of theirs has run for.
  const allEntries = [...decorated.values()];
  if (allEntries.some((entries) => entries.some(hidesByDefault))) guard(type);
  const ownKeys = Object.keys(sample).filter(
    (key) => typeof sample[key] !== 'function' && !isOrmInternal(key, sample),
  );
  const ours = [...decorated.keys()];
  const declared =
    (declarations.length && extensions.plugins?.propertiesOf(type, ours, ownKeys, resolver)) || ours;

  const isHiddenByPlugin = !profile.storage && declarations.some(({ hidesOthers }) => hidesOthers);
  const setting = resolver.options.fields ?? fields ?? profile.fields ?? 'strict';
  const takesOthers = !isHiddenByPlugin && setting !== 'decorated';
  // A class with no decorator is written as by `JSON.stringify`, and cannot be read.
  const isBare = view.reading && !declared.length;
  const hasOurs = allEntries.some(({ length }) => length > 0);
  const demandsDecorators = setting === 'strict' && !profile.storage && (hasOurs || isBare);
  const isStrict = takesOthers && demandsDecorators;
  const undeclared: string[] = [];
  const backing = declared.filter((key) => accessorOf(type, key)).map((key) => `_${key}`);
  for (const owner of ancestry(type))
    for (const source of registry.sources.get(owner) ?? [])
      backing.push(...resolver.properties(source).backing);
  const others = ownKeys.filter((key) => !declared.includes(key) && !backing.includes(key));

  const isInJson = ({ profiles }: Entry<unknown>): boolean =>
    !profiles.every((name) => configuration.isForStorage(name));

  function propertyFor(property: string): Property {
    const entries = decorated.get(property) ?? [];
    for (const mistake of conflictsAmong(entries, resolver))
      mistakes.push(`${type.name}.${property}: ${mistake}`);
    const inJson = entries.filter(isInJson);
    const isDeclared = inJson.length > 0 || declarations.some(({ fields }) => fields.has(property));
    const hiding =
      declarations.length && !profile.storage
        ? extensions.plugins?.hidingOf(type, property, inJson, resolver)
        : undefined;
    const needsNoDecorator = !hiding?.isUnderWhitelist && setting !== 'decorated';
    const isUndeclared = demandsDecorators && !hiding?.isUnderWhitelist && !isDeclared;
    const isName = isUndeclared && hasOurs && isErrorName(type, property);
    if (isUndeclared && !isName) undeclared.push(property);
    const origin = entries.length ? 'decorator' : others.includes(property) ? 'instance' : 'plugin';
    const fromPlugins = {};
    for (const { fields } of declarations) Object.assign(fromPlugins, fields.get(property));
    let facts = factsIn(entries, fromPlugins, profile);
    // The rules of a field that only plugins declare say whether it may be absent or `null`.
    if (origin === 'plugin') facts = { ...facts, optional: true, nullable: true };
    for (const plugin of configuration.plugins) facts = plugin.revise?.(facts, property, type, view) ?? facts;
    if (editor) facts = editor.factsOf(facts, property);

    const accessor = accessorIn(sample, type, property);
    const isComputed = !!accessor && !accessor.set && !parameters?.includes(property);
    const isSetter = !!accessor && !accessor.get;
    const isClient = profile.side === 'client' && !editor;
    const readOnly = facts.readOnly ? '@ReadOnly' : undefined;
    const writeOnly = facts.writeOnly ? '@WriteOnly' : undefined;
    // A client has our two decorators the other way round. What another library hides in one direction stays hidden in it.
    const isTurned =
      isClient && holding(entries, profile.chain).some(({ facts }) => facts.readOnly || facts.writeOnly);
    const computed = isComputed ? GETTER : undefined;
    const unwritten = (isTurned ? readOnly : writeOnly) ?? (isClient ? computed : undefined);
    const hidden = hiding?.hiddenBy ?? (facts.omit ? '@Omit' : undefined);
    const own: Property = {
      property,
      facts,
      entries,
      origin,
      isAccessor: !!accessor,
      initial: probed ? initialValue(type, property, asksGetters(resolver)) : undefined,
      hidden: hidden ?? (origin === 'instance' && !needsNoDecorator ? 'not decorated' : undefined),
      unread: isName ? "an error's name" : ((isTurned ? writeOnly : readOnly) ?? computed),
      unwritten: unwritten ?? (isSetter ? 'a setter with no getter' : undefined),
      secret: !!facts.writeOnly || isSetter,
    };
    return (profile.storage && extensions.storage?.asStored(own, isComputed, resolver)) || own;
  }

  const list = declared.concat(others).map(propertyFor);
  const hasAccessors = list.some(({ isAccessor }) => isAccessor);
  if (hasAccessors) list.sort((a, b) => Number(a.isAccessor) - Number(b.isAccessor));
  for (const parameter of parameters ?? []) {
    if (declared.includes(parameter)) continue;
    mistakes.push(
      `${type.name}.${parameter}: \`construct\` lists it, but it is no field; declare it with @Field(type)`,
    );
  }
  const names = new Set(declared.concat(others, backing));
  const hidesOthers = isHiddenByPlugin || fields === 'decorated';
  const canShowMore = !probed && !parameters;
  const hasEmbedded = list.some(({ facts }) => facts.embedded);
  const isAlike = hasOurs && !hasAccessors && !hasEmbedded && (!!parameters || !takesParameters(type));
  return {
    list,
    names,
    backing,
    takesOthers,
    hidesOthers,
    isStrict,
    undeclared,
    canShowMore,
    isAlike,
    mistakes,
  };
}
