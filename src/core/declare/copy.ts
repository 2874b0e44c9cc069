import type { AnyClass } from '../../types/class-types.js';
import type { Class } from '../json/values.js';
import { guard, hidesByDefault } from './guard.js';
import { accessorOf, entriesByProperty, mixedDesignType, ownLineage, record, relate } from './registry.js';

const BY_DEFAULT = { decorator: 'copy', profiles: ['default'], except: [] };

/**
 * Gives `target` the field decorators of `source`, for the properties that `keep` accepts, and its class's `naming`,
 * `fields` and `unknownKeys`. It is what mapped types such as `PartialType` are made with. It copies no `tag`,
 * `construct` or hook.
 */
export function copyFields(
  to: AnyClass,
  from: AnyClass,
  keep: (property: string) => boolean = () => true,
): void {
  const [target, source] = [to as Class, from as Class];
  const declarations = ownLineage(source);
  // The target gets the source's initial values, also those that stand behind its accessors.
  relate('sources', target, source);
  const classEntries = declarations.flatMap(({ own }) => own);
  for (const entry of classEntries) {
    const { name, description, create, construct, tag, subtype, beforeRead, afterRead, ...facts } =
      entry.facts;
    record(target, undefined, { ...entry, facts: facts.naming ? { ...facts, namingIsCopied: true } : facts });
  }
  for (const [property, entries] of entriesByProperty(declarations)) {
    if (!keep(property)) continue;
    // The target may join classes that name their fields differently.
    record(target, property, { ...BY_DEFAULT, facts: { naming: null } });
    for (const entry of classEntries) {
      if (entry.facts.naming) record(target, property, { ...entry, facts: { naming: entry.facts.naming } });
    }
    for (const entry of entries) record(target, property, entry);
    if (entries.some(hidesByDefault)) guard(target);
    const accessor = accessorOf(source, property);
    const isParameter = classEntries.some(({ facts }) => facts.construct?.includes(property));
    if (accessor && !accessor.set && !isParameter)
      record(target, property, { ...BY_DEFAULT, facts: { readOnly: true } });
    const type = mixedDesignType(source, property);
    if (type) Reflect.defineMetadata('design:type', type, target.prototype, property);
  }
}

/** Lets a field be absent, also in the profiles where `@Required` holds. */
export function makeOptional(type: Class, property: string): void {
  const facts = { optional: true, required: false };
  const entries = ownLineage(type).flatMap(({ fields }) => fields.get(property) ?? []);
  record(type, property, { ...BY_DEFAULT, decorator: 'Optional', facts });
  for (const entry of entries)
    if (entry.facts.required) record(type, property, { ...entry, facts, beside: undefined });
}
