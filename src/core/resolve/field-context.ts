// What the decorators of a field do to the scalars in its type, wherever they stand.

import { type Kind } from '../../types/kind.js';
import { nodeOf } from '../../types/type-node.js';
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
  const { facts } = context;
  const { form } = nodeOf(given);
  const kind = extensions.textFormats?.onScalar(given, context, reading) ?? given;
  return (facts.rules && extensions.rules?.onScalar(kind, form, context, reading)) || kind;
}
