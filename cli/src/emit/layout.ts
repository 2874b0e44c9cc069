// Pieces of source code, and breaking them into lines.
import { isIdentifier } from '../names.js';

export const WIDTH = 110;

/** Items that stand on one line, or each on a line of its own. */
interface Group {
  readonly open: string;
  readonly items: readonly Code[];
  readonly close: string;
}

/** The members of a TypeScript union. */
interface Choice {
  readonly choices: readonly Code[];
}

export type Code = string | Group | Choice | readonly Code[];

const isSequence = (code: Code): code is readonly Code[] => Array.isArray(code);
const isLiteralGroup = (code: Code | undefined): boolean =>
  typeof code === 'object' && 'open' in code && code.open !== '(';

export const array = (items: readonly Code[]): Code => ({ open: '[', items, close: ']' });
export const braces = (items: readonly Code[]): Code => ({ open: '{', items, close: '}' });
export const choice = (choices: readonly Code[]): Code => (choices.length > 1 ? { choices } : choices);
export const isChoice = (code: Code): code is Choice => typeof code === 'object' && 'choices' in code;

export function quote(text: string): string {
  const escaped = JSON.stringify(text).replace(/[\p{Cf}\p{Zl}\p{Zp}\u007f-\u009f]/gu, (unseen) => {
    return `\\u{${unseen.codePointAt(0)?.toString(16)}}`;
  });
  if (text.includes("'") && !text.includes('"')) return escaped;
  return `'${escaped.slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** A key of an object literal. A plain `__proto__` would set the prototype. */
export function keyOf(key: string): string {
  if (key === '__proto__') return `[${quote(key)}]`;
  return isIdentifier(key) ? key : quote(key);
}

export const object = (entries: readonly (readonly [string, Code])[]): Code =>
  braces(entries.map(([key, value]) => [`${keyOf(key)}: `, value]));

export function literal(value: unknown): Code {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return array(value.map(literal));
  if (typeof value !== 'object' || value === null) return `${value}`.replace('e+', 'e');
  return object(Object.entries(value).map(([key, part]) => [key, literal(part)]));
}

export function call(callee: string, ...args: Code[]): Code {
  const first = args.slice(0, -1);
  const last = args.at(-1) as Code;
  // A literal after short arguments breaks by itself, and they stay on the first line.
  if (isLiteralGroup(last) && first.every((each) => flat(each).length <= 40))
    return [`${callee}(`, ...first.map((each) => `${flat(each)}, `), last, ')'];
  return [callee, { open: '(', items: args, close: ')' }];
}

export function flat(code: Code): string {
  if (typeof code === 'string') return code;
  if (isSequence(code)) return code.map(flat).join('');
  if (isChoice(code)) return code.choices.map(flat).join(' | ');
  const padding = code.open === '{' && code.items.length ? ' ' : '';
  return code.open + padding + code.items.map(flat).join(', ') + padding + code.close;
}

/** Adds code to the last of `lines`. `after` is how much must still fit behind it. */
function place(code: Code, lines: string[], indent: string, after: number): void {
  const text = flat(code);
  const last = lines.length - 1;
  const line = lines[last] as string;
  if (typeof code === 'string' || line.length + text.length + after <= WIDTH) {
    lines[last] = line + text;
  } else if (isSequence(code)) {
    for (const [index, part] of code.entries())
      place(part, lines, indent, flat(code.slice(index + 1)).length + after);
  } else if (isChoice(code)) {
    lines[last] = line.trimEnd();
    for (const member of code.choices) {
      lines.push(`${indent}  | `);
      place(member, lines, `${indent}    `, 1);
    }
    if (line.endsWith('(') || line.endsWith('<')) lines.push(indent);
  } else if (!code.items.length) {
    lines[last] = line + text;
  } else {
    lines[last] = line + code.open;
    for (const item of code.items) {
      lines.push(`${indent}  `);
      place(item, lines, `${indent}  `, 1);
      lines[lines.length - 1] += ',';
    }
    lines.push(indent + code.close);
  }
}

export function linesOf(code: Code, indent = ''): string[] {
  const lines = [indent];
  place(code, lines, indent, 0);
  return lines;
}

function wrapped(line: string, width: number): string[] {
  // An indented line is code or a list, and keeps its shape.
  if (line.length <= width || /^\s/.test(line)) return [line];
  const lines = [''];
  for (const word of line.split(' ')) {
    const current = lines.at(-1) as string;
    if (current && current.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = current ? `${current} ${word}` : word;
  }
  return lines;
}

/** A documentation comment. The text can neither end it nor give the compiler orders. */
export function commentLines(text: string | undefined, indent = ''): string[] {
  if (!text?.trim()) return [];
  const lines = text
    .trim()
    .replaceAll('*/', '*\\/')
    .replace(/@(?=ts-|jsx|internal\b|__)/g, '@ ')
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .flatMap((line) => wrapped(line.trimEnd(), WIDTH - indent.length - 3));
  const single = `${indent}/** ${lines[0]} */`;
  if (lines.length === 1 && single.length <= WIDTH) return [single];
  return [`${indent}/**`, ...lines.map((line) => `${indent} * ${line}`.trimEnd()), `${indent} */`];
}
