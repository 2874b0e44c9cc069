// PostgreSQL's array columns. `pg` has a parser of its own for each sort of array, and none for some.
import { deriveKind, type JsonForms, type Kind } from '../../index.js';
import type { Driver } from './drivers.js';
import { isJson, type JsonColumnKind, readParsed } from './json-columns.js';

/** The kind that `sqlArray` makes. */
export interface SqlArrayKind extends Kind {
  readonly isSqlArray: true;
}

/** PostgreSQL's own limit. */
const MOST_DIMENSIONS = 6;
const BOUNDS = /^[-\d:[\]]+=/;

/** The arrays that were cut from text here, so that no driver has parsed their items. */
const fromText = new WeakSet<object>();

/** The end of the quoted item that starts at `start`, or -1. */
function closingQuote(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at += text[at] === '\\' ? 2 : 1) {
    if (text[at] === '"') return at;
  }
  return -1;
}

/** The items of an array as PostgreSQL prints it, such as `{a,"b c",NULL}`, or `undefined` for any other text. */
function parseArray(given: string): unknown[] | undefined {
  const text = given.replace(BOUNDS, '');
  const bare = /[^{},"\\]+/y;
  let at = 0;

  function item(depth: number): unknown {
    if (text[at] === '{') return depth < MOST_DIMENSIONS ? list(depth + 1) : undefined;
    if (text[at] === '"') {
      const [start, end] = [at + 1, closingQuote(text, at)];
      at = end + 1;
      return end < 0 ? undefined : text.slice(start, end).replace(/\\(.)/gs, '$1');
    }
    bare.lastIndex = at;
    const word = bare.exec(text)?.[0];
    at = bare.lastIndex;
    return word === 'NULL' ? null : word;
  }

  function list(depth: number): unknown[] | undefined {
    const items: unknown[] = [];
    fromText.add(items);
    if (text[at + 1] === '}') at++;
    else {
      do {
        at++;
        const next = item(depth);
        if (next === undefined) return undefined;
        items.push(next);
      } while (text[at] === ',');
    }
    return text[at++] === '}' ? items : undefined;
  }

  const items = text[0] === '{' ? list(1) : undefined;
  return at === text.length ? items : undefined;
}

function innermost(kind: Kind): Kind {
  return 'isSqlArray' in kind && kind.item ? innermost(kind.item) : kind;
}

const isJsonText = (item: unknown): item is string => typeof item === 'string' && isJson(item);

export function arrayColumn(kind: Kind, json: JsonForms, driver: Driver): Kind {
  const itemKind = innermost(kind);
  const holdsDecimals = /^decimal/.test(itemKind.name) || /^custom \(decimal/.test(itemKind.label);
  const expectsText = driver.json === 'text' && (itemKind as JsonColumnKind).holdsStrings;
  const asData = expectsText ? json.data() : undefined;
  return deriveKind(kind, {
    decode(data, run) {
      if (typeof data === 'string') return kind.decode(parseArray(data) ?? data, run);
      if (!Array.isArray(data) || !(holdsDecimals || asData) || fromText.has(data))
        return kind.decode(data, run);
      const items = data.flat(MOST_DIMENSIONS).filter((item) => item !== null);
      if (holdsDecimals && items.some((item) => typeof item === 'number'))
        return run.fail(
          'type',
          `the driver gave floats, which may have lost digits; ${driver.remedies.decimals}`,
        );
      if (!asData || items.length === 0) return kind.decode(data, run);
      if (!items.every(isJsonText)) return readParsed(asData, data, driver, run);
      if (items.some((item) => /^\s*[[{"]/.test(item))) return kind.decode(data, run);
      return run.fail(
        'format',
        "these are either JSON texts or strings that the driver has parsed already; call pg's setTypeParser with String for this sort of array (199 for JSON[], 3807 for JSONB[])",
      );
    },
  });
}
