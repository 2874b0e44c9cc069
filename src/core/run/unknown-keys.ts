// The keys that no field has: refusing them, or carrying them in `@Rest`.

import type { Guard, Kind } from '../../types/kind.js';
import { type EntryStep, transfer } from '../../types/record.js';
import type { UnionKind } from '../../types/union/kind.js';
import { quote } from '../issues/describe.js';
import { FAILED, type Failed, type Run } from '../issues/run.js';
import { suggest } from '../issues/suggest.js';
import { writePicked } from '../json/picked.js';
import { compacted, getData, isPlain, type Properties, setOwn } from '../json/values.js';
import { folded } from '../json/wire-key.js';
import type { ClassModel, FieldModel, KeyTable } from '../model/model.js';
import { isBlank } from '../model/omission.js';

function checkLevel(model: ClassModel, keys: KeyTable, data: Properties, path: string[], run: Run): void {
  for (const key of Object.keys(data)) {
    const value = data[key];
    const group = keys.groups.size ? keys.groupFor(key) : undefined;
    if (group && isPlain(value)) checkLevel(model, group, value, [...path, key], run);
    else if (!keys.known.has(key) && value !== undefined) {
      const read = model.leaves.flatMap((leaf) => leaf.key.path[path.length] ?? []);
      const nearest = suggest(
        key,
        read.filter((each) => keys.known.has(each)),
      );
      run.fail('unknown_key', `unknown key ${quote(key)}${nearest}`, { path: [...path, key] });
    }
    if (run.stopped) return;
  }
}

/** The keys of an embedded union are known only to the member that has them. A row has `null` in the others. */
function checkMembers({ fields, blank }: ClassModel, data: Properties, run: Run): void {
  for (const field of fields) {
    if (field.place === 'embedded') checkMembers(field.model, data, run);
    if (field.place !== 'union') continue;
    const own = (field.type.kind as UnionKind).keysFor(data);
    for (const [key, value] of own ? Object.entries(data) : []) {
      const isStray = field.keys.known.has(key) && !own?.has(key) && (value ?? blank) !== blank;
      if (isStray) run.fail('unknown_key', `unknown key ${quote(key)}`, { path: [key] });
    }
  }
}

/** Where keys match in any letter case, only one spelling of each is read. */
function checkSpellings(keys: KeyTable, data: Properties, path: string[], run: Run): void {
  const exact = new Set(keys.known);
  const seen = new Map<string, string>();
  for (const key of Object.keys(data)) {
    if (run.stopped || !keys.known.has(key)) continue;
    const earlier = seen.get(folded(key));
    if (earlier !== undefined && !(exact.has(key) && exact.has(earlier)))
      run.fail('duplicate_key', `the key ${quote(key)} means the same as ${quote(earlier)}`, {
        path: [...path, key],
      });
    seen.set(folded(key), key);
    const group = keys.groupFor(key);
    if (group && isPlain(data[key])) checkSpellings(group, data[key], [...path, key], run);
  }
}

export const checksKeys = (model: ClassModel): boolean => model.rejectsUnknown || model.rejectsDuplicates;

/** Whether the data holds no key that is refused. */
export function checkKeys(model: ClassModel, data: Properties, run: Run): boolean {
  const mark = run.count;
  if (model.rejectsDuplicates) checkSpellings(model.keys, data, [], run);
  if (model.rejectsUnknown) checkLevel(model, model.keys, data, [], run);
  if (model.rejectsUnknown && model.keys.hasUnion) checkMembers(model, data, run);
  return run.count === mark && !run.stopped;
}

/** The keys of the data that belong to `@Rest`, also those inside the objects that paths lead through. */
export function restOf(keys: KeyTable, data: Properties): Properties {
  const rest: Properties = {};
  for (const key of Object.keys(data)) {
    const group = keys.groupFor(key);
    const value = group && isPlain(data[key]) ? restOf(group, data[key]) : data[key];
    if (group ? value !== data[key] && !isBlank(value) : !keys.reserved.has(key)) setOwn(rest, key, value);
  }
  return compacted(rest);
}

/** `transfer`, for the keys that `keys` does not reserve and that `target` does not hold, at each level of paths. */
export function transferRest(
  keys: KeyTable,
  source: Properties,
  target: Properties,
  step: EntryStep,
  guard: Guard | undefined,
  run: Run,
  sparesTarget = false,
): Properties | Failed {
  let ok = true;
  for (const key of keys.groups.size ? Object.keys(source) : []) {
    const group = keys.groupFor(key);
    const inner = source[key];
    if (!group || !isPlain(inner)) continue;
    const mark = run.count;
    const held = (getData(target, key) ?? {}) as Properties;
    if (!run.open(inner, group)) return FAILED;
    const merged = writePicked([key], false, run, () => transferRest(group, inner, held, step, guard, run));
    run.depth--;
    run.nest(mark, key);
    if (merged === FAILED) ok = false;
    else if (merged && !isBlank(merged)) setOwn(target, key, merged);
  }
  const taken = sparesTarget ? new Set(Object.keys(target)) : undefined;
  const skipped = taken ? { has: (key: string) => taken.has(key) || keys.reserved.has(key) } : keys.reserved;
  const result = transfer(source, target, step, guard, run, skipped);
  return ok ? result : FAILED;
}

export function readRest(field: FieldModel, model: ClassModel, data: Properties, run: Run): unknown {
  const { decode, guard } = field.type.kind.item as Kind;
  const rest = run.secretly(() => transferRest(model.keys, data, {}, decode, guard, run), field.secret);
  return model.partial && isBlank(rest) ? undefined : rest;
}
