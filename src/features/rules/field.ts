// Applying the rules of `@Check` to the parts of a field's type.

import { type FieldFacts } from '../../core/declare/facts.js';
import { type Entry } from '../../core/declare/registry.js';
import { type RulesExtension } from '../../core/resolve/extensions.js';
import { rankIn } from '../../core/resolve/profile-facts.js';
import { type FieldContext } from '../../core/resolve/records.js';
import { type ProfileChain } from '../../core/resolve/settings.js';
import { type Kind } from '../../types/kind.js';
import {
  baseOf,
  described,
  type Form,
  formOf,
  type Keyword,
  nodeOf,
  type Rule,
  type Subject,
} from '../../types/type-node.js';
import { awaitAsyncChecks } from '../plugins/async-checks.js';
import { rulesRunner } from './functions.js';
import { subjectOf } from './keywords.js';
import { breaksRule, checkedKind } from './kind.js';
import { withKeywords } from './schema.js';
import { foreignKeywords, type RuleSchema } from './standard.js';

const NUMBERS: readonly Form[] = ['number', 'integer', 'bigint', 'decimal'];

/** Applies the rules of `@Check` for one subject. The schema leaves out those that are not true of what travels. */
function withRules(kind: Kind, subject: Subject, { facts, applied }: FieldContext, reading: boolean): Kind {
  const { rules, trim, letterCase } = facts;
  const own = rules?.filter((rule) => subjectOf(rule) === subject);
  if (!own?.length) return kind;
  applied.add(subject);
  const isCleaned = (keyword: Keyword): boolean =>
    reading &&
    (keyword === 'pattern' ? !!(trim || letterCase) : ['maxLength', 'format'].includes(keyword) && !!trim);
  const travels = kind.wire === (subject === 'list' ? 'array' : subject);
  const checked = checkedKind(kind, own, (keyword) => travels && !isCleaned(keyword));
  return reading ? checked : Object.assign(checked, { guard: kind.guard });
}

function isList(kind: Kind): boolean {
  const node = baseOf(nodeOf(kind));
  return node.form === 'json-string'
    ? isList(node.inner.kind)
    : ['list', 'set', 'delimited'].includes(node.form);
}

/** The checks on one declaration all hold. A subclass or a profile replaces keywords, and adds functions and schemas. */
function rulesIn(entries: readonly Entry<FieldFacts>[], chain: ProfileChain): Rule[] {
  const replaces = (later: Entry<FieldFacts>, entry: Entry<FieldFacts>): boolean =>
    !later.beside?.includes(entry) || rankIn(later, chain) !== rankIn(entry, chain);
  const rules = entries.flatMap((entry, index) => {
    const replacing = entries.slice(index + 1).filter((later) => replaces(later, entry));
    const replaced = replacing.flatMap(({ facts }) => facts.rules ?? []).map(({ keyword }) => keyword);
    const holds = ({ keyword, bound, source }: Rule): boolean =>
      !!source || !(replaced.includes(keyword) || (keyword === 'uniqueItems' && bound === false));
    return entry.facts.rules?.filter(holds) ?? [];
  });
  // A copy of a class may bring a rule that is inherited too.
  return [...new Set(rules)];
}

/** `kind` carries a scalar of this form. */
function onScalar(kind: Kind, form: Form, context: FieldContext, reading: boolean): Kind {
  if (form === 'string' || form === 'date') return withRules(kind, form, context, reading);
  return NUMBERS.includes(form) ? withRules(kind, 'number', context, reading) : kind;
}

/** Adds to the input schema what other libraries' schemas say of a value that travels as it is. */
function withForeignKeywords(kind: Kind, { facts }: FieldContext): Kind {
  const schemas = facts.rules?.filter(({ keyword }) => keyword === 'schema') ?? [];
  const isAsSent = !facts.convert && !facts.trim && !facts.letterCase && !facts.asString && !kind.nullable;
  const form = formOf(kind);
  if (!schemas.length || !isAsSent || !['string', 'number', 'integer'].includes(form)) return kind;
  const schema: Kind['schema'] = (context) => {
    const more = schemas.map(({ source }) =>
      foreignKeywords(source as RuleSchema, form === 'string' ? form : 'number'),
    );
    const own = kind.schema({ ...context, target: 'draft-07' });
    return withKeywords(own, more, context.target === 'openapi-3.0');
  };
  return described({ ...kind, schema }, { ...nodeOf(kind) });
}

function onField(kind: Kind, context: FieldContext, reading: boolean): Kind {
  if (isList(kind)) return withRules(kind, 'list', context, reading);
  return reading ? withForeignKeywords(kind, context) : kind;
}

export const rulesExtension: RulesExtension = {
  holding: rulesIn,
  onScalar,
  onField,
  unmetNeed({ facts, applied }) {
    const stray = facts.rules?.find((rule) => !rule.source && !applied.has(subjectOf(rule) as Subject));
    return stray && `@Check's ${stray.keyword} needs a ${subjectOf(stray)}`;
  },
  runner: rulesRunner,
  awaitChecks: awaitAsyncChecks,
  isBrokenBy: breaksRule,
};
