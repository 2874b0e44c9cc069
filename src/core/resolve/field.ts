// The model of one field: what becomes of absent, null and empty values, and the user's steps.

import { anyKind } from '../../types/json.js';
import { type Kind } from '../../types/kind.js';
import { nodeOf } from '../../types/type-node.js';
import { type FieldFacts } from '../declare/facts.js';
import { WireKey } from '../json/wire-key.js';
import { type ClassModel, type FieldModel, type Steps } from '../model/model.js';
import { isOmitted, omissionOf } from '../model/omission.js';
import { extensions } from './extensions.js';
import { fieldKind } from './field-kind.js';
import { type ClassContext, type PlacedProperty, type Resolving } from './records.js';

const NO_STEPS: Steps = { transformsNull: false, transformsAbsent: false, profiles: [] };

type Actions = Pick<FieldModel, 'whenAbsent' | 'whenNull' | 'whenCleared'>;

/** Rules come before `@Convert`, whose result they know nothing of. */
function breaksOwnRule({ rules, convert, nullIsEmpty }: FieldFacts, kind: Kind, initial: unknown): boolean {
  if (!rules || convert?.encode || (nullIsEmpty && isOmitted('empty', initial))) return false;
  return !!extensions.rules?.isBrokenBy(nodeOf(kind), initial);
}

function isRequiredOfRows(placed: PlacedProperty, kind: Kind, { options }: Resolving): boolean {
  const { facts, origin, initial, isAccessor } = placed;
  if (options.reading || options.partial || options.inPartial || options.medium === 'storage') return false;
  const mayBeUnset = facts.optional || facts.nullable || kind.nullable || facts.omitEmpty || facts.omitZero;
  const isWorkedOut = isAccessor || facts.transform || facts.rest;
  return origin === 'decorator' && initial === undefined && !mayBeUnset && !isWorkedOut;
}

function actionsOf(placed: PlacedProperty, kind: Kind, { options }: Resolving): Actions {
  const { facts, origin, initial } = placed;
  const { reading, partial, medium, nullIsAbsent } = options;
  const nullable = !!(facts.nullable || kind.nullable);
  const isUnset = !!(facts.optional || facts.omitEmpty || facts.omitZero);
  // An initial value that breaks the field's own rule is only a placeholder.
  const isPlaceholder = reading && !isUnset && breaksOwnRule(facts, kind, initial);
  const hasDefault =
    initial !== undefined && !isPlaceholder && !(reading && omissionOf(facts, kind) === 'null');
  const isLoose = isUnset || nullable || origin === 'instance' || !!facts.rest || !!placed.unread;
  const mayBeAbsent = isLoose || hasDefault;
  // A `null` that is left out would come back as the initial value.
  const dropsNull = isLoose || initial === null || (hasDefault && (partial || medium === 'storage'));

  let whenAbsent: Actions['whenAbsent'] = 'skip';
  if (!partial && nullable && !facts.optional && (reading ? !hasDefault : medium !== 'storage'))
    whenAbsent = 'null';
  if (!partial && (!mayBeAbsent || (reading && facts.required) || isPlaceholder)) whenAbsent = 'refuse';
  const readsZero =
    reading && !partial && facts.omitZero && !facts.optional && !hasDefault && medium !== 'storage';
  if (whenAbsent === 'skip' && readsZero && extensions.omission?.zeroOf(nodeOf(kind)) !== undefined)
    whenAbsent = 'zero';

  let whenNull: Actions['whenNull'] = 'type';
  if (reading && facts.embedded)
    whenNull = partial ? 'type' : nullable ? 'null' : isUnset ? 'absent' : 'type';
  // An update that left the columns alone would keep the old object.
  else if (nullable) whenNull = facts.embedded && medium === 'storage' ? 'columns' : 'null';
  // SQL has no absent column, only NULL.
  else if (reading ? medium === 'storage' && facts.optional : dropsNull && !kind.takesNull)
    whenNull = 'absent';
  if (nullIsAbsent && whenNull === 'type' && !kind.takesNull) whenNull = 'absent';

  return { whenAbsent, whenNull, whenCleared: nullable ? 'null' : facts.optional ? 'unset' : 'type' };
}

/** A class whose constructor takes arguments is not looked at, so any other field of it may have an initial value. */
function mayStartSet(placed: PlacedProperty, resolver: Resolving): boolean {
  const { owner, property, facts, paths, isAccessor } = placed;
  if (!resolver.options.reading || !paths.length || isAccessor || facts.required) return false;
  return resolver.classOptions(owner).factory?.parameters?.includes(property) === false;
}

/** `embedded` is the model of the class that it embeds. */
export function resolveField(
  placed: PlacedProperty,
  embedded: ClassModel | undefined,
  { resolver, dependencies, anyCase }: ClassContext,
): FieldModel {
  const { owner, property, facts, initial, union, trail } = placed;
  const { reading, medium } = resolver.options;
  const classesBefore = dependencies.classes.length;
  const kind = embedded
    ? { ...anyKind, label: embedded.type.name, takesNull: false }
    : fieldKind(placed, resolver, dependencies);
  const omits = omissionOf(facts, kind);
  const absent = reading && facts.absent?.length ? facts.absent : undefined;
  // A query spells its numbers and booleans.
  const isSpelled = absent && resolver.view.medium === 'query';
  const absentData = isSpelled ? [...absent, ...absent.filter((each) => each !== null).map(String)] : absent;
  if (reading && omits !== 'none' && initial !== undefined)
    dependencies.audits.push([placed.where, () => extensions.omission?.auditInitial(placed, kind, resolver)]);

  const { whenAbsent, whenNull, whenCleared } = actionsOf(placed, kind, resolver);
  const isStepped = facts.prepare || facts.convert || facts.transform;
  const steps = (isStepped && extensions.steps?.of(facts, resolver.options)) || NO_STEPS;
  const holdsClasses = dependencies.classes.length > classesBefore;
  const unchecked =
    reading &&
    holdsClasses &&
    !union &&
    resolver.declarations(owner).some((each) => each.leavesUnchecked?.(property));
  const hasSteps = steps.prepare || steps.convert || steps.transform;
  const isPlain = !absentData && !hasSteps && (reading || (omits === 'none' && !facts.nullIsEmpty));
  const isKeyed = placed.paths.length > 0;
  const key =
    isKeyed && (anyCase || absentData) ? new WireKey(placed.paths, trail, anyCase, absentData) : placed.key;
  const isClient = resolver.profile.side === 'client';
  const field: FieldModel = {
    place: 'key',
    property,
    key,
    wireKey: isKeyed ? key : undefined,
    keys: placed.paths.map((path) => path[0] as string),
    kind,
    required: whenAbsent === 'refuse',
    embedded,
    type: nodeOf<ClassModel>(kind),
    isAccessor: placed.isAccessor,
    isBuiltInName: property in Object.prototype && !placed.isAccessor,
    initial,
    whenAbsent,
    absentData,
    isRequiredOfRows: isRequiredOfRows(placed, kind, resolver),
    defersAbsent: whenAbsent !== 'skip' && mayStartSet(placed, resolver),
    whenNull,
    whenCleared,
    emptyData: facts.nullIsEmpty ? extensions.omission?.emptyDataOf(kind) : undefined,
    omits,
    isInferred: placed.origin === 'instance',
    holdsClasses,
    secret: placed.secret,
    unchecked,
    steps,
    // In a query or a row, a type may find that a value counts as absent.
    isDirect: isPlain && !placed.secret && !unchecked && (!reading || medium === 'json'),
    guard: isPlain ? kind.guard : undefined,
    facts,
    readOnly: !!(isClient ? placed.unwritten : placed.unread),
    writeOnly: !!(isClient ? placed.unread : placed.unwritten),
  };
  return (!isKeyed && extensions.keyless?.placeField(field, placed, anyCase)) || field;
}
