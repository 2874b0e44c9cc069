// What a class's rules say of its fields.
import type { ValidatorOptions } from 'class-validator';
import {
  type Class,
  type ClassDeclaration,
  type FieldFacts,
  type KnownFields,
  recordedClass,
  type View,
} from '../../index.js';
import { keywordsOf } from './keywords.js';
import {
  accessorOf,
  asksForValue,
  isComputed,
  isOptional,
  type PropertyRules,
  presenceRules,
  type Rule,
  rulesOf,
} from './rules.js';

/** Rules for text that is often declared as what it stands for, as in `@IsDateString() at: Date`. */
const TEXT_RULES = /^(isDateString|isIso8601|isNumberString|isBooleanString|isMongoId|isString)$/;

const SAYS_NOTHING: readonly unknown[] = [undefined, Object, Array, Set, Map, String];

function designTypeOf(type: Class, property: string): unknown {
  return recordedClass(Reflect.getMetadata('design:type', type.prototype, property));
}

/** Whether the compiler's type would turn a text into something that the rules then refuse. */
function staysText(type: Class, { property, rules }: PropertyRules): boolean {
  return (
    !SAYS_NOTHING.includes(designTypeOf(type, property)) &&
    rules.some(({ name, builtIn, metadata }) => builtIn && !metadata.each && TEXT_RULES.test(name))
  );
}

/** The rules whose verdict depends on the value alone. */
function certainRules({ conditions, defined, rules }: PropertyRules): Rule[] {
  if (!conditions.every(asksForValue)) return [];
  return [...defined, ...rules].filter(({ builtIn, metadata }) => builtIn && !metadata.validateIf);
}

function refuses({ validator, metadata: { constraints, propertyName } }: Rule, value: unknown): boolean {
  try {
    const args = { value, constraints, property: propertyName, targetName: '', object: {} };
    return !validator().validate(value, args);
  } catch {
    return false;
  }
}

function isDemanded(active: PropertyRules, options: ValidatorOptions): boolean {
  const skips =
    options.skipMissingProperties || options.skipNullProperties || options.skipUndefinedProperties;
  const rules = active.conditions.length ? [] : certainRules(skips ? { ...active, rules: [] } : active);
  return rules.some((rule) => refuses(rule, undefined) && refuses(rule, null));
}

/** What the rules tell the schema. Output is described only by those that hold in every group. */
function schemaFacts(
  type: Class,
  declared: PropertyRules,
  active: PropertyRules,
  view: View,
  known: KnownFields,
  options: ValidatorOptions,
): FieldFacts {
  const sure = view.reading ? active : { ...active, conditions: declared.conditions };
  const isList = !view.reading && designTypeOf(type, sure.property) === Array;
  // A field of tagwire's says for itself whether it may be missing.
  const demanded = isDemanded(known.isDecorated(sure.property) ? presenceRules(sure) : sure, options);
  return { demanded, keywords: keywordsOf(certainRules(sure), view.reading, isList) };
}

/** Every property with a rule is a field, whether or not the rule holds under the options. */
export function declarationFor(
  type: Class,
  view: View,
  known: KnownFields,
  options: ValidatorOptions,
): ClassDeclaration | undefined {
  const isInput = view.reading && view.medium !== 'storage';
  const whitelists = isInput && !!options.whitelist;
  const all = rulesOf(type);
  if (!all.length && !whitelists) return undefined;
  const holding = rulesOf(type, view.reading ? options : { strictGroups: true });
  const fields = new Map<string, FieldFacts>();
  for (const declared of all) {
    const { property, conditions } = declared;
    // A rule is no request to show what a getter gives.
    const isOutput = !view.reading && view.medium !== 'storage';
    const unasked = isOutput ? accessorOf(type, property) : isComputed(type, property);
    if (unasked && !known.isDecorated(property)) continue;
    const active = holding.find((each) => each.property === property);
    const facts = active ? schemaFacts(type, declared, active, view, known, options) : {};
    const optional = conditions
      .filter(isOptional)
      .some((each) => !isInput || !each.groups?.length || active?.conditions.includes(each));
    if (optional) facts.optional = facts.nullable = true;
    if (isInput && staysText(type, declared)) facts.type = String;
    if (whitelists) facts.omit = !active;
    fields.set(property, facts);
  }
  return {
    fields,
    rulesOnly: true,
    hidesOthers: whitelists,
    rejectsUnknown: whitelists && options.forbidNonWhitelisted,
  };
}
