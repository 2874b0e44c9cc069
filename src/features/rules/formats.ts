// The formats of strings. Each test takes linear time, and no stack.

import { type JsonSchema } from '../../types/kind.js';

const LABEL = '[a-z\\d](?:[a-z\\d-]{0,61}[a-z\\d])?';
const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+";
const OCTET = '(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)';
/** What RFC 3986 allows in a host. The other parts of a URL take a few signs more. */
const IN_HOST = "\\w.~!$&'()*+,;=%\\-";

const whole = (source: string): RegExp => new RegExp(`^${source}$`, 'i');

const HOSTNAME = whole(`${LABEL}(?:\\.${LABEL})*\\.?`);
const EMAIL = whole(`${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+`);
/** Addresses with no hyphen in their domain and no long label, as most are, need no backtracking. */
const USUAL_EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@[A-Za-z\d]+(?:\.[A-Za-z\d]+)+$/;
const UUID = /^[\da-fA-F]{8}-[\da-fA-F]{4}-[\da-fA-F]{4}-[\da-fA-F]{4}-[\da-fA-F]{12}$/;
const OBJECT_ID = /^[0-9a-fA-F]{24}$/;
const IPV4 = whole(`(?:${OCTET}\\.){3}${OCTET}`);
const URL_SYNTAX = whole(
  `[a-z][a-z\\d+.-]*://(?:[${IN_HOST}:]*@)?(?:\\[[\\da-f:.]+\\]|[${IN_HOST}]{1,255})(?::\\d*)?(?:[/?][${IN_HOST}:@/?]*)?(?:#[${IN_HOST}:@/?]*)?`,
);
/** A broken escape, or a scheme whose link runs code. */
const URL_FAULT = /%(?![\da-f]{2})|^(?:javascript|vbscript|data):/i;
const DAY = '\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])';
const MINUTE = '(?:[01]\\d|2[0-3]):[0-5]\\d';
const DATE = whole(DAY);
const DATE_TIME = whole(`${DAY}T${MINUTE}:(?:[0-5]\\d|60)(?:\\.\\d+)?(?:Z|[+-]${MINUTE})`);

/** Whether the month of a well-formed date has its day. */
function hasDay(text: string): boolean {
  const day = Number(text.slice(8, 10));
  return day < 29 || new Date(text.slice(0, 10)).getUTCDate() === day;
}

/** A leap second ends a day in UTC. */
function hasSecond(text: string): boolean {
  if (text[17] !== '6') return true;
  const before = new Date(text.toUpperCase().replace(/:60(\.\d+)?/, ':59'));
  return before.getUTCHours() === 23 && before.getUTCMinutes() === 59;
}

interface Meaning {
  /** What a message calls it. */
  readonly noun: string;
  readonly holds: (text: string) => boolean;
  /** Its keywords. Validators take more under some formats than the standards do, which the others rule out. */
  readonly schema: JsonSchema;
}

export const FORMATS: Readonly<Record<StringFormat, Meaning>> = {
  // What both HTML and RFC 5321 take, at a domain with a dot.
  email: {
    noun: 'an e-mail address',
    holds: (text) => (text.length < 64 && USUAL_EMAIL.test(text)) || (text.length <= 254 && EMAIL.test(text)),
    schema: { format: 'email', maxLength: 254 },
  },
  uuid: { noun: 'a UUID', holds: (text) => UUID.test(text), schema: { format: 'uuid', maxLength: 36 } },
  url: {
    noun: 'a URL such as https://example.com',
    holds: (text) => URL_SYNTAX.test(text) && !URL_FAULT.test(text) && URL.canParse(text),
    schema: { format: 'uri', pattern: '^[^:]+://([^/?#@]*@)?[^/?#@:][^/?#@]*([/?#]|$)' },
  },
  hostname: {
    noun: 'a host name',
    holds: (text) => text.length <= (text.endsWith('.') ? 254 : 253) && HOSTNAME.test(text),
    schema: { format: 'hostname' },
  },
  ipv4: { noun: 'an IPv4 address', holds: (text) => IPV4.test(text), schema: { format: 'ipv4' } },
  ipv6: {
    noun: 'an IPv6 address',
    holds: (text) => /^[\da-f:.]{2,45}$/i.test(text) && URL.canParse(`http://[${text}]`),
    schema: { format: 'ipv6' },
  },
  date: {
    noun: 'a date such as 2024-03-01',
    holds: (text) => DATE.test(text) && hasDay(text),
    schema: { format: 'date' },
  },
  'date-time': {
    noun: 'a date and time such as 2024-03-01T09:30:00Z',
    holds: (text) => DATE_TIME.test(text) && hasDay(text) && hasSecond(text),
    schema: { format: 'date-time', pattern: '^.{10}[Tt].*([Zz]|[+-]..:..)$' },
  },
  'object-id': {
    noun: 'an ObjectId of 24 hexadecimal digits',
    holds: (text) => OBJECT_ID.test(text),
    schema: { pattern: OBJECT_ID.source },
  },
};

/**
 * The formats that `@Check` knows. The value stays a string.
 *
 * - `email`: ASCII, at a domain with a dot, in at most 254 characters.
 * - `uuid`: 8-4-4-4-12 hexadecimal digits, of any version.
 * - `url`: a scheme and a host, in the characters of RFC 3986. Any scheme passes but `javascript:`, `vbscript:` and
 *   `data:`, so narrow it with a `pattern`.
 * - `hostname`: as in RFC 1123.
 * - `ipv4`, `ipv6`: with no leading zeros in the first, and no zone or brackets in the second.
 * - `date`, `date-time`: as in RFC 3339, the second with a `T` and an offset.
 * - `object-id`: 24 hexadecimal digits.
 */
export type StringFormat =
  'email' | 'uuid' | 'url' | 'hostname' | 'ipv4' | 'ipv6' | 'date' | 'date-time' | 'object-id';
