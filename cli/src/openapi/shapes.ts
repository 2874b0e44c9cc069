// What some schemas allow together: `$ref` and `allOf` are flattened, and each union is multiplied out.
import { InputError } from '../input.js';
import { breachOf, type Rules, spellingOf } from '../support/rules.js';
import { type Document, type Node, placeOf } from './document.js';
import {
  constraintsOf,
  isKeyList,
  OF_ARRAYS,
  OF_OBJECTS,
  OWN_CODE,
  rulesOf,
  SORTS,
  type Sort,
} from './keywords.js';

export interface Union {
  readonly holder: Node;
  readonly keyword: 'oneOf' | 'anyOf';
  readonly branches: readonly Node[];
}

/** One sort of value, which keeps all of `parts`. */
export interface Variant {
  readonly sort: Sort | 'enum' | 'any';
  readonly parts: readonly Node[];
  /** The branch that it takes of each union. */
  readonly taken: readonly (readonly [Union, Node])[];
  /** An enum's members, but for `null`. */
  readonly values: readonly unknown[];
}

export interface Shape {
  readonly parts: readonly Node[];
  readonly variants: readonly Variant[];
  readonly allowsNull: boolean;
  /** A union that has too many members to be multiplied out, and is ignored. */
  readonly tooWide?: Union;
}

type Choice = Pick<Variant, 'parts' | 'taken'>;

const MAX_VARIANTS = 2000;

export function sortOf(value: unknown): Sort {
  if (Array.isArray(value)) return 'array';
  return Number.isInteger(value) ? 'integer' : (typeof value as Sort);
}

export const isWithin = (sort: string, sorts: readonly string[]): boolean =>
  sorts.includes(sort) || (sort === 'integer' && sorts.includes('number'));

/** The sorts of value that a variant may hold. */
export const sortsOf = ({ sort, values }: Variant): Sort[] =>
  sort === 'enum' ? values.map(sortOf) : sort === 'any' ? SORTS : [sort];

export const hasOneOf = (variants: readonly Variant[]): boolean =>
  variants.some(({ taken }) => taken.some(([{ keyword }]) => keyword === 'oneOf'));

/** The names under `type`, if it is there. */
export function typesOf(node: Node): string[] | undefined {
  if (node.data.type === undefined) return undefined;
  // YAML reads a bare `null` as a value.
  const types = [node.data.type].flat().map((type) => (type === null ? 'null' : type)) as string[];
  const stranger = types.find((type) => type !== 'null' && !SORTS.includes(type as Sort));
  if (stranger === undefined) return types;
  throw new InputError(
    placeOf(node, 'type'),
    `${JSON.stringify(stranger)} is no type; use ${SORTS.join(', ')} or null`,
  );
}

/** The lists of values that `enum` and `const` allow. */
export function membersOf(node: Node): unknown[][] {
  const { data } = node;
  if (data.enum !== undefined && !Array.isArray(data.enum))
    throw new InputError(placeOf(node, 'enum'), 'expected an array of values under "enum"');
  return [...(data.enum ? [data.enum as unknown[]] : []), ...('const' in data ? [[data.const]] : [])];
}

export class Shapes {
  private readonly known = new Map<string, Shape>();
  private readonly nulls = new Map<Node, boolean | undefined>();

  constructor(private readonly document: Document) {}

  private directParts(node: Node): Node[] {
    const target = this.document.target(node);
    return [
      ...(target ? [target] : []),
      ...this.document.schemas(node, 'allOf', 'array').map(([, part]) => part),
    ];
  }

  /** Some schemas, each followed by those that it takes in through `$ref` and `allOf`. */
  flattened(nodes: readonly Node[]): Node[] {
    const parts = new Set<Node>();
    const left = nodes.toReversed();
    for (let node = left.pop(); node; node = left.pop()) {
      if (!parts.has(node)) left.push(...this.directParts(node).reverse());
      parts.add(node);
    }
    return [...parts];
  }

  private allUnionsOf(holder: Node): Union[] {
    return (['oneOf', 'anyOf'] as const).flatMap((keyword) => {
      const branches = this.document.schemas(holder, keyword, 'array').map(([, branch]) => branch);
      return branches.length ? [{ holder, keyword, branches }] : [];
    });
  }

  /** A union whose branches only require keys is a rule on one class, and no choice between several. */
  private isOfKeys({ branches }: Union): boolean {
    const onlyRequires = (branch: Node): boolean =>
      isKeyList(branch.data.required) &&
      !this.directParts(branch).length &&
      constraintsOf(branch).every((keyword) => keyword === 'required');
    return branches.every(onlyRequires);
  }

  unionsOf(holder: Node): Union[] {
    return this.allUnionsOf(holder).filter((union) => !this.isOfKeys(union));
  }

  keyRulesOf(holder: Node): Rules[] {
    return this.allUnionsOf(holder)
      .filter((union) => this.isOfKeys(union))
      .map(({ keyword, branches }) => ({
        [keyword]: branches.map(({ data }) => ({ required: (data.required as unknown[]).map(String) })),
      }));
  }

  /** Whether a schema takes `null`. It is undefined if no keyword says. */
  private takesNull(node: Node): boolean | undefined {
    if (this.nulls.has(node)) return this.nulls.get(node);
    this.nulls.set(node, undefined);
    const ofUnion = ({ keyword, branches }: Union): boolean | undefined => {
      const answers = branches.map((branch) => this.takesNull(branch));
      if (keyword === 'oneOf' && answers.filter(Boolean).length > 1) return false;
      return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
    };
    const answer =
      this.isNullable(node) ||
      this.agreed([
        typesOf(node)?.includes('null'),
        ...membersOf(node).map((members) => members.includes(null)),
        ...this.directParts(node).map((part) => this.takesNull(part)),
        ...this.unionsOf(node).map(ofUnion),
      ]);
    this.nulls.set(node, answer);
    return answer;
  }

  /** `nullable` means "or null", also where it stands alone in an `allOf`. */
  private isNullable(node: Node): boolean {
    const isBare = (part: Node): boolean => !constraintsOf(part).length && !this.directParts(part).length;
    const siblings = this.document.schemas(node, 'allOf', 'array');
    return (
      node.data.nullable === true || siblings.some(([, part]) => part.data.nullable === true && isBare(part))
    );
  }

  private agreed(answers: readonly (boolean | undefined)[]): boolean | undefined {
    return answers.includes(false) ? false : answers.includes(true) || undefined;
  }

  /** Every way to take one branch of each union. It stops early once there are too many. */
  private choose(choice: Choice, unions: readonly Union[], found: Choice[]): void {
    const [union, ...others] = unions;
    if (found.length > MAX_VARIANTS) return;
    if (!union) {
      found.push(choice);
      return;
    }
    const held = new Set(choice.parts);
    // A subtype that takes in its base has chosen among the base's subtypes already.
    const isMet = (branch: Node): boolean => {
      const parts = this.flattened([branch]);
      return (
        parts.includes(union.holder) &&
        parts.slice(1).every((part) => held.has(part)) &&
        held.has(parts[1] as Node) &&
        parts[1] !== union.holder
      );
    };
    if (union.branches.some(isMet)) {
      this.choose(choice, others, found);
      return;
    }
    for (const branch of union.branches) {
      const added = this.flattened([branch]).filter((part) => !held.has(part));
      const next = { parts: [...choice.parts, ...added], taken: [...choice.taken, [union, branch] as const] };
      this.choose(next, [...others, ...added.flatMap((part) => this.unionsOf(part))], found);
    }
  }

  /** Reading the document has rounded a long integer, so it cannot be compared. */
  private exactMembersOf(part: Node): unknown[][] {
    const lists = membersOf(part);
    if (!lists.flat().some((value) => Number.isInteger(value) && !Number.isSafeInteger(value))) return lists;
    const keyword = 'enum' in part.data ? 'enum' : 'const';
    this.document.note(
      part,
      keyword,
      `${keyword} has an integer beyond 2^53, so it is not checked`,
      OWN_CODE,
    );
    return [];
  }

  private variantsOf(choice: Choice): Variant[] {
    const { parts } = choice;
    const typeLists = parts.map(typesOf).filter((types) => types !== undefined);
    const allowed = SORTS.filter((sort) => typeLists.every((types) => isWithin(sort, types)));

    const [members, ...otherMembers] = parts.flatMap((part) => this.exactMembersOf(part));
    if (members) {
      const others = otherMembers.map((list) => new Set(list.map(spellingOf)));
      const distinct = new Map(
        members.filter((value) => value !== null).map((value) => [spellingOf(value), value]),
      );
      const rules = rulesOf(parts, [...new Set([...distinct.values()].map(sortOf))], this.document);
      const values = [...distinct]
        .filter(
          ([spelling, value]) =>
            allowed.includes(sortOf(value)) &&
            others.every((list) => list.has(spelling)) &&
            !breachOf(rules, value),
        )
        .map(([, value]) => value);
      const holder = parts.find(({ data }) =>
        [...OF_OBJECTS, ...OF_ARRAYS].some((keyword) => keyword in data),
      );
      if (holder && values.some((value) => typeof value === 'object'))
        this.document.note(
          holder,
          'enum',
          'only the enum is checked here, and no keyword on keys or items',
          'Drop the members that break those',
        );
      return values.length ? [{ ...choice, sort: 'enum', values }] : [];
    }

    const has = (keywords: readonly string[]): boolean =>
      parts.some(({ data }) => keywords.some((keyword) => keyword in data));
    // A schema that describes keys or items, and names no type, is taken to mean an object or an array.
    const implied = [
      ...(has(OF_OBJECTS) ? ['object' as const] : []),
      ...(has(OF_ARRAYS) ? ['array' as const] : []),
    ];
    const sorts = typeLists.length ? allowed : implied.length ? implied : ['any' as const];
    return sorts
      .filter((sort) => sort !== 'integer' || !allowed.includes('number'))
      .map((sort) => ({ ...choice, sort, values: [] }));
  }

  of(nodes: readonly Node[]): Shape {
    const key = nodes.map(({ id }) => id).join();
    const known = this.known.get(key);
    if (known) return known;
    const parts = this.flattened(nodes);
    const unions = parts.flatMap((part) => this.unionsOf(part));
    const whole: Choice = { parts, taken: [] };
    const choices: Choice[] = [];
    this.choose(whole, unions, choices);
    const tooWide = choices.length > MAX_VARIANTS ? unions[0] : undefined;
    const variants = (tooWide ? [whole] : choices).flatMap((choice) => this.variantsOf(choice));
    const allowsNull =
      this.agreed(nodes.map((node) => this.takesNull(node))) ?? variants.some(({ sort }) => sort === 'any');
    const shape = { parts, variants, allowsNull, tooWide };
    this.known.set(key, shape);
    return shape;
  }
}
