// Reading values whose shape nobody has declared.
import { isPlain, isPlainData, type JsonValue } from '../core/json/values.js';
import { listKind } from './array.js';
import { bareBigintKind } from './bigint.js';
import { type Kind } from './kind.js';
import { recordKind } from './record.js';
import { numberKind } from './scalars.js';
import { type TypeOf } from './type.js';
import { defineKind, deriveKind, described } from './type-node.js';

/** `other` settles what is no JSON value, and what is an object too unless it `takesObjects`. */
function freeFormKind(form: 'json' | 'any', label: string, other: Kind['decode'], takesObjects = true): Kind {
  const kind: Kind = defineKind({
    is: { form },
    name: form === 'json' ? form : 'unknown',
    label,
    takesNull: true,
    guard: 'scalar',
    decode(data, run) {
      if (typeof data === 'string' || typeof data === 'boolean' || data === null) return data;
      if (typeof data === 'number') return numberKind.decode(data, run);
      if (typeof data === 'bigint') return bareBigintKind.decode(data, run);
      // What was parsed in this call belongs to nobody else, and needs no copy.
      if (run.medium !== 'data' && takesObjects && isPlainData(data, run.lookAhead)) return data;
      if (Array.isArray(data)) return list.decode(data, run);
      return takesObjects && isPlain(data) ? record.decode(data, run) : other(data, run);
    },
    encode: (value, run) => kind.decode(value, run),
    merge: (current, data, run, undo) =>
      takesObjects && isPlain(data) ? record.merge?.(current, data, run, undo) : kind.decode(data, run),
    schema: () => (takesObjects ? {} : { not: { type: 'object' }, items: { not: { type: 'object' } } }),
  });
  const list = listKind(kind);
  const record = recordKind(kind);
  return kind;
}

/** Any JSON value, copied. */
export const jsonKind: Kind = /* @__PURE__ */ freeFormKind('json', 'JSON', (data, run) =>
  run.expected('a JSON value', data),
);

/** The type of any JSON value. It is written by its run-time type, so an instance inside keeps its decorators. */
export const jsonType: TypeOf<JsonValue> = {
  kindAt: ({ runtimeKind: { guard, encode, print } }) =>
    described({ ...jsonKind, guard, encode, print }, { form: 'json' }),
};

/** Any JSON value, copied; anything else, such as a `Date` in data that is already parsed, as it is. */
export const anyKind: Kind = /* @__PURE__ */ freeFormKind('any', 'any', (data) => data);

/** What an undecorated field that starts unset takes: never an object, which might have been meant as a class. */
export const scalarsKind: Kind = /* @__PURE__ */ deriveKind(
  /* @__PURE__ */ freeFormKind(
    'any',
    'scalar',
    (data, run) => run.expected('a scalar or an array of them', data),
    false,
  ),
  {},
);
