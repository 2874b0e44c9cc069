// HTTP's dates.
import { type Format, type FormatOptions } from './format.js';
import { tokenFormat } from './tokens.js';
import { UTC } from './zone.js';

const OWN = "EEE, dd MMM yyyy HH:mm:ss 'GMT'";
/** HTTP asks a recipient to be tolerant, and to read its two obsolete spellings. */
const OTHERS = [
  "EEE, dd MMM yyyy H:mm:ss 'GMT'",
  "EEEE, dd-MMM-yyyy H:mm:ss 'GMT'",
  "EEEE, dd-MMM-yy H:mm:ss 'GMT'",
  'EEE MMM d H:mm:ss yyyy',
];

/** RFC 9110 reads a year of two digits as the latest one that lies at most fifty years ahead. */
function withCentury(text: string): string {
  const latest = new Date().getUTCFullYear() + 50;
  return text.replace(/-(\d\d) /, (_, year: string) => `-${latest - ((latest - Number(year)) % 100)} `);
}

export function httpFormat(name: string, options: FormatOptions): Format {
  const compile = (tokens: string): Format => tokenFormat(tokens, { ...options, locale: 'en-US' });
  const own = compile(OWN);
  const others = options.strict ? [] : OTHERS.map(compile);
  return {
    ...own,
    name,
    zone: UTC,
    saysUtc: false,
    read(text: string, reading) {
      reading.zoneId = 0;
      const inUtc = { zone: UTC, zoneId: 0 };
      let instant = own.read(text, inUtc);
      for (const other of others) {
        if (!Number.isNaN(instant)) break;
        const spaced = text.replace(/ +/g, ' ');
        instant = other.read(withCentury(spaced), inUtc);
        // A weekday fits one century only, and may show that the other one is meant.
        if (Number.isNaN(instant)) instant = other.read(spaced, inUtc);
      }
      return instant;
    },
  };
}
