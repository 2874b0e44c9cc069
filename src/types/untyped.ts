import { tagOf } from '../core/issues/describe.js';
import { asRaw, RawJson } from '../core/json/raw.js';
import { type Class, classOf, hasToJson, isPlain, isThenable } from '../core/json/values.js';
import { isContainer, isUnloaded } from '../core/orms/hook.js';
import { listKind, writtenSetKind } from './array.js';
import { bareBigintKind } from './bigint.js';
import { anyKind } from './json.js';
import { type Kind, printWith } from './kind.js';
import { writtenMapKind } from './map.js';
import { printers } from './printers.js';
import { recordKind } from './record.js';
import { type Type, type TypeOf } from './type.js';
import { deriveKind, described } from './type-node.js';
import { encodeByMethod, type ValueSite } from './value.js';

/** What writing by run-time type needs from the resolver. */
export interface RuntimeSite extends ValueSite {
  /** `resolve`, with every class that it reaches checked at once. */
  resolveChecked(type: Type): Kind;
  /** The class that says how an instance is written, if it is decorated, listed in `types` or has `toJSON()`. */
  declaredClassOf(value: object): Class | undefined;
}

/** The type of a value whose type nobody has declared. */
export const runtimeType: TypeOf<unknown> = { kindAt: (site) => site.runtimeKind };

const writer = (encode: Kind['encode']): Kind => deriveKind(anyKind, { encode });
const refusal = writer((value, run) => run.expected('a value that JSON can hold', value));
const nothing = writer(() => null);

/** Whether `JSON.stringify` would leave out a property that holds this value, or it is a relation that is not loaded. */
export const isSkipped = (value: unknown): boolean =>
  typeof value === 'function' || typeof value === 'symbol' || isUnloaded(value);

/** A kind for the properties of objects: as `JSON.stringify` does, it leaves out functions and symbols. */
export function skippingKind(kind: Kind): Kind {
  return deriveKind(kind, {
    guard: kind.guard,
    encode: (value, run) => (isSkipped(value) ? undefined : kind.encode(value, run)),
  });
}

const BUILT_IN: Record<string, Type> = {
  string: String,
  number: Number,
  boolean: Boolean,
  bigint: { kindAt: () => bareBigintKind },
  Date,
  Uint8Array,
  RawJson,
  Array: { kindAt: (site) => listKind(site.items.runtimeKind) },
  Set: { kindAt: (site) => writtenSetKind(site.items.runtimeKind) },
  Map: { kindAt: (site) => writtenMapKind(site.keys.runtimeKind, site.runtimeKind) },
  Object: { kindAt: (site) => recordKind(skippingKind(site.column.runtimeKind)) },
};

export interface RuntimeKind extends Kind {
  /** The kind that writes this value. */
  kindOf(value: unknown): Kind;
  /** That kind if it is a class's, which errors can name, and else this one. */
  rootKindOf(value: unknown): Kind;
}

/** Writes any value by its run-time type. `keepsScalars` says that JSON's own scalars are written as they are. */
export function runtimeKind(site: RuntimeSite, keepsScalars: boolean): RuntimeKind {
  const builtIn: Record<string, Kind> = {};
  const byClass = new WeakMap<Class, Kind>();
  let lastClass: unknown = byClass;
  let lastKind = refusal;

  function named(name: string): Kind {
    const type = BUILT_IN[name];
    builtIn[name] ??= type ? site.resolveChecked(type) : refusal;
    return builtIn[name];
  }

  const withMethod = (name: string): Kind =>
    writer((value, run) => encodeByMethod(value as object, site, () => named(name), run));
  const objectWithMethod = withMethod('Object');
  const listWithMethod = withMethod('Array');

  function forInstance(value: object, type: Class): Kind {
    if (isThenable(value)) return refusal;
    const declared = site.declaredClassOf(value);
    if (declared) return site.resolveChecked(declared);
    if (isContainer(value)) return objectWithMethod;
    const tag = tagOf(value);
    if (tag !== 'Object' && tag in BUILT_IN) return named(tag);
    // A RegExp, an Error or a WeakMap keeps its data out of sight, and would be written as `{}`.
    const opaque =
      ArrayBuffer.isView(value) || tag === 'String' || (tag !== 'Object' && !Object.keys(value).length);
    return opaque ? refusal : site.resolveChecked(type);
  }

  function kindOf(value: unknown): Kind {
    if (value === undefined || value === null) return nothing;
    if (typeof value !== 'object') return named(typeof value);
    if (value.constructor === lastClass) return lastKind;
    if (Array.isArray(value)) return hasToJson(value) ? listWithMethod : named('Array');
    const type = classOf(value);
    let kind = byClass.get(type);
    if (!kind) {
      if (isPlain(value) || !(value instanceof type)) {
        if (hasToJson(value)) return objectWithMethod;
        return named(value.constructor !== Object && asRaw(value) ? 'RawJson' : 'Object');
      }
      kind = forInstance(value, type);
      if (kind !== refusal) byClass.set(type, kind);
    }
    lastClass = kind === refusal ? byClass : type;
    lastKind = kind;
    return kind;
  }

  const byKind: Kind['encode'] = (value, run) => kindOf(value).encode(value, run);
  const asData = writer((value, run) => kind.encode(value, run));
  let encode: Kind['encode'] | undefined;

  const kind: RuntimeKind = {
    ...anyKind,
    kindOf,
    rootKindOf(value) {
      const own = kindOf(value);
      return 'plan' in own || 'union' in own ? own : kind;
    },
    guard: keepsScalars ? 'scalar' : undefined,
    encode(value, run) {
      encode ??= printers.plain?.(kindOf, named('Object'), named('Array')) ?? byKind;
      return encode(value, run);
    },
    print: (value, run) => printWith(value?.constructor === Object ? asData : kindOf(value), value, run),
  };
  return described(kind, { form: 'any' });
}
