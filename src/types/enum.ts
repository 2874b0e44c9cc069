import { describe, listOf } from '../core/issues/describe.js';
import { DefinitionError } from '../core/issues/errors.js';
import { checkedOptions } from '../core/issues/options.js';
import type { Run } from '../core/issues/run.js';
import { getData } from '../core/json/values.js';
import type { Kind, WireType } from './kind.js';
import { type Naming, rename } from './naming.js';
import { defineKind } from './type-node.js';

type Member = string | number;

/** A TypeScript enum, a `const` object or an array of values. */
export type EnumValues = Readonly<Record<string, Member>> | readonly Member[];

/** The type of an enum's members. */
export type EnumMember<E extends EnumValues> = E extends readonly (infer Item)[]
  ? Item
  : E[Exclude<keyof E, number>];

/** How an enum travels. */
export interface EnumOptions<E extends EnumValues = EnumValues> {
  /** How member names are spelled: a letter case, a naming rule, or a wire name for each member that needs one. */
  names?:
    | 'lower'
    | 'upper'
    | Naming
    | { readonly [Name in E extends readonly (infer Item)[] ? Item & Member : keyof E]?: string };
  /** What travels. The default is the name of a numeric member and the value of a string member. */
  as?: 'name' | 'value';
  /** Read in any letter case. */
  ignoreCase?: boolean;
  /** The member that stands for anything unknown, in both directions. A storage profile needs its own. */
  fallback?: EnumMember<E>;
}

export const ENUM_OPTIONS: readonly (keyof EnumOptions)[] = ['names', 'as', 'ignoreCase', 'fallback'];

function membersOf(values: EnumValues): [string, Member][] {
  if (Array.isArray(values)) return values.map((value) => [`${value}`, value]);
  const byName = values as Record<string, Member>;
  // A numeric enum also maps each number back to its name.
  return Object.entries(byName).filter(
    ([name, value]) => typeof byName[value] !== 'number' || `${byName[value]}` !== name,
  );
}

function spell(name: string, names: EnumOptions['names']): string {
  if (typeof names === 'object') return (getData(names, name) as string | undefined) ?? name;
  if (names === 'lower') return name.toLowerCase();
  return names === 'upper' ? name.toUpperCase() : rename(name, names);
}

/** A pattern for a text in any letter case. */
const anyCase = (text: Member): string =>
  `${text}`
    .replace(/[$()*+./?[-^{-}]/g, '\\$&')
    .replace(/\p{L}/gu, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);

function check(condition: unknown, mistake: string): void {
  if (!condition) throw new DefinitionError(mistake);
}

export function enumKind(values: EnumValues, options: EnumOptions = {}): Kind {
  const { names, as, ignoreCase, fallback } = checkedOptions(options, ENUM_OPTIONS);
  const members = membersOf(values ?? []);
  check(
    members.length && members.every(([, value]) => typeof value === 'string' || Number.isFinite(value)),
    'an enum needs members that are strings or numbers; if it is undefined, look for an import cycle',
  );
  check(
    !names || as !== 'value',
    "the enum options `names` and `as: 'value'` contradict each other; drop one",
  );
  const stray =
    typeof names === 'object' && Object.keys(names).find((key) => !members.some(([name]) => name === key));
  check(!stray, `\`names\` lists "${stray}", which is no member of the enum`);

  const fold = (wire: unknown): unknown =>
    ignoreCase && typeof wire === 'string' ? wire.toLowerCase() : wire;
  const byWire = new Map<unknown, Member>();
  const byValue = new Map<unknown, Member>();
  const wires: Member[] = [];
  for (const [name, value] of members) {
    const byName = as ? as === 'name' : names || (typeof value === 'number' && !Array.isArray(values));
    const wire = byName ? spell(name, names) : value;
    const rival = byWire.get(fold(wire));
    check((rival ?? value) === value, `two enum members travel as ${describe(wire)}; rename one`);
    if (rival === undefined) wires.push(wire);
    byWire.set(fold(wire), value);
    if (!byValue.has(value)) byValue.set(value, wire);
  }
  check(
    fallback === undefined || byValue.has(fallback),
    `the fallback ${describe(fallback)} is no member of the enum`,
  );
  const wireTypes = [...new Set(wires.map((wire) => typeof wire as WireType))];

  function unknown(value: unknown, known: Member[], substitute: Member | undefined, run: Run): unknown {
    if (substitute !== undefined && known.some((member) => typeof member === typeof value)) return substitute;
    const isNear = substitute === undefined && (typeof value === 'string' || typeof value === 'number');
    return run.expected(`one of ${listOf(known)}`, value, isNear ? 'enum' : 'type', 'enum');
  }

  return defineKind({
    is: { form: 'enum', wires: byValue },
    label: `enum (${listOf(wires)})`,
    wire: wireTypes.includes('string') ? 'string' : 'number',
    alsoReads: wireTypes,
    decode: (data, run) => byWire.get(fold(data)) ?? unknown(data, wires, fallback, run),
    encode: (value, run) =>
      byValue.get(value) ?? unknown(value, [...byValue.keys()] as Member[], byValue.get(fallback), run),
    schema({ input }) {
      const types = wireTypes.map((type) => ({ type }));
      const type = types.length > 1 ? { anyOf: types } : types[0];
      if (input && fallback !== undefined) return { ...type, description: `one of ${listOf(wires)}` };
      const isOpen = input && ignoreCase && !wireTypes.includes('number');
      return {
        ...type,
        ...(isOpen ? { pattern: `^(${wires.map(anyCase).join('|')})$` } : { enum: [...wires] }),
      };
    },
  });
}
