// What the decorators of a field do to the scalars in its type, wherever they stand.

import { type Kind } from '../../types/kind.js';
import { cleanedKind, fromText } from '../../types/text.js';
import { formOf, nodeOf } from '../../types/type-node.js';
import { type FieldFacts } from '../declare/facts.js';
import { extensions } from './extensions.js';
import { type FieldContext } from './records.js';
import { noDependencies } from './verify.js';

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
  return (facts.rules && extensions.rules?.onScalar(kind, form, context, reading)) || kind;
}
