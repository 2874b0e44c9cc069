import type { Class } from '../json/values.js';
import { designType } from './design-type.js';
import { accessorOf, inDefault, lineage, record } from './registry.js';

/**
 * Gives `target` the field decorators of `source`, for the properties that `keep` accepts, and its class's
 * `naming`, `fields` and `unknownKeys`. It is what mapped types such as `PartialType` are made with.
 */
export function copyFields(
  target: Class,
  source: Class,
  keep: (property: string) => boolean = () => true,
): void {
  const declarations = lineage(source);
  const classEntries = declarations.flatMap(({ own }) => own);
  for (const entry of classEntries) {
    const { name, create, afterRead, ...facts } = entry.facts;
    record(target, undefined, { ...entry, facts: facts.naming ? { ...facts, namingIsCopied: true } : facts });
  }
  for (const [property, entries] of declarations.flatMap(({ fields }) => [...fields])) {
    if (!keep(property)) continue;
    // The target may join classes that name their fields differently.
    record(target, property, inDefault('copy', { naming: null }));
    for (const entry of classEntries) {
      if (entry.facts.naming) record(target, property, { ...entry, facts: { naming: entry.facts.naming } });
    }
    for (const entry of entries) record(target, property, entry);
    const accessor = accessorOf(source, property);
    if (accessor && !accessor.set) record(target, property, inDefault('copy', { readOnly: true }));
    const type = designType(source, property);
    if (type) Reflect.defineMetadata('design:type', type, target.prototype, property);
  }
}
