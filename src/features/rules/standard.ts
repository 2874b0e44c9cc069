// Another library's schema, as a rule.

import { type Issue } from '../../core/issues/issue.js';
import { type Key, Run } from '../../core/issues/run.js';
import { type Properties } from '../../core/json/values.js';
import { type FieldModel, type TypeNode } from '../../core/model/model.js';
import { type JsonSchema } from '../../types/kind.js';
import { baseOf } from '../../types/type-node.js';
import { FORMATS } from './formats.js';
import { KEYWORDS, patternOf } from './keywords.js';
import { holdsSecret, itemTypeOf, typeOf, valueTypeOf } from './parts.js';

export interface ForeignIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** A Standard Schema, such as one of zod, valibot or ArkType. */
export interface RuleSchema {
  /** What the standard defines. */
  readonly '~standard': {
    readonly vendor: string;
    validate(
      value: unknown,
    ):
      | { readonly issues?: readonly ForeignIssue[] | undefined }
      | PromiseLike<{ readonly issues?: readonly ForeignIssue[] | undefined }>;
  };
}

export const REFUSED = 'the value was refused';

/** Records an issue whose path names properties, at the keys that those have on the wire. */
export function recordForeign(
  given: ForeignIssue,
  issue: Issue,
  field: FieldModel,
  value: unknown,
  run: Run,
): void {
  const keys: Key[] = [];
  let isSecret = run.secret || field.secret;
  let type: TypeNode | undefined = valueTypeOf(field);
  let declared = field.type;
  let held = value;
  for (const step of given.path ?? []) {
    const key = typeof step === 'object' ? step.key : step;
    const node = typeOf(held, type);
    // From here on, the path cannot say which field it means.
    if (!node || node.form === 'set') isSecret ||= holdsSecret(type ?? declared);
    // Libraries give the items of a set no key, or `null`.
    if (node?.form === 'set') break;
    const inner =
      node?.form === 'class' ? node.model().fields.find(({ property }) => property === key) : undefined;
    // The keys of a secret record are secret too.
    if (isSecret && !inner && typeof key !== 'number') break;
    const outer = type && baseOf(type);
    if (outer?.form === 'union' && outer.content !== undefined) keys.unshift(outer.content);
    if (!inner) keys.unshift(typeof key === 'number' ? key : String(key));
    else if (inner.place === 'key') keys.unshift(inner.key);
    isSecret ||= !!inner?.secret;
    declared = inner?.type ?? declared;
    type = inner ? valueTypeOf(inner) : itemTypeOf(node, key);
    held = held instanceof Map ? held.get(key) : (held as Properties | undefined)?.[key as string];
  }
  const mark = run.count;
  issue.message ||= isSecret ? REFUSED : given.message;
  run.record(issue);
  for (const key of keys) run.nestAt(mark, key, undefined);
}

/** The keywords that a schema states of itself, as far as every validator knows them. */
export function foreignKeywords(schema: RuleSchema, type: unknown): JsonSchema {
  const { jsonSchema } = schema['~standard'] as { jsonSchema?: { input(options: object): JsonSchema } };
  let stated: JsonSchema;
  try {
    stated = jsonSchema?.input({ target: 'draft-07' }) ?? {};
  } catch {
    // The standard lets a library throw for what a schema cannot say.
    return {};
  }
  const isKnown = ([keyword, bound]: [string, unknown]): boolean => {
    if (keyword === 'format') return Object.values(FORMATS).some(({ schema }) => schema.format === bound);
    return keyword === 'pattern' ? !!patternOf(bound) : Object.hasOwn(KEYWORDS, keyword);
  };
  const isOfType = stated.type === type || (stated.type === 'integer' && type === 'number');
  return isOfType ? Object.fromEntries(Object.entries(stated).filter(isKnown)) : {};
}
