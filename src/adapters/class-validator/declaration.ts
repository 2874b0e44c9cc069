// What a class's rules say of its fields.
import type { ValidatorOptions } from 'class-validator';
import type { Class, ClassDeclaration, FieldFacts, KnownFields, View } from '../../index.js';
import { accessorOf, designType } from '../../internal.js';
import { keywordsOf } from './keywords.js';
import { ruledType } from './ruled-type.js';
import {
  asksForValue,
  isComputed,
  isOptional,
  type PropertyRules,
  presenceRules,
  type Rule,
  refuses,
  rulesOf,
} from './rules.js';
import { type ClassValidatorOptions, checksOnReading } from './steps.js';

/** The rules whose result depends on the value alone. */
function certainRules({ conditions, defined, rules }: PropertyRules): Rule[] {
  if (!conditions.every(asksForValue)) return [];
  return [...defined, ...rules].filter(({ builtIn, validateIf }) => builtIn && !validateIf);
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
  const isList = !view.reading && designType(type, sure.property) === Array;
  // A field of tagwire's says for itself whether it may be missing.
  const demanded = isDemanded(known.isDecorated(sure.property) ? presenceRules(sure) : sure, options);
  return { demanded, keywords: keywordsOf(certainRules(sure), view.reading, isList) };
}

/** Every property with a rule is a field, whether or not the rule holds under the options. */
export function declarationFor(
  type: Class,
  view: View,
  known: KnownFields,
  options: ClassValidatorOptions,
): ClassDeclaration | undefined {
  const isInput = view.reading && view.medium !== 'storage';
  const whitelists = isInput && !!options.whitelist;
  // The call option `fields: 'decorated'` is a whitelist too, and the one that `TagwireModule` uses.
  const rejectsUnknown =
    isInput && options.forbidNonWhitelisted && (whitelists || view.fields === 'decorated');
  const all = rulesOf(type);
  if (!all.length && !whitelists && !rejectsUnknown && options.nested !== 'declared') return undefined;
  const holding = rulesOf(type, view.reading ? options : { strictGroups: true });
  const fields = new Map<string, FieldFacts>();
  for (const declared of all) {
    const { property, conditions } = declared;
    // A rule is no request to show what a getter gives.
    const isOutput = !view.reading && view.medium !== 'storage';
    const unasked = isOutput ? accessorOf(type, property) : isComputed(type, property);
    if (unasked && !known.isDecorated(property)) continue;
    const active = holding.find((each) => each.property === property);
    const facts: FieldFacts = active ? schemaFacts(type, declared, active, view, known, options) : {};
    const optional = conditions
      .filter(isOptional)
      .some((each) => !isInput || !each.groups?.length || active?.conditions.includes(each));
    if (optional && !known.isRequired(property)) facts.optional = facts.nullable = true;
    const ruled = ruledType(type, declared, view, known);
    if (ruled) facts.type = ruled;
    if (whitelists) facts.omit = !active;
    fields.set(property, facts);
  }
  return {
    fields,
    rulesOnly: true,
    hidesOthers: whitelists,
    rejectsUnknown,
    leavesUnchecked: (property) =>
      !checksOnReading(
        holding.find((each) => each.property === property),
        options,
      ),
  };
}
