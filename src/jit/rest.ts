import { Run } from '../core/issues/run.js';
import { isPlainData, type Properties } from '../core/json/values.js';
import { type ClassModel } from '../core/model/model.js';
import { restIn } from '../features/keyless/rest.js';

/** The text of the keys that `@Rest` holds, if the platform can print them as they are. */
export function printRest(model: ClassModel, value: unknown, run: Run): string | undefined {
  const rest = (restIn(model, value) ?? {}) as Properties;
  if (run.pick || model.restField?.kind.item?.guard !== 'scalar' || rest.constructor !== Object)
    return undefined;
  // Integer keys would come before the declared ones.
  const isFree = (key: string): boolean => !model.keyTable.reserved.has(key) && key.charCodeAt(0) >= 58;
  const isPrintable = Object.keys(rest).every(isFree) && isPlainData(rest, run.lookAhead);
  return isPrintable ? JSON.stringify(rest).slice(1, -1) : undefined;
}
