// Generators of JSON text, sound and damaged, and of names that mean something to JavaScript.
import fc from 'fast-check';

export const hostileName = fc.oneof(
  fc.constantFrom(
    ...['__proto__', 'constructor', 'prototype', 'toString', 'valueOf', 'hasOwnProperty', 'toJSON', 'then'],
    ...['length', '', ' ', '0', '7', '-1', 'a.b', 'a[b]', 'a[]', '$&', '"', "'", '`', '\\', '\n', '\u2028'],
    ...['\0', '\ud800', '\ufeff', '\ufffd', '😀', '*/', '//', '</script>', 'null', 'undefined'],
    ...['"', "'", '`'].map((quote) => `${quote}+(globalThis.injected=1)+${quote}`),
    ...['"];globalThis.injected=1;//', '\nglobalThis.injected=1\n', `$\{globalThis.injected=1}`],
  ),
  fc.string({ maxLength: 4 }),
  fc.string({ unit: 'binary', maxLength: 3 }),
);

export const anyString = fc.oneof(
  hostileName,
  fc.string({ unit: fc.constantFrom(...'"\\[]{},: \r\né€😀a') }),
);

const space = fc.constantFrom('', '', '', '', ' ', '\t', '\n', '\r\n', '\r', '\n  ');
const escapeAll = (text: string) =>
  `"${text.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;
const stringText = fc.oneof(
  { weight: 5, arbitrary: anyString.map((text) => JSON.stringify(text)) },
  { weight: 1, arbitrary: anyString.map(escapeAll) },
  { weight: 1, arbitrary: fc.constant('"\\/\\b\\f\\uD83D\\\\"') },
);
const scalarText = fc.oneof(
  stringText,
  fc.constantFrom('true', 'false', 'null', '-0', '0.0', '1E+2', '1e-400', '0e0', '9007199254740993'),
  fc.integer().map(String),
  fc.bigInt({ min: -(10n ** 25n), max: 10n ** 25n }).map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
);

const padded = (text: fc.Arbitrary<string>) => fc.tuple(space, text, space).map((parts) => parts.join(''));

/** The text of one JSON value, in any spelling and layout. */
export const jsonText: fc.Arbitrary<string> = fc.letrec<{ value: string }>((tie) => ({
  value: padded(
    fc.oneof(
      { maxDepth: 4, depthSize: 'medium' },
      scalarText,
      fc.array(tie('value'), { maxLength: 4 }).map((items) => `[${items}]`),
      fc
        .array(fc.tuple(padded(stringText), tie('value')), { maxLength: 4 })
        .map((members) => `{${members.map((member) => member.join(':'))}}`),
    ),
  ),
})).value;

type Edit = [place: number, removed: number, added: string];

/** One to three characters put in, replaced or taken out, or the end cut off. */
export function edits(alphabet = '"\\[]{},:01-+.eEtnu/ \n\t\0\u00a0\ufeffé'): fc.Arbitrary<Edit[]> {
  const edit = fc.tuple(
    fc.nat(),
    fc.constantFrom(0, 1, 1, 1, Infinity),
    fc.constantFrom('', '', ...alphabet),
  );
  return fc.array(edit, { minLength: 1, maxLength: 3 });
}

export function damage(text: string, list: readonly Edit[]): string {
  const characters = Array.from(text);
  for (const [place, removed, added] of list)
    characters.splice(place % (characters.length + 1), removed, ...added);
  return characters.join('');
}

export const damaged = (text: fc.Arbitrary<string>, alphabet?: string) =>
  fc.tuple(text, edits(alphabet)).map(([start, list]) => damage(start, list));

export const soundOrDamaged = (text: fc.Arbitrary<string>, alphabet?: string) =>
  fc.oneof(text, damaged(text, alphabet));
