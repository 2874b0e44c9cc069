import { t } from 'tagwire';

const asEscape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** A Go string with the option `string`: JSON text inside a string, escaped as Go escapes it. */
export const quotedString = t.custom(String, {
  encode: (value: string) => JSON.stringify(value).replace(/[<>&\u2028\u2029]/g, asEscape),
  decode(text): string {
    // The parser's own message would quote the text.
    if (!/^".*"$/s.test(text)) throw new Error('expected a string in quotes, inside the string');
    return JSON.parse(text);
  },
});

/** A `json.Number` with the option `string`: its digits, in a string. */
export const quotedNumber = t.custom(String, { encode: checkDigits, decode: checkDigits });

function checkDigits(text: string): string {
  if (!/^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(text))
    throw new Error('expected a number, inside the string');
  return text;
}
