// What the decorators of a field do to the scalars in its type, wherever they stand.

import { checkedKind, KEYWORDS, type Subject } from '../../types/checked.js';
import type { Kind } from '../../types/kind.js';
import { cleanedKind, fromText } from '../../types/text.js';
import type { Type } from '../../types/type.js';
import { type Form, formOf, type Keyword, nodeOf } from '../../types/type-node.js';
import type { FieldFacts } from '../declare/facts.js';
import type { Class } from '../json/values.js';
import type { Dependencies } from './records.js';
import { noDependencies } from './verify.js';

/** What the sites within one field, or one root type, share. */
export interface FieldContext {
  /** `Class.property: `, for messages. */
  readonly where: string;
  readonly facts: FieldFacts;
  /** The facts and the subjects of rules that have found something to apply to. */
  readonly applied: Set<keyof FieldFacts | Subject>;
  /** Under a storage profile, whether the type was given for JSON, so that its formats do not hold. */
  readonly dropsFormats: boolean;
  /** The arrows and listed classes that are being resolved now. */
  readonly open: { readonly type: Type; readonly listed: boolean; kind?: Kind }[];
  /** Under a storage profile, the field's `@DateFormat` for JSON. */
  readonly jsonDate?: FieldFacts['date'];
  readonly designType?: Class;
  readonly dependencies: Dependencies;
}

export function rootContext(facts: FieldFacts = {}): FieldContext {
  return {
    where: '',
    facts,
    applied: new Set(),
    open: [],
    dropsFormats: false,
    dependencies: noDependencies(),
  };
}

const NUMBERS: readonly Form[] = ['number', 'integer', 'bigint', 'decimal'];

/** Applies the rules of `@Check` for one subject. The schema leaves out those that are not true of what travels. */
export function withRules(
  kind: Kind,
  subject: Subject,
  { facts, applied }: FieldContext,
  reading: boolean,
): Kind {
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

export function withScalarFacts(given: Kind, context: FieldContext, reading: boolean): Kind {
  const { facts, applied } = context;
  const { form } = nodeOf(given);
  let kind = given;
  if (
    facts.asString &&
    (kind.wire === 'number' || kind.wire === 'boolean' || ['bigint', 'decimal'].includes(formOf(kind)))
  ) {
    applied.add('asString');
    if (kind.wire !== 'string') kind = fromText(kind, true);
  }
  if ((facts.trim || facts.letterCase) && kind.wire === 'string' && formOf(kind) !== 'json-string') {
    applied.add('trim').add('letterCase');
    if (reading) kind = cleanedKind(kind, facts.trim, facts.letterCase);
  }
  if (form === 'string') return withRules(kind, 'string', context, reading);
  return NUMBERS.includes(form) ? withRules(kind, 'number', context, reading) : kind;
}
