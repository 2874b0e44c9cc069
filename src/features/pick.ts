// The `pick` option: its keys as a tree, and which of them no type or value has.

import { describe, quote } from '../core/issues/describe.js';
import { DecodeError, DefinitionError } from '../core/issues/errors.js';
import { type Issue } from '../core/issues/issue.js';
import { type Limits, limitMessage, type Picked, Run } from '../core/issues/run.js';
import { pickedAt } from '../core/json/picked.js';
import { type ClassModel, type TypeNode } from '../core/model/model.js';
import { extensions } from '../core/resolve/extensions.js';
import { Resolver } from '../core/resolve/resolver.js';
import { type WriteOptions } from '../core/run/options.js';
import { type Kind } from '../types/kind.js';
import { baseOf, nodeOf } from '../types/type-node.js';
import { asUnion } from '../types/union/kind.js';

/** The types that each level of a pick has been compared with. */
type Seen = Map<Picked, Set<Kind>>;
type Tree = Map<string, Tree> & Picked;

function refuse(code: Issue['code'], message: string): never {
  throw new DecodeError([{ path: [], code, message }], 'pick');
}

function treeOf(keys: readonly string[], limits: Limits): Picked {
  const root: Tree = new Map();
  const whole = new Set<Tree>();
  for (const key of keys) {
    if (typeof key !== 'string') refuse('type', `expected a key, got ${describe(key)}`);
    const steps = key.split('.');
    if (steps.length > limits.maxDepth) refuse('limit', limitMessage('maxDepth', limits));
    let level = root;
    for (const step of steps) level = level.get(step) ?? (level.set(step, new Map()).get(step) as Tree);
    whole.add(level);
  }
  for (const level of whole) {
    level.further = new Map(level);
    level.clear();
  }
  return root;
}

/** Where keys are data, any may be picked. */
function acceptAll(picked: Picked | Picked[]): void {
  for (const inner of picked.values()) {
    inner.found = true;
    acceptAll(inner);
  }
}

function surveyKey(picked: Picked, path: readonly string[], type: TypeNode | undefined, seen: Seen): void {
  const inner = pickedAt(picked, path, true);
  if (inner?.size && type) survey(inner, type, seen);
  else if (inner?.size) inner.asked = true;
}

function surveyClass(picked: Picked, model: ClassModel, seen: Seen): void {
  picked.asked = true;
  for (const field of model.fields) {
    if (field.place === 'key') surveyKey(picked, field.key.path, field.type, seen);
    if (field.place === 'embedded') surveyClass(picked, field.embedded, seen);
    if (field.place === 'union') survey(picked, field.type, seen);
  }
  // A hidden key must fare as an unknown one does.
  if (model.restField) acceptAll([...picked.values()].filter(({ found }) => !found));
}

/** Notes which of the picked keys a type has, and at which levels it knows all the keys that there are. */
function survey(picked: Picked, type: TypeNode, seen: Seen): void {
  const node = baseOf(type);
  const kinds = seen.get(picked) ?? new Set();
  if (kinds.has(node.kind)) return;
  seen.set(picked, kinds.add(node.kind));
  const within = (inner: TypeNode): void => survey(picked, inner, seen);
  if (node.form === 'class') surveyClass(picked, node.model(), seen);
  else if (node.form === 'recursive') within(node.whole());
  else if (node.form === 'json' || node.form === 'raw') acceptAll(picked);
  else if (node.form === 'record' || node.form === 'map')
    for (const key of picked.keys()) surveyKey(picked, [key], node.inner, seen);
  else if ('inner' in node) within(node.inner);
  else if ('members' in node) {
    const content = node.form === 'union' ? node.content : undefined;
    if (node.form === 'union') surveyKey(picked, [node.tagKey], undefined, seen);
    for (const member of node.members)
      content === undefined ? within(member) : surveyKey(picked, [content], member, seen);
  } else if (!['any', 'value', 'opaque'].includes(node.form)) picked.asked = true;
}

/** The paths of the picked keys that were not found, with `ifAsked` only those where all keys are known. */
function missing(picked: Picked, ifAsked: boolean, path: string[] = []): string[][] {
  return [...picked].flatMap(([key, inner]) => {
    if (!inner.found && (!ifAsked || picked.asked)) return [[...path, key]];
    return missing(inner, ifAsked, [...path, key]);
  });
}

/** With no type, the keys are those of the value or of its first item. A subtype has those of its whole hierarchy. */
function kindToSurvey(given: Kind, value: unknown, resolver: Resolver): Kind {
  const kind = Array.isArray(value) && value.length ? resolver.untyped.kindOf(value[0]) : given;
  const root = asUnion(kind)?.union.root;
  return root ? resolver.root(root) : kind;
}

const FREE_ITEMS = 50_000;
const MOST_REPEATS = 10;

/** A pick may go round a cycle, as `posts.author.posts` does, and each round multiplies what is written. */
function cycleMeter(run: Run): (container: unknown) => void {
  /** The containers that were written since the first round began. */
  let seen: Set<unknown> | undefined;
  let allowance = FREE_ITEMS;
  return (container) => {
    if (!seen && !run.isInside(container)) return;
    seen ??= new Set();
    const items = Array.isArray(container) ? container.length + 1 : 1;
    allowance += seen.has(container) ? -items : MOST_REPEATS * items;
    seen.add(container);
    if (allowance < 0)
      refuse('limit', 'these keys go round a cycle, and write the same objects too often; pick fewer levels');
  };
}

/**
 * Narrows a run to the picked keys. If the types do not have them all, the values still may, as undeclared properties:
 * the result is then the tree to ask once they are written.
 */
export function startPick(
  { pick: keys = [], type }: WriteOptions,
  given: Kind,
  value: unknown,
  run: Run,
  resolver: Resolver,
): Picked | undefined {
  const kind = type === undefined ? kindToSurvey(given, value, resolver) : given;
  run.meter = cycleMeter(run);
  run.pick = extensions.jit?.recallPick(kind, keys);
  if (run.pick) return undefined;
  if (!Array.isArray(keys)) throw new DefinitionError(`the option pick is an array, not ${describe(keys)}`);
  const tree = treeOf(keys, run.limits);
  run.pick = tree;
  survey(tree, nodeOf(kind), new Map());
  if (missing(tree, false).length) return tree;
  extensions.jit?.keepPick(kind, keys, tree);
  return undefined;
}

/** Throws for each picked key that is unknown or hidden. The two get the same words, so neither gives itself away. */
export function refuseUnknownPicks(tree: Picked, limits: Limits): void {
  const paths = missing(tree, true).slice(0, limits.maxIssues);
  const issues = paths.map(
    (path): Issue => ({ path, code: 'unknown_key', message: `unknown key ${quote(path.at(-1) as string)}` }),
  );
  if (issues.length) throw new DecodeError(issues, 'pick');
}
