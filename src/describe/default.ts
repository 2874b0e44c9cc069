// The `default` of a field's schema.
import { FAILED, Run } from '../errors/run.js';
import { baseOf } from '../kinds/type-node.js';
import type { FieldModel, TypeNode } from '../model/model.js';

const NO_LIMITS = { maxDepth: Infinity, maxBytes: Infinity, maxIssues: Infinity, maxDigits: Infinity };

/** Whether a type may write a value by a class, which could hide a part of it, or by the user's own code. */
function hasOwnWays(type: TypeNode): boolean {
  const node = baseOf(type);
  if ('inner' in node) return hasOwnWays(node.inner);
  if ('members' in node) return node.members.some(hasOwnWays);
  return ['class', 'recursive', 'value', 'opaque'].includes(node.form);
}

/** The input that gives the field what an absent key does, if that is sure. */
export function defaultOf({ type, notes, steps, key, whenAbsent }: FieldModel): unknown {
  const hasSteps = steps.prepare || steps.convert || steps.transform;
  // A validator that fills in the default would override an alias.
  if (whenAbsent !== 'skip' || notes.isAlwaysThere || hasSteps || key.paths.length > 1) return undefined;
  const value = notes.fixedDefault();
  if (value === undefined) return undefined;
  if (value === null) return notes.addsNull || type.kind.takesNull ? null : undefined;
  const isEmptyList = Array.isArray(value) && !value.length && baseOf(type).form === 'list';
  if (!isEmptyList && hasOwnWays(type)) return undefined;
  const run = new Run(NO_LIMITS, undefined);
  const data = isEmptyList ? [] : type.kind.encode(value, run);
  // An optional field may start with a value that its rules refuse.
  return data === FAILED || type.kind.decode(data, run) === FAILED ? undefined : data;
}
