const LONGEST_QUOTE = 40;

export function shorten(text: string, most: number = LONGEST_QUOTE): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}

/** A text in quotes, shortened, on one line. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

/** The built-in sort of an object, such as `Object`, `Date` or `Map`, in any realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The sort of a value, in JSON's words. */
export function sortOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'bigint') return 'number';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** A value for a message: a scalar is quoted unless it is secret, and anything else is only named. */
export function describe(value: unknown, secret = false): string {
  if (value === null || value === undefined) return String(value);
  const type = typeof value;
  if (type === 'object') {
    const tag = tagOf(value);
    if (tag === 'Array' || tag === 'Object') return `an ${tag.toLowerCase()}`;
    return `${/^[AEIO]/.test(tag) ? 'an' : 'a'} ${tag}`;
  }
  if (secret || type === 'function' || type === 'symbol') return `a ${type}`;
  if (typeof value === 'string') return quote(value);
  // A long bigint stands for a number in the text, and a short one can only be the caller's.
  return shorten(String(value)) + (type === 'bigint' && Number.isSafeInteger(Number(value)) ? 'n' : '');
}

/** Names for a message, cut off when there are many. */
export function listOf(values: readonly unknown[]): string {
  const shown = values.slice(0, 20).map((value) => describe(value));
  return shown.join(', ') + (values.length > shown.length ? ', …' : '');
}
