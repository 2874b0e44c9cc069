// Giving each member its keys, flattening embedded classes, and settling clashes as Go does.
import { DefinitionError } from '../errors/errors.js';
import type { Class } from '../json/values.js';
import { type Naming, rename } from '../kinds/naming.js';
import type { Type, Variant } from '../kinds/type.js';
import { classBehind, inferredType, usefulDesignType } from './field-type.js';
import type { Member, Members } from './members.js';
import type { Scope } from './scope.js';
import { noting } from './verify.js';

/** A member at its place in the root class. */
export interface Slot {
  readonly member: Member;
  /** `Class.property: `, to begin a message with. */
  readonly where: string;
  /** The properties that lead to it from the root. */
  readonly path: readonly string[];
  readonly type: Type | undefined;
  /** The class that the compiler recorded, if it says anything. */
  readonly designType: Class | undefined;
  /** Whether `t.generic` gave the type. */
  readonly filled: boolean;
  /** Its key, then its aliases. An embedded object and `@Rest` have none. */
  keys: readonly string[];
  inner?: Layout;
  /** As in the member, or because of an object that it is embedded in, or of a clash that it has lost. */
  hidden?: string;
  readonly unread?: string;
  readonly unwritten?: string;
  /** Whether no message may quote its value. What is write-only in JSON is as secret in a row. */
  readonly secret?: boolean;
}

/** The slots of the root class, or of one that is embedded in it. */
export interface Layout {
  readonly type: Class;
  readonly members: Members;
  readonly slots: readonly Slot[];
  /** The key of a property that has no `@JsonName`. */
  keyFor(property: string): string;
}

/** The layout of a class that is not embedded in another. */
export interface RootLayout extends Layout {
  /** Every key that input may hold without being unknown. */
  readonly keys: ReadonlySet<string>;
  /** Every key that `@Rest` and undeclared properties may not take: those, and the hidden ones. */
  readonly reserved: ReadonlySet<string>;
  readonly mistakes: readonly string[];
}

interface Parent extends Pick<Slot, 'path' | 'hidden' | 'unread' | 'unwritten' | 'secret'> {
  readonly classes: readonly Class[];
  readonly prefix: string;
  readonly naming?: Naming;
}

function embed({ type, member: { facts } }: Slot, parent: Parent, scope: Scope, mistakes: string[]): Layout {
  const [inner, variant] = classBehind(type);
  if (parent.classes.includes(inner)) {
    throw new DefinitionError(`${inner.name} embeds itself; nest it with @Field in place of @Embedded`);
  }
  if (
    facts.convert ||
    facts.jsonString ||
    facts.date ||
    facts.enum ||
    facts.asString ||
    facts.trim ||
    facts.letterCase
  ) {
    throw new DefinitionError(
      'an embedded object has no value of its own to convert or format; decorate its fields',
    );
  }
  return layOut(inner, variant, parent, scope, mistakes);
}

function layOut(
  type: Class,
  variant: Variant | undefined,
  parent: Parent,
  scope: Scope,
  mistakes: string[],
): Layout {
  const members = scope.members(type);
  const naming = members.options.naming ?? parent.naming;
  const classes = [...parent.classes, type];
  const filledTypes = new Map(Object.entries(variant?.types ?? {}));
  mistakes.push(...members.mistakes);

  const slots = members.list.map((member): Slot => {
    const { property, facts } = member;
    const where = `${type.name}.${property}: `;
    const filled = filledTypes.get(property);
    filledTypes.delete(property);
    const designType = usefulDesignType(type, property);
    const slot: Slot = {
      member,
      where,
      path: parent.path.concat(property),
      type: filled ?? facts.type ?? designType ?? inferredType(type, member, scope),
      designType,
      filled: !!filled,
      keys: [],
      inner: undefined,
      hidden: parent.hidden ?? member.hidden,
      unread: parent.unread ?? member.unread,
      unwritten: parent.unwritten ?? member.unwritten,
      secret:
        parent.secret ||
        !!member.unwritten ||
        (!!scope.profile.storage && member.entries.some((entry) => entry.facts.writeOnly)),
    };
    if (facts.embedded) {
      const inside = { ...slot, classes, naming, prefix: parent.prefix + facts.embedded.prefix };
      // A hidden object is laid out only to learn which keys are hidden.
      const noted = slot.hidden ? [] : mistakes;
      slot.inner = noting(noted, where, () => embed(slot, inside, scope, noted));
      if (!slot.inner) slot.hidden ??= 'a mistake';
    } else if (!facts.rest) {
      const rule =
        members.options.namingIsCopied && facts.naming !== undefined
          ? (facts.naming ?? parent.naming)
          : naming;
      const name = facts.name ?? noting(mistakes, where, () => rename(property, rule));
      slot.keys = [name ?? property].concat(facts.aliases ?? []).map((key) => parent.prefix + key);
    }
    return slot;
  });
  for (const property of filledTypes.keys()) {
    mistakes.push(
      `${type.name}.${property}: t.generic names no field of the class; declare it with @Field()`,
    );
  }
  return { type, members, slots, keyFor: (property) => parent.prefix + rename(property, naming) };
}

/** Every slot, with those of embedded objects in place. */
export function allSlots({ slots }: Layout): readonly Slot[] {
  if (!slots.some(({ inner }) => inner)) return slots;
  return slots.flatMap((slot) => (slot.inner ? [slot, ...allSlots(slot.inner)] : [slot]));
}

function settleClashes(root: Layout, mistakes: string[]): void {
  const shown = allSlots(root).filter((slot) => !slot.hidden && !slot.inner);
  const nameOf = (slot: Slot): string => [root.type.name, ...slot.path].join('.');
  // Lower is stronger: the shallowest field wins, and at equal depth one that is named.
  const rankOf = (slot: Slot): number => slot.path.length * 2 - Number(slot.member.facts.name !== undefined);
  // @Rest fields compete for the key `undefined`.
  const rivals = new Map<string | undefined, Slot[]>();
  for (const slot of shown) rivals.set(slot.keys[0], [...(rivals.get(slot.keys[0]) ?? []), slot]);

  const owners = new Map<string | undefined, Slot>();
  for (const [key, slots] of rivals) {
    const best = Math.min(...slots.map(rankOf));
    const winners = slots.filter((slot) => rankOf(slot) === best);
    const winner = winners[0] as Slot;
    owners.set(key, winner);
    for (const slot of slots) if (slot !== winner) slot.hidden = `${nameOf(winner)} has its key`;
    if (winners.length < 2) continue;
    const names = winners.map(nameOf).join(' and ');
    mistakes.push(
      key === undefined
        ? `${names} each have @Rest; keep one`
        : `${names} tie for the key ${JSON.stringify(key)}; rename or omit one, or embed it with a prefix`,
    );
  }
  for (const slot of shown) {
    for (const alias of slot.hidden ? [] : slot.keys.slice(1)) {
      const owner = owners.get(alias) ?? slot;
      if (owner !== slot)
        mistakes.push(
          `${nameOf(slot)}: the alias ${JSON.stringify(alias)} is a key of ${nameOf(owner)}; drop it`,
        );
      owners.set(alias, owner);
    }
  }
}

export function layoutOf(type: Class, variant: Variant | undefined, scope: Scope): RootLayout {
  const mistakes: string[] = [];
  const parent = { path: [], classes: [], prefix: '', naming: scope.profile.naming };
  const layout = layOut(type, variant, parent, scope, mistakes);
  const keys = new Set<string>();
  const reserved = new Set<string>();
  let clashes = false;
  for (const slot of allSlots(layout)) {
    clashes ||= !!slot.member.facts.rest;
    if (slot.member.hidden && slot.keys.length) reserved.add(slot.member.property);
    for (const key of slot.keys) {
      clashes ||= keys.has(key);
      reserved.add(key);
      if (!slot.hidden) keys.add(key);
    }
  }
  if (clashes) settleClashes(layout, mistakes);

  const tag = variant?.tag;
  if (tag) keys.add(tag.key);
  if (tag && !tag.fallback) reserved.add(tag.key);
  return Object.assign(layout, { keys, reserved, mistakes });
}
