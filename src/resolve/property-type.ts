// Finding the type of a property, and the class behind a type.
import { designType } from '../declare/design-type.js';
import { DefinitionError } from '../errors/errors.js';
import { type Class, classOf, isPlain } from '../json/values.js';
import { isDate } from '../kinds/time/date.js';
import { type Type, unwrap, type Variant } from '../kinds/type.js';
import { isDecorated } from './properties.js';
import type { Property, Resolving } from './records.js';

/** Constructors that say nothing of what a value holds. */
export const VAGUE: readonly unknown[] = [Object, Array, Set, Map, Promise, Function, Symbol];

/** The class that a type stands for, with the types that `t.generic` fills in. */
export function classBehind(given: Type | undefined): [Class, Variant?] {
  const type = given && unwrap(given);
  const filled = (type as { filled?: [Type, Variant] } | undefined)?.filled;
  if (filled) return [classBehind(filled[0])[0], filled[1]];
  if (typeof type === 'function' && ![...VAGUE, String, Number, Boolean, BigInt, Date].includes(type))
    return [type as Class];
  throw new DefinitionError('@Embedded, t.union and t.generic need a class; name it, as in () => TheClass');
}

function typeOfInitial({ initial, facts }: Property, resolver: Resolving): Type | undefined {
  if (initial === undefined || initial === null || typeof initial === 'symbol') return undefined;
  const type = classOf(Object(initial));
  if (typeof initial !== 'object' || 'isDateTime' in type) return type;
  if (isDate(initial)) return Date;
  if (isPlain(initial)) return undefined;
  const isListed = resolver.profile.types?.some(([listed]) => listed === type);
  if (!isListed && !facts.embedded && !isDecorated(type, resolver)) return undefined;
  // A field that starts as one subtype may hold the others.
  return resolver.classOptions(type).tags[0]?.[0] ?? type;
}

/** The type that a decorator of any profile implies. */
function impliedType({ entries, facts }: Property): Type | undefined {
  const all = [facts, ...entries.map((entry) => entry.facts)];
  if (all.some(({ date }) => date)) return Date;
  const members = all.find((each) => each.enum)?.enum;
  if (members) return { kindAt: (site) => site.enumKind(members.values) };
  if (all.some(({ asString }) => asString)) return Number;
  return all.some(({ trim, letterCase }) => trim || letterCase) ? String : undefined;
}

export function usefulDesignType(owner: Class, property: string): Class | undefined {
  const designed = designType(owner, property);
  return VAGUE.includes(designed) ? undefined : (designed as Class | undefined);
}

/** For a field that neither a decorator nor the compiler types: from its initial value, else by implication. */
export function inferredType(owner: Class, property: Property, resolver: Resolving): Type | undefined {
  const implied = impliedType(property);
  const isList =
    implied && (designType(owner, property.property) === Array || Array.isArray(property.initial));
  return typeOfInitial(property, resolver) ?? (isList ? [implied] : implied);
}
