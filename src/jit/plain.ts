// Copying plain objects and arrays that nobody has declared, without a round through their kinds for each.
// They are not printed as they are, since a getter would then run twice: for the check, and for `JSON.stringify`.

import { FAILED, type Run } from '../core/issues/run.js';
import { isSmallIndex, type Properties, setOwn } from '../core/json/values.js';
import { type Step } from '../core/model/model.js';
import { isContainer } from '../core/orms/hook.js';
import { type Kind, passes } from '../types/kind.js';
import { nodeOf } from '../types/type-node.js';
import { asClass, asUnion } from '../types/union/kind.js';

const isOwnData = (value: unknown): boolean => value === null || passes('scalar', value);

/** The step that writes any value by its kind, where objects are of the kind `record` and arrays of `list`. */
export function plainWriter(kindOf: (value: unknown) => Kind, record: Kind, list: Kind): Step | undefined {
  const member = record.item as Kind;
  const isUsual = nodeOf(record).form === 'record' && member.guard === 'scalar';
  if (!isUsual) return undefined;

  function copyObject(source: Properties, run: Run): unknown {
    const copy: Properties = {};
    let mark = run.count;
    let ok = true;
    let isFirst = true;
    if (!run.open(source, member)) return FAILED;
    for (const key in source) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in a `for in`, engines drop this spelling of the test
      if (!Object.prototype.hasOwnProperty.call(source, key)) continue;
      // Integer keys come first, and need care.
      if (isFirst && isSmallIndex(key)) {
        run.depth--;
        return record.encode(source, run);
      }
      isFirst = false;
      let item: unknown;
      try {
        item = source[key];
      } catch (cause) {
        item = run.threw(cause);
      }
      if (!isOwnData(item)) {
        if (item !== undefined && item !== FAILED) item = copyOf(item, member, run);
        if (item === undefined) continue;
        if (item === FAILED) {
          ok = false;
          mark = run.nest(mark, key);
          if (run.stopped) break;
        }
      }
      setOwn(copy, key, item);
    }
    run.depth--;
    return ok ? copy : FAILED;
  }

  /** For each class that has come: the kind of its instances, or `false` where each must be looked at. */
  const kinds = new WeakMap<object, Kind | false>();

  function noteKind(value: object, type: unknown): Kind | false {
    if (typeof type !== 'function' || Object.getPrototypeOf(value) !== type.prototype) return false;
    const kind = kindOf(value);
    // A subtype stands in a union, which adds nothing if the class writes its own tag.
    const own =
      asUnion(kind)
        ?.selfTaggedKinds()
        .find((each) => asClass(each)?.type === type) ?? kind;
    const known = ['class', 'date'].includes(nodeOf(own).form) && !isContainer(value) && own;
    kinds.set(type, known);
    return known;
  }

  /** `other` writes what is no plain object or array, if not the value's own kind. */
  function copyOf(value: unknown, other: Kind | undefined, run: Run): unknown {
    if (typeof value === 'object' && value !== null) {
      const type = value.constructor;
      if (type !== Object && type !== Array) {
        const kind = kinds.get(type) ?? noteKind(value, type);
        if (kind) return kind.encode(value, run);
      } else if ((value as Properties).toJSON === undefined) {
        if (Array.isArray(value)) return list.encode(value, run);
        if (type === Object && (value as Properties).then === undefined)
          return copyObject(value as Properties, run);
      }
    }
    return (other ?? kindOf(value)).encode(value, run);
  }

  return (value, run) =>
    run.pick || run.needsPrecheck ? kindOf(value).encode(value, run) : copyOf(value, undefined, run);
}
