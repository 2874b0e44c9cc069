// Writing an embedded object or union among the keys of its parent.

import { FAILED, Run } from '../../core/issues/run.js';
import { pickedAt } from '../../core/json/picked.js';
import { type Properties, setOwn } from '../../core/json/values.js';
import { WireKey } from '../../core/json/wire-key.js';
import { type ClassModel, type FieldModel } from '../../core/model/model.js';
import { fetchValue, isObjectFor, losesFields, writeFields } from '../../core/run/write.js';
import { isMissing } from '../../core/run/write-field.js';
import { type UnionKind } from '../../types/union/kind.js';

/** Those keys of a field, or of what it embeds, that the call writes. */
function pickedKeys(field: FieldModel, run: Run): WireKey[] {
  if (field.place === 'embedded') return field.embedded.fields.flatMap((inner) => pickedKeys(inner, run));
  if (field.place === 'rest') return [];
  const keys =
    field.place === 'union' ? [...field.union.known].map((key) => new WireKey([[key]])) : [field.key];
  return keys.filter(({ path }) => !run.pick || pickedAt(run.pick, path, true));
}

/** Writes what is embedded into `output`. */
function writeEmbedded(
  field: FieldModel,
  parent: ClassModel,
  value: unknown,
  output: Properties,
  run: Run,
): unknown {
  if (value === null && field.whenNull === 'columns') {
    for (const key of pickedKeys(field, run)) key.setIn(output, key.valueIn(output) ?? null);
  }
  if (value === undefined || (value === null && field.whenNull !== 'type') || run.omits(value))
    return undefined;
  if (field.place === 'embedded' && isObjectFor(field.embedded, value))
    return (field.facts.subclasses === 'cut' || !losesFields(field.embedded, value, run)) &&
      writeFields(field.embedded, value, output, run)
      ? undefined
      : FAILED;
  if (field.place !== 'union')
    return run.expected(`an object in the embedded property ${field.property}`, value, 'type', 'object');

  const { tag, known } = field.union;
  const data = (field.kind as UnionKind).encodeTagged(value, run, tag.valueIn(output));
  if (data === FAILED) return FAILED;
  for (const [key, item] of Object.entries(data as Properties))
    if (known.has(key) || !parent.keyTable.reserved.has(key)) setOwn(output, key, item);
  return undefined;
}

/** An embedded union must agree with the parent's own field for its tag, so that field goes first. */
export function waitsForTag(tag: WireKey, model: ClassModel, output: Properties): boolean {
  return tag.valueIn(output) === undefined && model.leaves.some(({ key }) => key.path[0] === tag.path[0]);
}

/** Writes an embedded field of `owner`, whose values are in `source`, unless the call picks nothing of it. */
export function writeKeyless(
  field: FieldModel,
  parent: ClassModel,
  owner: Properties,
  source: Properties,
  output: Properties,
  run: Run,
): unknown {
  if (field.place === 'rest') return undefined;
  const { pick } = run;
  const mayHoldAny = field.place === 'union' && field.union.hasRest;
  const isUnpicked = pick && !pickedKeys(field, run).length && field.isAccessor && !mayHoldAny;
  const value = isUnpicked ? undefined : fetchValue(field, source, run);
  const isLost = value === FAILED || (value === undefined && !pick && isMissing(field, owner, run));
  return isLost ? FAILED : writeEmbedded(field, parent, value, output, run);
}
