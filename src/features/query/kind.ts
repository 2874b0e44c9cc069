// A kind as a query carries it: everything is text, and empty text is absent unless it is a string.

import { tagOf } from '../../core/issues/describe.js';
import { FAILED, Run } from '../../core/issues/run.js';
import { RawJson } from '../../core/json/raw.js';
import { hasProperties, isBytes, isPlain } from '../../core/json/values.js';
import { isNoFile } from '../../types/file.js';
import { type Kind, reads } from '../../types/kind.js';
import { type DelimitedKind, decodeScalar, FALSE_WORD, TRUE_WORD } from '../../types/text.js';
import { baseOf, deriveKind, formOf, nodeOf } from '../../types/type-node.js';
import { itemsOf } from './items.js';

/** The only item of an array that no type declares, which `key[]=a` tells from the string `key=a`. */
export class OnlyItem {
  constructor(readonly text: string) {}
}

/** The data of a field whose declared key has brackets, such as `page[size]`. No other key may have them. */
export class Bracketed {
  constructor(readonly data: unknown) {}
}

/** Whether written data is spelled by one value. */
export const isSingle = (data: unknown): boolean =>
  typeof data !== 'object' || data === null || data instanceof RawJson;

/** Whether written data has no spelling. */
export const isEmpty = (data: unknown): boolean =>
  data === null || (Array.isArray(data) ? !data.length : isPlain(data) && !Object.keys(data).length);

export const textOf = (data: unknown): string => (data instanceof RawJson ? data.text : `${data}`);

function keepsBlank(kind: Kind | undefined): boolean {
  const form = kind && formOf(kind);
  return !kind || form === 'string' || (kind.wire === 'any' && form !== 'value');
}

function decodeList(kind: Kind, data: unknown, run: Run): unknown {
  if (formOf(kind) === 'bytes' && isBytes(data)) return kind.decode(data, run);
  const items = itemsOf(data, kind.item, run);
  if (items === FAILED) return FAILED;
  // The items of bytes have no kind of their own to convert them.
  const asByte = (item: unknown): unknown => (typeof item === 'string' && /^\d+$/.test(item) ? +item : item);
  if (formOf(kind) === 'bytes') return kind.decode(items.map(asByte), run);
  const read = kind.decode(
    keepsBlank(kind.item) ? items : items.filter((item) => item !== '' && !isNoFile(item)),
    run,
  );
  const gap = formOf(kind) === 'tuple' && Array.isArray(read) ? read.indexOf(undefined) : -1;
  return gap < 0 ? read : run.fail('required', 'required, but empty', { path: [gap] });
}

/** The one value that a repeated key stands for, where it does. */
function asOneValue(kind: Kind, values: unknown[]): unknown {
  if (!values.every((value) => typeof value === 'string')) return values;
  const node = baseOf(nodeOf(kind));
  if (node.form === 'delimited') return values.filter(Boolean).join((node.kind as DelimitedKind).separator);
  // A form has a hidden input before a checkbox of the same name, so that the key is always sent.
  const [hidden = '', box = ''] = values;
  const isChecked = values.length === 2 && (!hidden || FALSE_WORD.test(hidden)) && TRUE_WORD.test(box);
  return kind.wire === 'boolean' && isChecked ? box : values;
}

function decode(kind: Kind, given: unknown, run: Run): unknown {
  // A form's state holds a file input's own list.
  const isFileList = !Array.isArray(given) && tagOf(given) === 'FileList';
  if (isFileList ? !(given as unknown[]).length : isNoFile(given)) return undefined;
  let data = isFileList ? [...(given as unknown[])] : given;
  // Some parsers of forms make `qty[12]=3` an array with holes.
  if (Array.isArray(data) && data.includes(undefined)) data = { ...data };
  if (kind.wire === 'any' || kind.wire === 'object') return kind.decode(data, run);
  if (kind.wire === 'array') return decodeList(kind, data, run);
  if (isPlain(data) && formOf(kind) === 'delimited') data = itemsOf(data, undefined, run);
  if (data === FAILED) return FAILED;
  if (Array.isArray(data) && data.length > 1) data = asOneValue(kind, data);
  if (Array.isArray(data) && data.length !== 1)
    return run.fail('type', `expected one value, got ${data.length}`);
  const text = Array.isArray(data) ? data[0] : data;
  if (text === '' && !keepsBlank(kind)) return undefined;
  return typeof text === 'string' ? decodeScalar(kind, text, false, run) : kind.decode(text, run);
}

const changes = (run: Run): unknown =>
  run.fail('type', 'a query would bring this back as another type; declare one type, or use @JsonString()');

/** With no type to convert it, a query is read as strings, arrays of them, and objects of those. */
function asUndeclared(data: unknown, run: Run): unknown {
  if (typeof data === 'string' || data === null || data === undefined || data instanceof OnlyItem)
    return data;
  if (Array.isArray(data) && data.every((item) => typeof item === 'string'))
    return data.length === 1 ? new OnlyItem(data[0] as string) : data;
  if (!isPlain(data)) return changes(run);
  const start = run.count;
  const entries = Object.entries(data).map(([key, item]) => {
    const mark = run.count;
    const written = asUndeclared(item, run);
    run.nest(mark, key);
    return [key, written];
  });
  return run.count > start ? FAILED : Object.fromEntries(entries);
}

/** Reading takes the first member that fits, and in a query more of them do than in JSON. */
function asOneOf(
  kind: Kind,
  members: readonly { kind: Kind }[],
  value: unknown,
  data: unknown,
  run: Run,
): unknown {
  if (data === null) return data;
  if (isSingle(data)) {
    const mark = run.count;
    const back = kind.decode(textOf(data), run);
    run.rewind(mark);
    const isSame = typeof value === 'object' ? back instanceof Object(value).constructor : back === value;
    return isSame ? data : changes(run);
  }
  if (Array.isArray(data) && data.length !== 1 && data.every(isSingle)) return data;
  const first = members.find((each) => reads(each.kind, 'array') || reads(each.kind, 'object'))?.kind;
  if (first && !reads(first, Array.isArray(data) ? 'array' : 'object')) return changes(run);
  // An index tells a list of one from its item.
  return hasProperties(data) ? data : { ...(data as object) };
}

function encode(kind: Kind, value: unknown, run: Run): unknown {
  const data = kind.encode(value, run);
  if (data === FAILED) return FAILED;
  // Empty text would be read as absent, just as an empty array is.
  if (data === '' && !keepsBlank(kind)) return [];
  const node = baseOf(nodeOf(kind));
  if (node.form === 'json' || node.form === 'raw' || node.form === 'value') return asUndeclared(data, run);
  return node.form === 'one-of' ? asOneOf(kind, node.members, value, data, run) : data;
}

export function queryKind(kind: Kind): Kind {
  const dropsBlank = !keepsBlank(kind);
  const isScalar = !['any', 'object', 'array'].includes(kind.wire);
  return deriveKind(kind, {
    guard: isScalar ? kind.guard : undefined,
    decode(data, run) {
      if (data === '' && dropsBlank) return undefined;
      return isScalar && typeof data === 'string'
        ? decodeScalar(kind, data, false, run)
        : decode(kind, data, run);
    },
    encode: (value, run) => encode(kind, value, run),
  });
}
