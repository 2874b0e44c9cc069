// Other texts for the same value, or for one near it: what a sender who is not tagwire might write.
import fc from 'fast-check';
import { hostileName, jsonText } from './text';

/** A scalar's text, an array, or an object's members with their keys as text. */
type Tree = string | { items: Tree[] } | { members: [string, Tree][] };

function treeOf(text: string): Tree {
  const tokens = text.match(/"(?:\\.|[^"\\])*"|[[\]{}]|[^\s,:[\]{}]+/g)!;
  let at = 0;
  function next(): Tree {
    const token = tokens[at++];
    if (token !== '[' && token !== '{') return token;
    const parts: any[] = [];
    while (tokens[at] !== ']' && tokens[at] !== '}')
      parts.push(token === '[' ? next() : [tokens[at++], next()]);
    at++;
    return token === '[' ? { items: parts } : { members: parts };
  }
  return next();
}

const escaped = (quoted: string) =>
  `"${JSON.parse(quoted).replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;
/** With half of a surrogate pair as it is, which `JSON.stringify` would escape. */
const unescaped = (quoted: string) =>
  quoted.replace(/\\(?:u(d[89a-f]..)|.)/g, (match, code) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : match,
  );

const CHANGES = [
  'space',
  'reverse',
  'rotate',
  'escape',
  'unescape',
  'repeat',
  'override',
  'add',
  'near',
  'drop',
  'replace',
] as const;

/** Each change falls on the value numbered `first`, and on those a multiple of `every` away from it. */
export const respellings = fc.array(
  fc.record({
    change: fc.constantFrom(...CHANGES),
    first: fc.oneof(fc.constant(0), fc.nat(12)),
    every: fc.constantFrom(1, 2, 5, 1000, 1000),
    name: hostileName,
    other: jsonText,
  }),
  { maxLength: 4 },
);

type Respelling = typeof respellings extends fc.Arbitrary<(infer One)[]> ? One : never;

function changedMembers(members: [string, string][], { change, first, name, other }: Respelling) {
  const place = first % Math.max(members.length, 1);
  const [key, value] = members[place] ?? ['"a"', '1'];
  if (change === 'reverse') return members.toReversed();
  if (change === 'rotate') return [...members.slice(place), ...members.slice(0, place)];
  if (change === 'escape') return members.toSpliced(place, 1, [escaped(key), value]);
  if (change === 'unescape') return members.map(([one, text]) => [unescaped(one), text]);
  if (change === 'repeat') return [[key, other], ...members];
  if (change === 'override') return [...members, [key, other]];
  if (change === 'add') return members.toSpliced(place, 0, [JSON.stringify(name), other]);
  if (change === 'near') return members.toSpliced(place, 0, [`${key.slice(0, -1)}x"`, other]);
  return change === 'drop' ? members.toSpliced(place, 1) : members;
}

export function respelled(text: string, list: Respelling[]): string {
  let count = 0;
  function print(tree: Tree): string {
    const place = count++;
    const active = list.filter(({ first, every }) => (place - first) % every === 0);
    const has = (wanted: string) => active.find(({ change }) => change === wanted);
    const gap = has('space') ? ' \n\t\r     '.slice(0, 1 + (place % 9)) : '';
    const joined = (parts: string[]) => gap + parts.join(`${gap},${gap}`) + gap;
    if (place > 0 && has('replace')) return has('replace')!.other;
    if (typeof tree === 'string') {
      if (tree[0] !== '"') return gap + tree;
      return gap + (has('escape') ? escaped(tree) : has('unescape') ? unescaped(tree) : tree);
    }
    if ('items' in tree) return `${gap}[${joined(tree.items.map(print))}]`;
    const members = active.reduce<any>(
      changedMembers,
      tree.members.map(([key, value]) => [key, print(value)]),
    );
    return `${gap}{${joined(members.map(([key, value]) => `${key}${gap}:${value}`))}}`;
  }
  return print(treeOf(text));
}
