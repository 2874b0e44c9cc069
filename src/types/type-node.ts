// What a kind is, as data. The engines and the resolver go by this, never by a kind's name.

import { type Sort } from '../core/issues/issue.js';
import { type Kind } from './kind.js';

export type Keyword =
  | 'minimum'
  | 'maximum'
  | 'exclusiveMinimum'
  | 'exclusiveMaximum'
  | 'multipleOf'
  | 'minLength'
  | 'maxLength'
  | 'pattern'
  | 'format'
  | 'minItems'
  | 'maxItems'
  | 'uniqueItems';

/** One keyword of `@Check`, made ready for a type. */
export interface Bound {
  readonly keyword: Keyword;
  readonly bound: number | string | boolean | Date | RegExp;
  readonly type: NodeOf<unknown>;
  readonly holds: (value: unknown) => boolean;
  readonly message: string;
}

/** The forms that hold no other value, and need nothing of a run but to record an issue. */
const SCALAR_FORMS = ['string', 'boolean', 'number', 'integer', 'bigint', 'enum', 'date', 'literal'] as const;

type Description<Model> =
  | { readonly form: Exclude<(typeof SCALAR_FORMS)[number], 'literal' | 'enum'> }
  | { readonly form: 'enum'; readonly wires: ReadonlyMap<unknown, unknown> }
  | { readonly form: 'literal'; readonly value: unknown }
  | { readonly form: 'bytes' | 'decimal' | 'raw' | 'json' | 'any' | 'value' | 'delimited' }
  | {
      readonly form: 'list' | 'set' | 'record' | 'map' | 'nullable' | 'json-string';
      readonly inner: NodeOf<Model>;
    }
  | { readonly form: 'checked'; readonly inner: NodeOf<Model>; readonly bounds: readonly Bound[] }
  | { readonly form: 'tuple' | 'one-of'; readonly members: readonly NodeOf<Model>[] }
  | {
      readonly form: 'union';
      readonly members: readonly NodeOf<Model>[];
      readonly tagKey: string;
      readonly content: string | undefined;
    }
  | { readonly form: 'recursive'; whole(): NodeOf<Model> }
  | { readonly form: 'class'; model(): Model }
  /** A third party's kind, or one that was derived from `base` and may do anything. */
  | { readonly form: 'opaque'; readonly base: NodeOf<Model> | undefined; readonly isCustom?: boolean };

/** A type, with the kind that holds its rules. `Model` describes a class, which this layer knows nothing of. */
export type NodeOf<Model> = Description<Model> & { readonly kind: Kind };

export type Form = NodeOf<unknown>['form'];

/** A copy of a kind takes this along, by which a derived kind knows its base. */
const NODE = Symbol.for('tagwire.node');

/** Says what a kind is. */
export function described<K extends Kind>(kind: K, description: Description<unknown>): K {
  (kind as { [NODE]?: unknown })[NODE] = Object.assign(description, { kind });
  return kind;
}

type Parts<K> = Omit<K, 'name' | 'label' | 'wire'> & Partial<K> & { is: Description<unknown> };

/** A kind that `is` of one form. Unless it says otherwise, the form is its name and its label, and it writes any JSON. */
export function defineKind<K extends Kind = Kind>({ is, ...parts }: NoInfer<Parts<K>>): K {
  return described({ name: is.form, label: is.form, wire: 'any', ...parts } as unknown as K, is);
}

export function nodeOf<Model = unknown>(kind: Kind): NodeOf<Model> {
  const node = (kind as { [NODE]?: NodeOf<Model> })[NODE];
  return node?.kind === kind ? node : { form: 'opaque', base: node, kind };
}

/** What a type is at heart, whatever is derived from it, makes it nullable or checks it. */
export function baseOf<Model>(node: NodeOf<Model>): NodeOf<Model> {
  if (node.form === 'nullable' || node.form === 'checked') return baseOf(node.inner);
  return node.form === 'opaque' && node.base ? baseOf(node.base) : node;
}

export function formOf(kind: Kind): Form {
  return baseOf(nodeOf(kind)).form;
}

/** Whether a kind is a `t.custom`, whose functions get the value as it is. */
export function isCustom(kind: Kind): boolean {
  const node = baseOf(nodeOf(kind));
  return node.form === 'opaque' && !!node.isCustom;
}

/** Whether a type is certain to hold no other value. */
export function isScalar(node: NodeOf<unknown>): boolean {
  if (node.form === 'nullable' || node.form === 'checked') return isScalar(node.inner);
  return (SCALAR_FORMS as readonly string[]).includes(node.form);
}

const OWN_SORTS: readonly Form[] = [
  'string',
  'number',
  'integer',
  'decimal',
  'boolean',
  'date',
  'bytes',
  'enum',
];
const SORTS: Partial<Record<Form, Sort>> = { bigint: 'integer', literal: 'enum' };

/** The word for what a kind expects. One that is not ours goes by what it writes. */
export function sortOfKind(kind: Kind): Sort {
  const form = formOf(kind);
  if (OWN_SORTS.includes(form)) return form as Sort;
  return SORTS[form] ?? (kind.wire === 'any' ? 'value' : kind.wire);
}

/** One keyword, function or schema of a `@Check`, with that decorator's message. */
export interface Rule {
  readonly keyword: Keyword | 'function' | 'schema';
  /** The keyword's value, or else the name of the function or of the schema's library. */
  readonly bound: unknown;
  /** The function or the schema. */
  readonly source?: unknown;
  readonly message?: string;
}

/** What a keyword measures. */
export type Subject = 'number' | 'date' | 'string' | 'list';

/** A kind that is `base` but for `changes`. The base's shortcuts are dropped, since they would bypass the changes. */
export function deriveKind(base: Kind, changes: Partial<Kind>): Kind {
  const kind = {
    ...base,
    guard: undefined,
    quick: undefined,
    print: undefined,
    merge: undefined,
    ...changes,
  };
  return described(kind, { form: 'opaque', base: nodeOf(base) });
}

/** A kind that was copied by spreading and given other steps, without the shortcuts that would bypass those. */
export function withOwnShortcuts(kind: Kind): Kind {
  const base = (kind as { [NODE]?: NodeOf<unknown> })[NODE]?.kind;
  if (!base || (base.decode === kind.decode && base.encode === kind.encode)) return kind;
  const own = (['guard', 'quick', 'print', 'merge'] as const).filter((name) => kind[name] !== base[name]);
  return deriveKind(kind, Object.fromEntries(own.map((name) => [name, kind[name]])));
}
