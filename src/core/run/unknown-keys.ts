// The keys that no field has: refusing them, or carrying them in `@Rest`.

import { quote } from '../issues/describe.js';
import { Run } from '../issues/run.js';
import { suggest } from '../issues/suggest.js';
import { isPlain, type Properties } from '../json/values.js';
import { type ClassModel, type KeyTable } from '../model/model.js';
import { extensions } from '../resolve/extensions.js';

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

export const checksKeys = (model: ClassModel): boolean => model.rejectsUnknown || model.rejectsDuplicates;

/** Whether the data holds no key that is refused. */
export function checkKeys(model: ClassModel, data: Properties, run: Run): boolean {
  const mark = run.count;
  if (model.rejectsDuplicates) extensions.anyCase?.refuseDuplicates(model.keyTable, data, [], run);
  if (model.rejectsUnknown) checkLevel(model, model.keyTable, data, [], run);
  if (model.rejectsUnknown && model.keyTable.hasUnion) extensions.keyless?.checkUnionKeys(model, data, run);
  return run.count === mark && !run.stopped;
}
