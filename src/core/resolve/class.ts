// From a class's layout to its model.

import { type Variant } from '../../types/type.js';
import { hasDecorators } from '../declare/registry.js';
import { type Class, classOf } from '../json/values.js';
import { type ClassModel, type Factory, type FieldModel, type KeyTable } from '../model/model.js';
import { isErrorName, undeclaredMessage } from '../model/undeclared.js';
import { ormOf } from '../orms/hook.js';
import { entityWriting } from './entities.js';
import { extensions } from './extensions.js';
import { resolveField } from './field.js';
import { isInternal } from './field-kind.js';
import { foreignMistakes } from './foreign.js';
import { allPlaced } from './key-table.js';
import { type Differences, differencesOf } from './other-classes.js';
import { CONSTRUCT, probe } from './probe.js';
import type { ClassContext, Dependencies, Layout, PlacedProperty, Resolving } from './records.js';
import { noting, verify } from './verify.js';

/** Why instances cannot be made by `new` and assignments, if that is so. */
function whyUnassignable(type: Class, fields: readonly FieldModel[]): string | undefined {
  const { instance, failure } = probe(type);
  if (!instance)
    return `its constructor throws without arguments (${(failure as Error)?.message}); ${CONSTRUCT}`;
  const isFrozen = Object.isFrozen(instance) && fields.some(({ isAccessor }) => !isAccessor);
  return isFrozen ? `its constructor freezes the instance; ${CONSTRUCT}` : undefined;
}

function resolveFields({ placed }: Layout, keys: KeyTable, context: ClassContext): FieldModel[] {
  const { resolver, dependencies } = context;
  const fields: FieldModel[] = [];
  for (const each of placed) {
    if (each.hidden || (resolver.options.reading ? each.unread || isInternal(each) : each.unwritten))
      continue;
    const embedded = each.inner && modelOf(each.inner, { embedded: true }, keys, context);
    const field = noting(dependencies.mistakes, each.where, () => resolveField(each, embedded, context));
    if (field) fields.push(field);
  }
  return fields;
}

function rejectsUnknown(type: Class, resolver: Resolving): boolean {
  const byPlugin =
    !resolver.profile.storage && resolver.declarations(type).some((declared) => declared.rejectsUnknown);
  const own = resolver.classOptions(type).unknownKeys ?? (byPlugin ? 'reject' : undefined);
  return (resolver.options.unknownKeys ?? own ?? resolver.profile.unknownKeys) === 'reject';
}

function undeclaredMistakes(type: Class, resolver: Resolving): string[] {
  const { undeclared } = resolver.properties(type);
  // What an ORM fills may be sent, but input must not set it unasked.
  const fills = resolver.options.reading ? undefined : ormOf(type)?.fills;
  const names = undeclared.filter((each) => !fills?.(each));
  return names.length ? [undeclaredMessage(type, names)] : [];
}

/** The properties that a partial read takes away, so that assigning its result to another object changes only what was sent. */
function unsetOf(placed: readonly PlacedProperty[], factory: Factory | undefined): ClassModel['unset'] {
  return placed.flatMap((each) => {
    const { property, isAccessor, initial, hidden, unread } = each;
    // What input cannot set, `create` may have worked out from what it can.
    if (isInternal(each) || (factory && !factory.parameters && (hidden || unread || isAccessor))) return [];
    if (!isAccessor) return { property, isAccessor };
    const mayStartSet = factory?.parameters ? !factory.parameters.includes(property) : initial !== undefined;
    return mayStartSet && !unread ? { property, isAccessor } : [];
  });
}

function probedModel(type: Class, variant: Variant | undefined, resolver: Resolving): ClassModel {
  const prober = resolver.options.reading ? resolver : resolver.with({ probes: true });
  const kind = prober.classKind(type, variant);
  if (!kind.dependencies().verified) verify(kind.dependencies());
  return kind.plan();
}

function modelOf(
  layout: Layout,
  variant: Variant | undefined,
  keys: KeyTable,
  context: ClassContext,
): ClassModel {
  const { resolver, dependencies } = context;
  const { type, placed } = layout;
  const { reading, partial, medium, profiles, editor } = resolver.options;
  const { name = type.name, description, factory, beforeRead, afterRead } = resolver.classOptions(type);
  const { names: properties, takesOthers, isStrict, canShowMore } = resolver.properties(type);
  // The missing plugin may be what declares the properties.
  const foreign = foreignMistakes(type, resolver);
  dependencies.mistakes.push(...(foreign.length ? foreign : undeclaredMistakes(type, resolver)));
  const fields = resolveFields(layout, keys, context);
  const isFlat = fields.every(({ place }) => place === 'key');
  const leaves = isFlat
    ? fields
    : fields.flatMap((each) => each.embedded?.leaves ?? (each.place === 'key' ? each : []));
  const restField =
    fields.find(({ place }) => place === 'rest') ??
    fields.find(({ embedded }) => embedded?.restField)?.embedded?.restField;

  const obstacle =
    reading &&
    (extensions.classOptions?.whyFactoryFails(type, resolver) ?? (!factory && whyUnassignable(type, fields)));
  if (obstacle) dependencies.mistakes.push(`${type.name} cannot be read: ${obstacle}`);
  const isChecked = reading && medium !== 'storage' && resolver.configuration.plugins.length > 0;
  const filled = fields.filter(({ property }) => variant?.types?.[property]);
  const hasRun = variant?.migratedBy ? resolver.classOptions(variant.migratedBy).beforeRead : [];
  const tag = variant?.tag;
  const writesTag = tag?.fixed !== undefined && !leaves.some(({ key }) => key.path[0] === tag.key);
  const takesUnknown = restField || allPlaced(layout).some(({ union }) => union?.hasRest);
  const entity = entityWriting(type, fields, resolver);
  let compared: WeakMap<Class, Differences> | undefined;
  function differences(other: Class): Differences {
    compared ??= new WeakMap();
    if (!compared.has(other)) compared.set(other, differencesOf(other, model, resolver));
    return compared.get(other) as Differences;
  }

  const model: ClassModel = {
    type,
    name: name + filled.map((field) => `Of${field.kind.label.replace(/\W/g, '')}`).join(''),
    description,
    variant,
    fields,
    leaves,
    keys: keys.known,
    keyTable: keys,
    restField,
    rejectsUnknown: reading && !variant?.embedded && !takesUnknown && rejectsUnknown(type, resolver),
    rejectsDuplicates: !!context.anyCase && !variant?.embedded && resolver.profile.duplicateKeys === 'reject',
    hasIndexKeys: leaves.some(({ key }) => /^\d+$/.test(key.path[0] as string)),
    tag: writesTag ? { key: tag.key, value: tag.fixed as string } : undefined,
    properties,
    othersKind: takesOthers && !reading ? resolver.othersKind : undefined,
    isUndeclared: (property, instance) =>
      isStrict && !isErrorName(type, property) && !ormOf(type)?.fills?.(property, instance),
    mayHaveMoreFields: canShowMore && takesOthers && (!isStrict || !!ormOf(type)?.fills),
    probed: () => probedModel(type, variant, resolver),
    fieldsAddedBy: (instance) => differences(classOf(instance)).addedBy(instance),
    layout: { keyFor: layout.keyFor },
    hiddenBy: (other) => differences(other).hidden,
    view: entity?.view,
    checksInstances: !!entity?.checksInstances,
    blank: resolver.view.medium === 'query' ? '' : undefined,
    partial: !!partial,
    reading,
    omitsCycles: resolver.omitsCycles,
    profiles,
    beforeRead: reading && !partial && !editor ? beforeRead.filter((hook) => !hasRun.includes(hook)) : [],
    factory,
    unset: partial && reading ? unsetOf(placed, factory) : [],
    runRules: reading ? extensions.rules?.runner?.(fields) : undefined,
    checks: (isChecked && extensions.plugins?.checksOf(layout, fields, context)) || [],
    afterRead,
  };
  return model;
}

export function resolveClass(
  type: Class,
  variant: Variant | undefined,
  resolver: Resolving,
): [ClassModel, Dependencies] {
  const { options, profile, configuration } = resolver;
  const layout = resolver.layout(type, variant);
  const { placed, keys } = layout;
  const dependencies: Dependencies = { classes: [], audits: [], mistakes: [...layout.mistakes] };
  // `@Serializable()` says that a class with no property is meant so.
  const isEmpty = !placed.length && hasDecorators(type);
  const mayBeEmpty = isEmpty || variant?.tag || configuration.plugins.some(({ allowsEmpty }) => allowsEmpty);
  if (options.reading && !mayBeEmpty && placed.every(({ hidden }) => hidden === 'not decorated')) {
    dependencies.mistakes.push(
      `${type.name} has no field to read; declare each with a decorator, such as @Field(String), or give an empty class @Serializable()`,
    );
  }
  const ignoresCase = options.reading && profile.keyCase === 'ignore';
  const anyCase = ignoresCase ? extensions.anyCase?.matcher(layout) : undefined;
  return [modelOf(layout, variant, keys, { resolver, dependencies, anyCase }), dependencies];
}
