// The user's functions around a field's type: those of `@Convert`, and a plugin's `prepare` and `transform`.

import { FAILED, Run } from '../core/issues/run.js';
import { type Properties } from '../core/json/values.js';
import { type FieldModel } from '../core/model/model.js';
import { type StepsExtension } from '../core/resolve/extensions.js';
import { decodeField } from '../core/run/read-field.js';
import { type Kind } from '../types/kind.js';
import { mergeWith } from '../types/merge.js';
import { ownerInfo, stepInfo } from '../types/step-info.js';
import { type Patch } from './patch/changes.js';
import { currentOf } from './patch/merge.js';

function prepared({ steps: { prepare } }: FieldModel, raw: unknown, run: Run): unknown {
  return prepare && raw !== null ? run.attemptNow(() => prepare(raw)) : raw;
}

function converted({ steps: { convert, profiles } }: FieldModel, value: unknown, run: Run): unknown {
  if (!convert || value === FAILED || value === null || value === undefined) return value;
  return run.attemptNow(() => convert.decode?.(value, stepInfo(profiles, run.context)));
}

function readTransformed(field: FieldModel, raw: unknown, data: Properties, run: Run): unknown {
  const { transform, profiles } = field.steps;
  const copy = raw === undefined ? raw : decodeField(field, raw, run);
  return copy === FAILED
    ? FAILED
    : run.attemptNow(() => transform?.(copy, ownerInfo(profiles, run.context, data)));
}

function mergeWithSteps(
  field: FieldModel,
  raw: unknown,
  instance: Properties | undefined,
  patch: Patch,
  run: Run,
): unknown {
  const { kind } = field.type;
  const { convert, profiles } = field.steps;
  const data = prepared(field, raw, run);
  if (data === FAILED) return FAILED;
  const current = kind.merge && currentOf(field, instance, patch);
  if (!convert) return mergeWith(kind, current, data, run, patch);
  const info = ownerInfo(profiles, run.context, instance as Properties);
  const before = current && convert.encode ? run.attempt(() => convert.encode?.(current, info)) : current;
  return before === FAILED ? FAILED : converted(field, mergeWith(kind, before, data, run, patch, true), run);
}

function transformed(field: FieldModel, value: unknown, owner: Properties, run: Run): unknown {
  const { transform, profiles } = field.steps;
  // `run.attempt` would cost a closure for each value.
  try {
    return transform?.(value, ownerInfo(profiles, run.context, owner));
  } catch (cause) {
    return run.threw(cause);
  }
}

function decodeWithSteps(field: FieldModel, raw: unknown, kind: Kind, run: Run): unknown {
  const data = prepared(field, raw, run);
  return data === FAILED ? FAILED : converted(field, kind.decode(data, run), run);
}

export const stepsExtension: StepsExtension = {
  of: ({ prepare, convert, transform, transformsAbsent }, { reading, partial, profiles }) => ({
    prepare: reading ? prepare : undefined,
    convert: reading && convert?.decode ? convert : undefined,
    transform: transform ?? (reading ? undefined : convert?.encode),
    transformsNull: !!transform,
    transformsAbsent: !!transform && (!reading || (!!transformsAbsent && !partial)),
    profiles,
  }),
  decode: decodeWithSteps,
  readTransformed,
  merge: mergeWithSteps,
  beforeWrite: transformed,
};
