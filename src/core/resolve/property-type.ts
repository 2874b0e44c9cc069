// Finding the type of a property, and the class behind a type.

import { builderKinds } from '../../types/builder-table.js';
import { isDate } from '../../types/time/date.js';
import { type Type, unwrap, type Variant } from '../../types/type.js';
import { type DeclaredUnion, type UnionType } from '../../types/union/declared.js';
import { designType } from '../declare/design-type.js';
import { lineage, mixedDesignType } from '../declare/registry.js';
import { DefinitionError } from '../issues/errors.js';
import { type Class, classOf, isPlain } from '../json/values.js';
import { extensions } from './extensions.js';
import { isDecorated } from './properties.js';
import { type PlacedProperty, type Property, type Resolving } from './records.js';

/** Constructors that say nothing of what a value holds. */
export const VAGUE: readonly unknown[] = [Object, Array, Set, Map, Promise, Function, Symbol];
const FIELDLESS: readonly unknown[] = [...VAGUE, String, Number, Boolean, BigInt, Date];

/** The class that a type stands for, with the types that `t.generic` fills in. */
export function classBehind(given: Type | undefined): [Class, Variant?] {
  const type = given && unwrap(given);
  const filled = (type as { filled?: [Type, Variant] } | undefined)?.filled;
  if (filled) return [classBehind(filled[0])[0], filled[1]];
  if (typeof type === 'function' && !FIELDLESS.includes(type)) return [type as Class];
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

/** Whether the compiler's class is a subclass of the declared one, and only a subclass has recorded it. */
function narrows(designed: Class | undefined, declared: Type, owner: Class, property: string): boolean {
  if (!designed || typeof declared !== 'function') return false;
  const type = unwrap(declared);
  if (typeof type !== 'function' || !(designed.prototype instanceof type)) return false;
  const declarer = lineage(owner).findLast(({ fields }) =>
    fields.get(property)?.some(({ facts }) => facts.type),
  );
  return !!declarer && designType(declarer.owner, property) !== designed;
}

type Typing = Pick<PlacedProperty, 'type' | 'designType' | 'isImplied'>;

/** A field's type: from a decorator, the compiler, its initial value, or else by implication. */
export function typingOf(owner: Class, own: Property, resolver: Resolving): Typing {
  const { property, facts, initial } = own;
  const recorded = mixedDesignType(owner, property);
  const designed = VAGUE.includes(recorded) ? undefined : (recorded as Class | undefined);
  const declared = facts.type && narrows(designed, facts.type, owner, property) ? designed : facts.type;
  const known = declared ?? designed ?? typeOfInitial(own, resolver);
  const implied = known ? undefined : impliedType(own);
  const isList = implied && (recorded === Array || Array.isArray(initial));
  return { type: known ?? (isList ? [implied] : implied), designType: designed, isImplied: !!implied };
}

/** What stands behind a member of a union, an embedded type or a `t.generic`: a union, or one class. */
export function unionOrClass(
  given: Type | undefined,
  variant: Variant,
  resolver: Resolving,
): [DeclaredUnion | Class, Variant] {
  const { declared } = (given ? unwrap(given) : {}) as Partial<UnionType>;
  if (declared) return [declared({ builderKinds }), variant];
  if (extensions.classOptions) return extensions.classOptions.hierarchyOrClass(given, variant, resolver);
  const [type, filled] = classBehind(given);
  return [type, { ...filled, ...variant }];
}
