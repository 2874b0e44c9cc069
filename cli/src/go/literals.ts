// The values of Go's literals, and of struct tags.

const ESCAPED: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const ESCAPES = /((?:\\x[\da-fA-F]{2}|\\[0-7]{3})+)|\\(u[\da-fA-F]{4}|U[\da-fA-F]{8})|\\(.)/gs;

/** `\x41` and `\101` stand for bytes. */
const bytesOf = (escapes: string): number[] =>
  escapes
    .split('\\')
    .slice(1)
    .map((digits) => Number(digits.startsWith('x') ? `0${digits}` : `0o${digits}`));

export function stringOf(literal: string): string {
  const body = literal.slice(1, -1);
  if (literal.startsWith('`')) return body.replaceAll('\r', '');
  return body.replace(ESCAPES, (_, bytes?: string, point?: string, letter = '') => {
    if (bytes) return Buffer.from(bytesOf(bytes)).toString();
    if (point) return String.fromCodePoint(Math.min(Number(`0x${point.slice(1)}`), 0x10ffff));
    return ESCAPED[letter] ?? letter;
  });
}

export function runeOf(literal: string): bigint {
  const isByte = /^'\\[x0-7]/.test(literal);
  return BigInt((isByte ? bytesOf(literal.slice(1, -1))[0] : stringOf(literal).codePointAt(0)) ?? 0);
}

export const integerOf = (literal: string): bigint =>
  BigInt(literal.replaceAll('_', '').replace(/^0(?=[0-7]+$)/, '0o'));

/** As `reflect.StructTag.Get`, which stops at the first pair that is malformed. */
export function tagValue(tag: string, key: string): string {
  for (const [, name, quoted = ''] of tag.matchAll(/ *([^\0- :"\x7f]+):("(?:\\.|[^"\\])*")/gsy)) {
    if (name !== key) continue;
    const isValid = /^"(?:\\[abfnrtv\\"xuU0-7]|[^\\\n])*"$/.test(quoted);
    return isValid ? stringOf(quoted) : '';
  }
  return '';
}
