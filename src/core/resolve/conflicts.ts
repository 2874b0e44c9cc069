// Every check of one decorator against another, or against the type of its field.

import { type Kind } from '../../types/kind.js';
import { type ClassKind } from '../../types/type.js';
import { formOf } from '../../types/type-node.js';
import { type FieldFacts } from '../declare/facts.js';
import { type Entry } from '../declare/registry.js';
import { DefinitionError } from '../issues/errors.js';
import { type Class } from '../json/values.js';
import { extensions } from './extensions.js';
import { holding, placesField, profileMistakes, rankIn } from './profile-facts.js';
import { type FieldContext, type PlacedProperty, type Resolving } from './records.js';

/** The facts of which a field has one, so that a second decorator would silently replace the first. */
function singleFacts(facts: FieldFacts): unknown[] {
  const { name, aliases, letterCase, date, type, required, convert, embedded } = facts;
  const format = date && JSON.stringify({ ...date, profile: undefined, except: undefined });
  const held = (type as Class | undefined)?.prototype;
  return [name, aliases?.join(), required, letterCase, format, held, convert, facts.enum, embedded?.prefix];
}

/** Two decorators on one declaration that say different things for one profile, as when `profile` is forgotten. */
function rivalOf(entry: Entry<FieldFacts>): Entry<FieldFacts> | undefined {
  return entry.beside?.find(
    (other) =>
      `${other.except}` === `${entry.except}` &&
      other.profiles.some((name) => entry.profiles.includes(name)) &&
      singleFacts(other.facts).some(
        (theirs, index) => theirs !== undefined && (singleFacts(entry.facts)[index] ?? theirs) !== theirs,
      ),
  );
}

const contradiction = (first: Entry<unknown>, second: Entry<unknown>): string =>
  `@${first.decorator} and @${second.decorator} contradict each other; drop one, or give it a profile`;

/** What is wrong among the decorators of a property, whatever its type. */
export function conflictsAmong(
  entries: readonly Entry<FieldFacts>[],
  { configuration, profile: { chain } }: Resolving,
): string[] {
  const mistakes: string[] = [];
  for (const entry of entries) {
    const rival = rivalOf(entry);
    if (rival) mistakes.push(contradiction(entry, rival));
    mistakes.push(...profileMistakes(entry, configuration));
  }
  if (entries.length < 2) return mistakes;

  // A key, embedding and @Rest each say where the field goes.
  let last: Entry<FieldFacts> | undefined;
  for (const entry of holding(entries, chain).filter(({ facts }) => placesField(facts))) {
    if (last && last.decorator !== entry.decorator && rankIn(last, chain) === rankIn(entry, chain))
      mistakes.push(contradiction(last, entry));
    last = entry;
  }
  return mistakes;
}

export function refuseOnEmbedded(facts: FieldFacts): void {
  const { convert, jsonString, date, asString, trim, letterCase, rules } = facts;
  if (convert || jsonString || date || facts.enum || asString || trim || letterCase || rules)
    throw new DefinitionError(
      'an embedded object has no value of its own to convert or format; decorate its fields',
    );
}

/** What a decorator needs of the field's type, if it has found nothing to apply to. */
function unmetNeed({ facts, applied }: FieldContext): string | undefined {
  if (facts.date && !applied.has('date')) return '@DateFormat needs a Date or a DateTime';
  if (facts.enum && !applied.has('enum')) return '@Enum needs a String or a Number';
  if (facts.asString && !applied.has('asString')) return '@AsString needs a number or a boolean';
  if (facts.trim && !applied.has('trim')) return '@Trim needs a string';
  if (facts.letterCase && !applied.has('letterCase')) return '@Lowercase and @Uppercase need a string';
  return undefined;
}

export function refuseUnappliedRules(context: FieldContext, label: string): void {
  const need = context.facts.rules && extensions.rules?.unmetNeed(context);
  if (need) throw new DefinitionError(`${need}, but its type is ${label}; change one of the two`);
}

/** Whether a subclass has put a bare `@Field()` over the type that its parent gave. */
function isRedeclared({ entries }: PlacedProperty): boolean {
  if (entries.length < 2) return false;
  const typed = entries.findLast(({ facts }) => facts.type);
  const isBare = (entry: Entry<FieldFacts>): boolean =>
    entry.decorator === 'Field' &&
    !Object.keys(entry.facts).length &&
    !entry.beside?.includes(typed as never);
  return !!typed && entries.slice(entries.indexOf(typed) + 1).some(isBare);
}

/** Throws if a decorator does not fit `kind`, the field's type, which holds `classes`. */
export function refuseMisfits(
  placed: PlacedProperty,
  context: FieldContext,
  kind: Kind,
  classes: readonly ClassKind[],
  reading: boolean,
): void {
  const { facts } = placed;
  const need = unmetNeed(context);
  if (need)
    throw new DefinitionError(
      `${need}, alone or in a collection, but its type is ${kind.label}; change one of the two`,
    );
  if (facts.rest && (formOf(kind) !== 'record' || facts.convert))
    throw new DefinitionError(
      `@Rest needs a record and no @Convert, but its type is ${kind.label}; use t.record(t.json)`,
    );
  // Rules do not run in writing, where the type may well be unknown.
  if (reading || placed.type) refuseUnappliedRules(context, kind.label);
  const isParents = classes.length && classes.every(({ type }) => type !== placed.designType);
  if (isParents && !placed.isFilled && isRedeclared(placed))
    throw new DefinitionError(
      `@Field() declares it again, but its type would still be the parent's ${kind.label}; name the type, as in @Field(TheClass)`,
    );
}
