// Generated DTOs, as source text, and the values that go into and out of them.
import type { Dice } from './dice.js';
import { HOLDERS, ODD_INPUT, ODD_OUTPUT, SORTS, type Sort, VISIBILITIES } from './properties.js';

export interface Property {
  name: string;
  source: string;
  key: string;
  isOptional: boolean;
  sort?: Sort;
  nested?: { dto: Dto; many: boolean };
}

export interface Dto {
  name: string;
  source: string;
  own: Property[];
  /** Inherited ones too. */
  properties: Property[];
  /** Its own name, and those of all the classes that it is made from. */
  uses: string[];
}

const heldBy = ({ held, sent }: Sort) => held ?? sent.map((value) => `(${JSON.stringify(value)})`);

function makeProperty(dice: Dice, name: string, earlier: Dto[]): Property {
  const key = dice.oneIn(10) ? `${name}_key` : name;
  const visibility =
    key !== name ? `@c.Expose({ name: "${key}" })` : dice.oneIn(4) ? dice.pick(VISIBILITIES) : '';
  // A required property that is never read would have stock Nest refuse every request.
  const isOptional = dice.oneIn(3) || /groups|Exclude/.test(visibility);
  const marks = [
    isOptional
      ? dice.pick(['@v.IsOptional()', '@v.IsOptional()', '@v.ValidateIf((_, it) => it !== undefined)'])
      : '',
    visibility,
  ].join(' ');

  if (earlier.length && dice.oneIn(5)) {
    const dto = dice.pick(earlier);
    const { decorators, many } = dice.pick(HOLDERS);
    const type = dto.name + (many ? '[]' : dice.oneIn(4) ? ' | null' : '');
    const source = `${marks} ${decorators.replace('$', dto.name)} ${name}: ${type};`;
    return { name, key, isOptional, nested: { dto, many }, source };
  }
  const sort = dice.pick(SORTS);
  const initial = dice.oneIn(6) ? ` = ${heldBy(sort)[0]}` : '';
  const type = initial && dice.oneIn(2) ? '' : `: ${sort.type}`;
  return { name, key, isOptional, sort, source: `${marks} ${sort.decorators} ${name}${type}${initial};` };
}

function makeParent(dice: Dice, earlier: Dto[]): { expression: string; properties: Property[] } | undefined {
  if (!earlier.length || dice.oneIn(2)) return undefined;
  const [first, second] = [dice.pick(earlier), dice.pick(earlier)];
  const { name, properties } = first;
  const chosen = dice.some(properties, 2);
  const names = JSON.stringify(chosen.map((property) => property.name));
  return dice.pick([
    { expression: name, properties },
    {
      expression: `PartialType(${name})`,
      properties: properties.map((each) => ({ ...each, isOptional: true })),
    },
    { expression: `PickType(${name}, ${names})`, properties: chosen },
    {
      expression: `OmitType(${name}, ${names})`,
      properties: properties.filter((each) => !chosen.includes(each)),
    },
    {
      expression: `IntersectionType(${name}, ${second.name})`,
      properties: [...properties, ...second.properties],
    },
  ]);
}

/** Each class may extend or hold the ones before it. */
export function makeDtos(dice: Dice, count: number): Dto[] {
  const dtos: Dto[] = [];
  for (let index = 0; index < count; index++) {
    const name = `Dto${index}`;
    const parent = makeParent(dice, dtos);
    const letters = ['a', 'b', 'c', '_d'].slice(0, parent ? dice.below(3) : 1 + dice.below(4));
    const own = letters.map((letter) => makeProperty(dice, `${letter}${index}`, dtos));
    const members = own.map(({ source }) => source);
    if (own.length && dice.oneIn(6))
      members.push(`@c.Expose() get has${index}(): boolean { return this.${own[0].name} != null; }`);
    const mark = dice.oneIn(20) ? '@c.Exclude() ' : '';
    const head = `${mark}class ${name}${parent ? ` extends ${parent.expression}` : ''}`;
    const source = `${head} {\n${members.map((member) => `  ${member.trim()}\n`).join('')}}`;
    const uses = [name, ...dtos.filter((dto) => source.includes(dto.name)).flatMap((dto) => dto.uses)];
    dtos.push({ name, source, own, properties: [...(parent?.properties ?? []), ...own], uses });
  }
  return dtos;
}

/** What a client sends. A careless one spoils about one key of each object. */
export function makeInput(dice: Dice, { properties }: Dto, isCareless: boolean): Record<string, unknown> {
  const input = {};
  for (const { key, isOptional, sort, nested } of properties) {
    const isSpoilt = isCareless && dice.oneIn(properties.length + 1);
    if ((isOptional || isSpoilt) && dice.oneIn(3)) continue;
    if (isSpoilt) input[key] = dice.pick(ODD_INPUT);
    else if (sort) input[key] = dice.pick(sort.sent);
    else if (nested) {
      const one = () => makeInput(dice, nested.dto, isCareless);
      input[key] = nested.many ? Array.from({ length: dice.below(3) }, one) : one();
    }
  }
  return isCareless && dice.oneIn(4) ? { ...input, extra: 1 } : input;
}

/** An expression for an instance that a service might make, or for a plain row with its keys. */
export function makeResult(dice: Dice, dto: Dto, isCareless: boolean, isPlain = false): string {
  const entries: string[] = [];
  for (const { name, isOptional, sort, nested } of dto.properties) {
    const isSpoilt = isCareless && dice.oneIn(dto.properties.length + 1);
    if ((isOptional || isSpoilt) && dice.oneIn(3)) continue;
    if (isSpoilt) entries.push(`${name}: ${dice.pick(ODD_OUTPUT)}`);
    else if (sort) entries.push(`${name}: ${dice.pick(heldBy(sort))}`);
    else if (nested) {
      const one = makeResult(dice, nested.dto, isCareless, isPlain || dice.oneIn(5));
      entries.push(`${name}: ${nested.many ? `[${one}]` : one}`);
    }
  }
  if (isCareless && dice.oneIn(4)) entries.push('extra: 1');
  const row = `{ ${entries.join(', ')} }`;
  return isPlain ? `(${row})` : `Object.assign(new ${dto.name}(), ${row})`;
}
