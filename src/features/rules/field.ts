// Applying the rules of `@Check` to the parts of a field's type.

import { type FieldFacts } from '../../core/declare/facts.js';
import { type Entry } from '../../core/declare/registry.js';
import { type RulesExtension } from '../../core/resolve/extensions.js';
import { rankIn } from '../../core/resolve/profile-facts.js';
import { type FieldContext } from '../../core/resolve/records.js';
import { type ProfileChain } from '../../core/resolve/settings.js';
import { type Kind } from '../../types/kind.js';
import { baseOf, type Form, type Keyword, nodeOf, type Rule, type Subject } from '../../types/type-node.js';
import { breaksRule, checkedKind, KEYWORDS } from './kind.js';

const NUMBERS: readonly Form[] = ['number', 'integer', 'bigint', 'decimal'];

/** Applies the rules of `@Check` for one subject. The schema leaves out those that are not true of what travels. */
function withRules(kind: Kind, subject: Subject, { facts, applied }: FieldContext, reading: boolean): Kind {
  const { rules, trim, letterCase } = facts;
  const own = rules?.filter(({ keyword }) => KEYWORDS[keyword][0] === subject);
  if (!own?.length) return kind;
  applied.add(subject);
  const isCleaned = (keyword: Keyword): boolean =>
    reading && (keyword === 'pattern' ? !!(trim || letterCase) : keyword === 'maxLength' && !!trim);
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

/** The checks on one declaration all hold. Those of a subclass or of a profile replace them, keyword by keyword. */
function rulesIn(entries: readonly Entry<FieldFacts>[], chain: ProfileChain): Rule[] {
  const replaces = (later: Entry<FieldFacts>, entry: Entry<FieldFacts>): boolean =>
    !later.beside?.includes(entry) || rankIn(later, chain) !== rankIn(entry, chain);
  return entries.flatMap((entry, index) => {
    const replacing = entries.slice(index + 1).filter((later) => replaces(later, entry));
    const replaced = replacing.flatMap(({ facts }) => facts.rules ?? []).map(({ keyword }) => keyword);
    return entry.facts.rules?.filter(({ keyword }) => !replaced.includes(keyword)) ?? [];
  });
}

/** `kind` carries a scalar of this form. */
function onScalar(kind: Kind, form: Form, context: FieldContext, reading: boolean): Kind {
  if (form === 'string') return withRules(kind, 'string', context, reading);
  return NUMBERS.includes(form) ? withRules(kind, 'number', context, reading) : kind;
}

export const rulesExtension: RulesExtension = {
  holding: rulesIn,
  onScalar,
  onField: (kind, context, reading) => (isList(kind) ? withRules(kind, 'list', context, reading) : kind),
  unmetNeed({ facts, applied }) {
    const stray = facts.rules?.find(({ keyword }) => !applied.has(KEYWORDS[keyword][0]))?.keyword;
    return stray && `@Check's ${stray} needs a ${KEYWORDS[stray][0]}`;
  },
  isBrokenBy: breaksRule,
};
