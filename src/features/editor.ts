// Reading the state of a form. It has the class's own shape, and holds values or the text of inputs.

import { type FieldFacts } from '../core/declare/facts.js';
import { FAILED, type Run } from '../core/issues/run.js';
import { hasProperties, type Properties } from '../core/json/values.js';
import { type Editor, type Resolving } from '../core/resolve/records.js';
import { TypeSite } from '../core/resolve/site.js';
import { anyKind } from '../types/json.js';
import { type Kind } from '../types/kind.js';
import { type Type } from '../types/type.js';
import { deriveKind, formOf, isCustom } from '../types/type-node.js';
import { type UnionKind } from '../types/union/kind.js';
import { type UnionMember } from '../types/union/tags.js';
import { queryKind } from './query/kind.js';

const keptKind: Kind = /* @__PURE__ */ deriveKind(anyKind, { decode: (value) => value });

/** What a field is and must keep to, without how it travels. */
function factsOf(facts: FieldFacts, name: string): FieldFacts {
  const { aliases, paths, embedded, rest, asString, jsonString, convert, transform, ...own } = facts;
  if (own.readOnly) return { name, omit: own.omit, optional: true, type: { kindAt: () => keptKind } };
  // Rules are about the value before `@Convert`, and a form holds the one after it.
  const rules = convert?.encode && convert.decode ? undefined : own.rules;
  return { ...own, name, rules, restInJson: rest, optional: own.optional || rest };
}

/** An empty input gives `NaN` as a number, and an invalid date as a date. */
const isBlank = (held: unknown): boolean => Number.isNaN(held instanceof Date ? +held : held);

/** Checks a value whose type reads only its wire form. A string that does not come back is an input's text. */
function readValue(kind: Kind, held: unknown, text: Kind, run: Run): unknown {
  const mark = run.count;
  const data = kind.encode(held, run);
  const value = data === FAILED ? FAILED : kind.decode(data, run);
  if (typeof held === 'string' ? value === held : data !== FAILED) return value;
  run.rewind(mark);
  return text.decode(held, run);
}

/**
 * The member of a union that a value is of, by its class or by the property that holds its tag. Only `wire`, the same
 * union under its wire keys, knows which property that is.
 */
function memberKind(kind: Kind, wire: Kind, held: Properties): Kind {
  const { union, memberOf } = wire as UnionKind;
  const index = union?.members.indexOf(memberOf(held) as UnionMember);
  const member = (kind as UnionKind).union?.members[index];
  return member ? memberKind(member.kind, (union.members[index] as UnionMember).kind, held) : kind;
}

function kindOf(kind: Kind, type: Type, resolver: Resolving): Kind {
  if (kind === keptKind) return kind;
  const text = queryKind(kind);
  const form = formOf(kind);
  const wire = form === 'union' && new TypeSite(resolver.with({ editor: undefined })).build(type);
  const hasOwnValues = isCustom(kind) || form === 'delimited';

  function decode(held: unknown, run: Run): unknown {
    if (isBlank(held)) return undefined;
    if (hasOwnValues && held !== '') return readValue(kind, held, text, run);
    if (held instanceof Map) return kind.decode(Object.fromEntries(held), run);
    if ((form === 'list' || form === 'set') && (Array.isArray(held) || held instanceof Set)) {
      // Blank items go afterwards, so that an issue has the index of its input.
      const items = kind.decode([...held], run);
      if (items instanceof Set) items.delete(undefined);
      return Array.isArray(items) ? items.filter((item) => item !== undefined) : items;
    }
    return (wire && hasProperties(held) ? memberKind(kind, wire, held) : text).decode(held, run);
  }
  return deriveKind(kind, { decode });
}

export const editor: Editor = { factsOf, kindOf };
