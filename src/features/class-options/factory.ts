// Instances that a class makes itself, by `create` or `construct`.

import { ancestry, takesParameters } from '../../core/declare/registry.js';
import { FAILED, type Failed, Run } from '../../core/issues/run.js';
import { type Class, type Properties, setOwn } from '../../core/json/values.js';
import { type ClassModel, type Decoded } from '../../core/model/model.js';
import { extensions } from '../../core/resolve/extensions.js';
import { CONSTRUCT } from '../../core/resolve/probe.js';
import { type Resolving } from '../../core/resolve/records.js';
import { complete, takeAwayUnsent } from '../../core/run/build.js';
import { readAbsent } from '../../core/run/read-field.js';

/** Calls the class's factory with the values that are there, on top of `fields`. */
export function runFactory(
  model: ClassModel,
  values: readonly unknown[],
  run: Run,
  fields: Properties = {},
): Properties | Failed {
  for (const [index, { property }] of model.fields.entries()) {
    if (values[index] !== undefined) setOwn(fields, property, values[index]);
  }
  return run.attemptNow(() => {
    const instance = model.factory?.make(fields);
    if (typeof instance === 'object' && instance) return instance as Properties;
    throw new TypeError(`the create function of ${model.type.name} returned no instance`);
  });
}

/** What a class's factory makes of one value per field. */
export function buildByFactory(decoded: Decoded, run: Run): unknown {
  const instance = runFactory(decoded.model, decoded.values, run);
  if (instance === FAILED) return FAILED;
  takeAwayUnsent(instance, decoded);
  return complete(instance, 0, decoded, settleAbsent(instance, decoded, run), run);
}

/** Applies the rule for an absent key to the fields that turn out to have no initial value. */
function settleAbsent(instance: Properties, { model, values, data }: Decoded, run: Run): boolean {
  for (const [index, field] of model.fields.entries()) {
    if (!field.defersAbsent || values[index] !== undefined) continue;
    const initial = instance[field.property];
    if (
      initial !== undefined &&
      !(field.whenAbsent === 'refuse' && extensions.rules?.isBrokenBy(field.type, initial))
    )
      continue;
    const mark = run.count;
    values[index] = readAbsent(field, run);
    run.nestAt(mark, field.key, data);
  }
  return !values.includes(FAILED);
}

/** Why a class cannot be made as it or an ancestor says, if that is so. */
export function whyFactoryFails(type: Class, resolver: Resolving): string | undefined {
  const { factory } = resolver.classOptions(type);
  if (!factory) {
    const maker = ancestry(type).findLast((each) => resolver.classOptions(each).factory);
    const isHandedOn = maker && takesParameters(type);
    return isHandedOn
      ? `the \`create\` that it inherits would make a ${maker.name}; ${CONSTRUCT}`
      : undefined;
  }
  // A subclass's constructor may take other parameters than those that its parent listed.
  const { parameters, owner } = factory;
  const other = ancestry(type).findLast((each) => each.prototype instanceof owner && each.length > 0);
  if (!parameters || !other || other.length <= Math.max(parameters.length, owner.length)) return undefined;
  return `its constructor takes ${other.length} parameters, but the \`construct\` of ${owner.name} lists ${parameters.length}; give ${other.name} a list of its own`;
}
