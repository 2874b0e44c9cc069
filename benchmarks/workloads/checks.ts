// The helpers of the hand-written mappers. They stop at the first fault and name only its key, which is less
// work than a path and a full list.

function refuse(key: string, expected: string): never {
  throw new TypeError(`${key}: expected ${expected}`);
}

export function string(value: unknown, key: string): string {
  return typeof value === 'string' ? value : refuse(key, 'a string');
}

export function stringOrNull(value: unknown, key: string): string | null {
  return value == null ? null : string(value, key);
}

export function number(value: unknown, key: string): number {
  return typeof value === 'number' && Number.isFinite(value) ? value : refuse(key, 'a number');
}

export function boolean(value: unknown, key: string): boolean {
  return typeof value === 'boolean' ? value : refuse(key, 'a boolean');
}

export function object(value: unknown, key: string): Record<string, unknown> {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isObject ? (value as Record<string, unknown>) : refuse(key, 'an object');
}

export function array<Item>(value: Item[], key: string): Item[];
export function array(value: unknown, key: string): unknown[];
export function array(value: unknown, key: string): unknown[] {
  return Array.isArray(value) ? value : refuse(key, 'an array');
}

export function strings(value: unknown, key: string): string[] {
  return array(value, key).map((item) => string(item, key));
}

export function numbers(value: unknown, key: string): number[] {
  return array(value, key).map((item) => number(item, key));
}

export function member<Member>(members: readonly Member[], value: unknown, key: string): Member {
  return members.includes(value as Member) ? (value as Member) : refuse(key, members.join(' or '));
}

/** The number of an enum member, from its wire name. */
export function indexIn(names: readonly string[], value: unknown, key: string): number {
  const index = names.indexOf(value as string);
  return index >= 0 ? index : refuse(key, names.join(' or '));
}

export function nameAt<Name>(names: readonly Name[], index: number, key: string): Name {
  return names[index] ?? refuse(key, 'a member of its enum');
}

const timestamp = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$/;

export function readDate(value: unknown, key: string): Date {
  if (typeof value !== 'string' || !timestamp.test(value)) refuse(key, 'a date');
  const date = new Date(value);
  if (Number.isNaN(date.getTime())) refuse(key, 'a date');
  // The platform turns 30 February into a day of March. Only a month's last days pay for this check.
  const day = (value.charCodeAt(8) - 48) * 10 + value.charCodeAt(9) - 48;
  if (day > 28 && new Date(value.slice(0, 10)).getUTCDate() !== day) refuse(key, 'a day that exists');
  return date;
}

export function readDateOrNull(value: unknown, key: string): Date | null {
  return value == null ? null : readDate(value, key);
}

/** RFC 3339 with no fraction unless there is one. The platform's call refuses an invalid date. */
export function writeShortDate(date: Date): string {
  const text = date.toISOString();
  return date.getTime() % 1000 === 0 ? `${text.slice(0, 19)}Z` : text;
}
