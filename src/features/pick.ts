// The `pick` option: its keys as a tree, and which of them no type or value has.

import { describe, quote } from '../core/issues/describe.js';
import { DecodeError, DefinitionError } from '../core/issues/errors.js';
import { type Issue } from '../core/issues/issue.js';
import { LEVEL, type Limits, limitMessage, type Picked, Run } from '../core/issues/run.js';
import { pickedAt } from '../core/json/picked.js';
import { isSame } from '../core/json/values.js';
import { type ClassModel, type TypeNode } from '../core/model/model.js';
import { Resolver } from '../core/resolve/resolver.js';
import { type WriteOptions } from '../core/run/options.js';
import { type Kind } from '../types/kind.js';
import { baseOf, nodeOf } from '../types/type-node.js';
import { asUnion } from '../types/union/kind.js';

type Log = NonNullable<Run['pickLog']>;
/** A log, with the types that each level of a pick has been compared with. */
type Survey = Log & { readonly seen: Map<Picked, Set<Kind>> };
type Tree = Map<string, Tree>;

/** A list of picked keys, with what the last type that it was used on said of them. */
interface Selection {
  readonly keys: readonly string[];
  readonly tree: Picked;
  kind?: Kind;
  /** Unset if the type has every key. */
  log?: Log;
}

/** Clients send these lists, so only a few short ones are kept. */
const MOST_KEPT = 16;
const LONGEST_KEPT = 2000;
let recent: Selection[] = [];

function treeOf(keys: readonly string[], limits: Limits): Picked {
  const root: Tree = new Map();
  const whole = new Set<Tree>();
  for (const key of keys) {
    if (typeof key !== 'string')
      throw new DecodeError(
        [{ path: [], code: 'type', message: `expected a key, got ${describe(key)}` }],
        'pick',
      );
    const steps = key.split('.');
    if (steps.length > limits.maxDepth)
      throw new DecodeError([{ path: [], code: 'limit', message: limitMessage('maxDepth', limits) }], 'pick');
    let level = root;
    for (const step of steps) level = level.get(step) ?? (level.set(step, new Map()).get(step) as Tree);
    whole.add(level);
  }
  pruneBelow(root, whole);
  return root;
}

/** Empties the levels that are picked whole. What lay below one may still name a key with a dot, so it moves up. */
function pruneBelow(level: Tree, whole: ReadonlySet<Tree>): void {
  for (const [key, inner] of level) {
    if (whole.has(inner)) {
      for (const [step, below] of inner) level.set(`${key}.${step}`, below);
      inner.clear();
    } else pruneBelow(inner, whole);
  }
}

function selectionOf(keys: readonly string[], limits: Limits): Selection {
  for (const selection of recent) if (isSame(selection.keys, keys)) return selection;
  if (!Array.isArray(keys)) throw new DefinitionError(`the option pick is an array, not ${describe(keys)}`);
  const selection = { keys: [...keys], tree: treeOf(keys, limits) };
  if (keys.join().length <= LONGEST_KEPT) recent = [selection, ...recent.slice(0, MOST_KEPT - 1)];
  return selection;
}

/** Where keys are data, any may be picked. */
function acceptAll(picked: Picked, log: Log): void {
  for (const inner of picked.values()) {
    log.found.add(inner);
    acceptAll(inner, log);
  }
}

function surveyKey(picked: Picked, path: readonly string[], type: TypeNode | undefined, log: Survey): void {
  const inner = pickedAt(picked, path, log, true);
  if (inner?.size && type) survey(inner, type, log);
  else if (inner?.size) log.asked.add(inner);
}

function surveyClass(picked: Picked, model: ClassModel, log: Survey): void {
  log.asked.add(picked);
  for (const field of model.fields) {
    if (field.place === 'key') surveyKey(picked, field.key.path, field.type, log);
    if (field.place === 'embedded') surveyClass(picked, field.embedded, log);
    if (field.place === 'union') survey(picked, field.type, log);
  }
  // A hidden key must fare as an unknown one does.
  if (model.restField)
    for (const inner of picked.values()) if (!log.found.has(inner)) acceptAll(new Map([['', inner]]), log);
}

/** Notes which of the picked keys a type has, and at which levels it knows all the keys that there are. */
function survey(picked: Picked, type: TypeNode, log: Survey): void {
  const node = baseOf(type);
  const seen = log.seen.get(picked) ?? new Set();
  if (seen.has(node.kind)) return;
  log.seen.set(picked, seen.add(node.kind));
  const within = (inner: TypeNode): void => survey(picked, inner, log);
  if (node.form === 'class') surveyClass(picked, node.model(), log);
  else if (node.form === 'recursive') within(node.whole());
  else if (node.form === 'json' || node.form === 'raw') acceptAll(picked, log);
  else if (node.form === 'record' || node.form === 'map')
    for (const key of picked.keys()) surveyKey(picked, [key], node.inner, log);
  else if ('inner' in node) within(node.inner);
  else if ('members' in node) {
    const content = node.form === 'union' ? node.content : undefined;
    if (node.form === 'union') surveyKey(picked, [node.tagKey], undefined, log);
    for (const member of node.members)
      content === undefined ? within(member) : surveyKey(picked, [content], member, log);
  } else if (!['any', 'value', 'opaque'].includes(node.form)) log.asked.add(picked);
}

/** The paths of the picked keys that were not found, with `asked` only those where all keys are known. */
function missing(picked: Picked, { found, asked }: Partial<Log>, path: string[] = []): string[][] {
  return [...picked].flatMap(([key, inner]) => {
    // A key that was moved up is covered by the one that was picked whole.
    if (key.includes('.')) return [];
    if (!found?.has(inner) && (!asked || asked.has(picked))) return [[...path, key]];
    return missing(inner, { found, asked }, [...path, key]);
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
class CycleMeter {
  /** The containers that were written since the first round began. */
  private seen: Set<unknown> | undefined = undefined;
  private allowance = FREE_ITEMS;

  count(container: unknown, { levels, depth }: Run): void {
    for (let level = 0; !this.seen && level < depth; level++)
      if (levels?.[level * LEVEL] === container) this.seen = new Set();
    if (!this.seen) return;
    const items = Array.isArray(container) ? container.length + 1 : 1;
    this.allowance += this.seen.has(container) ? -items : MOST_REPEATS * items;
    this.seen.add(container);
    if (this.allowance >= 0) return;
    const message = 'these keys go round a cycle, and write the same objects too often; pick fewer levels';
    throw new DecodeError([{ path: [], code: 'limit', message }], 'pick');
  }
}

/** Narrows a run to the picked keys. */
export function startPick(
  { pick, type }: WriteOptions,
  given: Kind,
  value: unknown,
  run: Run,
  resolver: Resolver,
): void {
  const selection = selectionOf(pick as readonly string[], run.limits);
  const kind = type === undefined ? kindToSurvey(given, value, resolver) : given;
  if (selection.kind !== kind) {
    const log: Log = { found: new Set(), asked: new Set() };
    survey(selection.tree, nodeOf(kind), { ...log, seen: new Map() });
    selection.kind = kind;
    selection.log = missing(selection.tree, { found: log.found }).length ? log : undefined;
  }
  const { tree, log } = selection;
  run.pick = tree;
  run.meter = new CycleMeter();
  // The values may have what the types do not: undeclared properties, or the keys of a class that nobody declared.
  run.pickLog = log && { found: new Set(log.found), asked: new Set(log.asked) };
}

/** Throws for each picked key that is unknown or hidden. The two get the same words, so neither gives itself away. */
export function refuseUnknownPicks(tree: Picked, log: Log, limits: Limits): void {
  const paths = missing(tree, log).slice(0, limits.maxIssues);
  const issues = paths.map(
    (path): Issue => ({ path, code: 'unknown_key', message: `unknown key ${quote(path.at(-1) as string)}` }),
  );
  if (issues.length) throw new DecodeError(issues, 'pick');
}
