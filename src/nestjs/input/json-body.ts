// Reading a JSON body from its text, as far as middleware and guards have left its data alone.
import { type CallOptions, type Infer, type Kind, type Serializer, type Type, t } from '../../index.js';
import { formOf, getData, isPlain } from '../../internal.js';
import { memoized } from '../classes.js';
import { kindOf, kindsIn } from '../models.js';
import { mapValues } from '../output/walk.js';
import { bodyText, type HttpRequest } from './body-text.js';
import type { Reading } from './reading.js';

/** What one parameter is read with. */
export interface Call {
  readonly serializer: Serializer;
  readonly type: Type;
  readonly options: CallOptions;
  readonly reading: Reading;
}

const MEMBERS = t.record(t.raw);
const membersByRequest = new WeakMap<HttpRequest, Infer<typeof MEMBERS>>();

function compare(data: unknown, text: string): 'same' | 'changed' | 'unrelated' {
  let original: unknown;
  try {
    const printed = JSON.stringify(data);
    if (printed === text) return 'same';
    original = JSON.parse(text);
    return printed === JSON.stringify(original) ? 'same' : 'changed';
  } catch (error) {
    // A parser of the application's own may take text that is not JSON.
    return error instanceof SyntaxError ? 'unrelated' : 'changed';
  }
}

/** `data`, with each number that is still the rounded form of a long integer of `exact` put right. */
function withDigits(data: unknown, exact: unknown): unknown {
  if (typeof exact === 'bigint') return data === Number(exact) ? exact : data;
  const inner = (item: unknown, key: string | number): unknown =>
    withDigits(item, getData(Object(exact), `${key}`));
  if (typeof exact !== 'object' || !exact) return data;
  return Array.isArray(data) ? data.map(inner) : isPlain(data) ? mapValues(data, inner) : data;
}

/** The text of a JSON body, or of one of its members, if it is to be had. */
export function jsonTextOf(
  serializer: Serializer,
  request: HttpRequest,
  name?: string,
): string | Buffer | undefined {
  if (name === undefined) return bodyText(request, serializer.limits.maxBytes);
  let members = membersByRequest.get(request);
  if (!members) {
    const text = bodyText(request, serializer.limits.maxBytes);
    if (text === undefined || !/^\s*\{/.test(`${text}`) || compare(request.body, `${text}`) === 'unrelated')
      return undefined;
    members = serializer.parse(MEMBERS, text);
    membersByRequest.set(request, members);
  }
  return Object.hasOwn(members, name) ? members[name]?.text : undefined;
}

/** The forms that may want a value's spelling. */
const BY_SPELLING = ['decimal', 'raw', 'value', 'opaque'];

/** A number that JSON.parse may have rounded, or something in a string that looks like one. */
const LONG_NUMBER = /[\d.]{16}|[:,[]\s*-?[\d.]+[eE]/;

const readsByValue = memoized(
  (root: Kind) => !kindsIn(root, true).some((kind) => BY_SPELLING.includes(formOf(kind))),
);

/** Reads `data`, which a framework's parser made of `source`. */
export function readJson(call: Call, data: unknown, source: string | Buffer | undefined): Promise<unknown> {
  const { serializer, type, options, reading } = call;
  const needsOnlyData = (): boolean =>
    reading.allowsRepeats && readsByValue(kindOf(serializer, type, { ...options, direction: 'input' }));
  // The text has been parsed already, so it is read again only for what the data may have lost.
  const isWhole = typeof source === 'string' && needsOnlyData() && !LONG_NUMBER.test(source);
  const relation = isWhole || source === undefined ? 'unrelated' : compare(data, `${source}`);
  if (source === undefined || relation === 'unrelated') return serializer.fromJSONAsync(type, data, options);
  if (relation === 'same') return serializer.parseAsync(type, source, options);
  return serializer.fromJSONAsync(type, withDigits(data, serializer.parse(t.json, source)), options);
}
