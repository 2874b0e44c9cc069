// The kind of one field: its type, with the decorators that reach into it.

import { anyKind, jsonType, scalarsKind } from '../../types/json.js';
import { type Kind } from '../../types/kind.js';
import { recordType } from '../../types/record.js';
import { type Type, unwrap } from '../../types/type.js';
import { runtimeType } from '../../types/untyped.js';
import { DefinitionError } from '../issues/errors.js';
import { type Class, isPlain } from '../json/values.js';
import { ormOf } from '../orms/hook.js';
import { refuseMisfits, refuseUnappliedRules } from './conflicts.js';
import { extensions } from './extensions.js';
import { asksGetters, isProbed } from './properties.js';
import { type Dependencies, type FieldContext, type PlacedProperty, type Resolving } from './records.js';
import { TypeSite } from './site.js';
import { byValueKind, inOwnCollection, tolerantKind } from './value-classes.js';

/** An undecorated property that starts as an object of no known type, such as a cache, is never read. */
export function isInternal({ origin, initial, type }: PlacedProperty): boolean {
  const isInstance =
    typeof initial === 'object' && initial !== null && !Array.isArray(initial) && !isPlain(initial);
  return origin === 'instance' && !type && isInstance;
}

function typeForUnknown({ origin, initial, facts }: PlacedProperty, { options }: Resolving): Type {
  if (facts.restInJson) return recordType(jsonType);
  if (facts.rest) return recordType(options.medium === 'storage' ? runtimeType : jsonType);
  if (!options.reading || origin === 'plugin') return runtimeType;
  if (origin === 'instance' && Array.isArray(initial)) return [jsonType];
  if (origin === 'instance' && isPlain(initial)) return recordType(jsonType);
  if (origin === 'instance') return { kindAt: () => scalarsKind };
  throw new DefinitionError(
    'its type is unknown, so it cannot be read; declare it, as in @Field(String), @Field([Item]), @Nullable(() => Item) or @Field(t.json)',
  );
}

const isInitialKnown = ({ owner, isAccessor }: PlacedProperty, resolver: Resolving): boolean =>
  isProbed(owner, resolver) && (asksGetters(resolver) || !isAccessor);

/** Throws a `DefinitionError` if the field's type or decorators are wrong. */
export function fieldKind(placed: PlacedProperty, resolver: Resolving, dependencies: Dependencies): Kind {
  const { owner, facts, origin } = placed;
  const { storage, chain } = resolver.profile;
  const { reading } = resolver.options;
  const context: FieldContext = {
    where: placed.where,
    open: [],
    facts,
    applied: new Set(),
    dependencies,
    designType: placed.designType,
    ...(storage && extensions.storage?.formatsOf(placed, chain)),
  };
  const site = new TypeSite(resolver, context);
  const classesBefore = dependencies.classes.length;

  // The keys of an embedded union and of @Rest stand in the row itself, so neither is a column.
  if (placed.union) return site.memberKind(placed.type as Type, { embedded: true });
  if (facts.transform && !facts.ownsType) {
    if (reading) refuseUnappliedRules(context, "left to another library's transform");
    return reading ? anyKind : site.runtimeKind;
  }
  const type = placed.type ?? typeForUnknown(placed, resolver);
  let kind = facts.rest
    ? site.build(unwrap(type))
    : site.resolve(facts.jsonString ? { kindAt: () => site.jsonText(type) } : type);
  if (facts.rules) kind = extensions.rules?.onField(kind, context, reading) ?? kind;
  const classes = dependencies.classes.slice(classesBefore);
  refuseMisfits(placed, context, kind, classes, reading);

  if (reading) return inOwnCollection(kind, placed);
  if (placed.isImplied && !isInitialKnown(placed, resolver)) kind = byValueKind(kind, site, facts);
  if (storage) return extensions.storage?.writtenKind(kind, facts, resolver) ?? kind;
  if (!placed.type) return kind;
  const orm = ormOf(owner);
  if (orm?.schema) kind = extensions.entities?.relationKind(kind, orm.schema, classes, site) ?? kind;
  if (facts.ownsType || placed.isFilled) return kind;
  if (origin === 'plugin') return extensions.plugins?.lenientKind(kind, classes, site) ?? kind;
  // An entity's `toJSON()` may mask a value with one of another type than the compiler recorded.
  const isGuessed =
    origin === 'instance' || (orm?.toData && !facts.type && typeof placed.type === 'function');
  return isGuessed ? tolerantKind(kind, placed.type as Class, site) : kind;
}
