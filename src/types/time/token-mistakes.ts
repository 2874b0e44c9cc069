// Formats that Luxon would take, but not as their author meant them.
import { DefinitionError } from '../../core/issues/errors.js';
import { suggest } from '../../core/issues/suggest.js';
import { NAMED_FORMATS } from './named-formats.js';
import { lettersOf } from './tokens.js';

/** Matches a run of one letter that is one of Luxon's tokens. */
const TOKEN =
  /^(?:[azXx]|[smhHdWnq]{1,2}|S|SSS|u{1,3}|[ZLM]{1,5}|[cE]|[cE]{3,5}|y{1,2}|y{4}|y{6}|G{1,2}|G{5}|(?:kk|ii){1,2}|o|ooo|[DtTfF]{1,4})$/;
const FROM_GO: Record<string, string> = { unixmilli: 'unix-ms', unixmicro: 'unix-us', unixnano: 'unix-ns' };
const FROM_MOMENT: Record<string, string> = {
  Do: 'd',
  ddd: 'EEE',
  dddd: 'EEEE',
  A: 'a',
  Z: 'ZZ',
  ZZ: 'ZZZ',
  T: "'T'",
};

const MINUTES = 'is the minutes';
const MONTH = 'is the month';
const WEEK_YEAR = "is the year of the date's week";

/** A token in a place where another is meant: what it is, and the other one. The first that matches is reported. */
const MIX_UPS: readonly [misplaced: RegExp, is: string, meant: (run: string) => string][] = [
  [/(?<=[Hh]:)M+|(?<!M)MM?(?=:s)/, MONTH, () => 'mm'],
  [/(?<=^[^m]*[Hh]\W*)MM?(?!M|\W*[dy])(?=[^m]*$)/, MONTH, () => 'mm'],
  [/(?<=[Hh]:)[ni]+/, 'belongs to the week', () => 'mm'],
  [/(?<=[dy]\W*)m+(?!m|\W*s)|(?<![Hh]\W*|m)m+(?=\W*[dy])/, MINUTES, (run) => run.toUpperCase()],
  [/(?<=m:)S+/, 'is a fraction of a second', () => 'ss'],
  [/(?<=s[.,])(?:s+|f+|F+)/, 'is no fraction of a second', () => 'SSS'],
  [/(?<=[msS])X+/, 'is Unix time', () => 'ZZ'],
  [/k+(?=\W*m)/, WEEK_YEAR, () => 'HH'],
  [/(?<=^[^aH]*)h+(?=[^aH]*$)/, 'counts only 12 hours, and no a says AM or PM', (run) => run.toUpperCase()],
  [/(?<=^[^W]*)k+(?=[^W]*$)(?<=[ML].*|(?=.*[ML]))/, WEEK_YEAR, (run) => 'y'.repeat(run.length)],
  [
    /(?<=^[^kML]*)y+(?=[^kML]*$)(?<=W.*|(?=.*W))/,
    'is not always the year of the week',
    (run) => 'k'.repeat(run.length),
  ],
];

/** The first token that is mixed up with another, and the format with all such tokens replaced. */
function mixUpIn(format: string): { cause: string; meant: string } | undefined {
  for (const [misplaced, is, replace] of MIX_UPS) {
    const found = misplaced.exec(lettersOf(format));
    if (!found) continue;
    const { 0: run, index } = found;
    const mended = format.slice(0, index) + replace(run) + format.slice(index + run.length);
    return { cause: `has ${run}, which ${is}`, meant: mixUpIn(mended)?.meant ?? mended };
  }
}

/** Throws a `DefinitionError` for such a format. */
export function refuseMistakes(format: string): void {
  const letters = lettersOf(format);
  const refuse = (cause: string): never => {
    throw new DefinitionError(`the date format ${JSON.stringify(format)} ${cause}`);
  };
  if (Object.hasOwn(FROM_GO, format)) refuse(`is Go's name; write "${FROM_GO[format]}"`);
  if (/2006|15:?04|3:04|Jan|Mon|^[\W\d]*0[126][\W\d]*$/.test(letters))
    refuse(`is a Go layout; write goLayout(${JSON.stringify(format)})`);
  if (/YY/.test(letters) || (/D/.test(letters) && /MM|yy|M\W+D|D\W+M/.test(letters))) {
    const respelled = format.replace(/\[(.*?)]|'.*?'|Do|(.)\2*/g, (run, quoted?: string) =>
      quoted ? `'${quoted}'` : (FROM_MOMENT[run] ?? (/^[YD]/.test(run) ? run.toLowerCase() : run)),
    );
    refuse(`has moment's tokens; in Luxon's it is ${JSON.stringify(respelled)}`);
  }
  const runs: readonly string[] = letters.match(/([a-zA-Z])\1*/g) ?? [];
  const stray = runs.find((run) => !TOKEN.test(run) || (run === 'T' && /[Hh]/.test(letters)));
  // A stray such as the mmm of `dd-mmm-yyyy` is a mix-up too, but not one such as the r of `hour`.
  const mixUp = !stray || /^[msSX]/.test(stray) ? mixUpIn(format) : undefined;
  if (mixUp) refuse(`${mixUp.cause}; write ${JSON.stringify(mixUp.meant)}`);
  if (stray || !runs.length) {
    const names = Object.keys(NAMED_FORMATS);
    const cause = stray
      ? `has a stray ${stray}; put plain text in single quotes, as in '${stray}'`
      : "has none of Luxon's tokens; add some";
    refuse(`${cause}, or use one of ${names.join(', ')}${suggest(format, names)}`);
  }
}
