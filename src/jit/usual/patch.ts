// The usual patch, which only sets ordinary properties. It goes by the keys that were sent, and takes no snapshot.
// Anything unusual is left to the general path before the user's code has run, and so is the report of a fault.

import { FAILED, type Run } from '../../core/issues/run.js';
import { type Properties } from '../../core/json/values.js';
import { type ClassModel, type FieldModel, type TypeNode } from '../../core/model/model.js';
import { type Resolving } from '../../core/resolve/records.js';
import { checksKeys } from '../../core/run/unknown-keys.js';
import { type Patch } from '../../features/patch/changes.js';
import { defaults, noteDefaults, patchValue } from '../../features/patch/merge.js';
import { isInert } from '../../features/rules/parts.js';
import { type Kind, passes } from '../../types/kind.js';
import { nodeOf } from '../../types/type-node.js';
import { asClass } from '../../types/union/kind.js';
import { canUnroll } from '../common.js';
import { takesShortcuts } from './allowed.js';

/** What to do with a key. */
interface Entry {
  readonly field: FieldModel;
  /** The field that holds the object which has `field`, if that is embedded. */
  readonly outer: (FieldModel & { readonly embedded: ClassModel }) | undefined;
  /** The class of the instance to merge into, if the field holds one. */
  readonly inner: ClassModel | undefined;
}

interface Plan {
  readonly type: unknown;
  /** A key with `null` needs the general path. */
  readonly entries: ReadonlyMap<string, Entry | null>;
  readonly skipsOtherKeys: boolean;
  /** No instance is merged into below these fields, so nothing is ever noted in it. */
  readonly patch: Patch;
}

interface Write {
  readonly plan: Plan;
  readonly field: FieldModel;
  readonly target: Properties;
  readonly data: Properties;
  readonly depth: number;
  /** What was sent, then what to set, and then what was there before. */
  value: unknown;
}

/** A deeper patch may hold a cycle. */
const MOST_LEVELS = 8;
const ABSENT = Symbol();

const plans = new WeakMap<ClassModel | Kind, Plan | null>();

/** Whether a merge gives a new value, and changes none that is there. */
function mergesByCopy(node: TypeNode): boolean {
  if (!node.kind.merge || node.form === 'json') return true;
  return ['record', 'map', 'nullable'].includes(node.form) && 'inner' in node && mergesByCopy(node.inner);
}

function onlyAssigns(model: ClassModel): boolean {
  const { factory, checks, runRules, afterRead, restField, keyTable, leaves } = model;
  const hasRules = checks.length || runRules || afterRead.length;
  const hasOpenKeys = restField || keyTable.hasUnion || leaves.some(({ key }) => key.anyCase);
  const embedded = model.fields.flatMap((field) => field.embedded ?? []);
  return !factory && !hasRules && !hasOpenKeys && canUnroll(model) && embedded.every(onlyAssigns);
}

function entryOf(field: FieldModel, outer: Entry['outer']): Entry | null {
  const { type, key, steps } = field;
  if (key.only === undefined || field.isAccessor || field.unchecked || outer?.isAccessor) return null;
  // If any value is at fault, the general path reads them all again.
  if (mergesByCopy(type)) return isInert(field) ? { field, outer, inner: undefined } : null;
  const hasSteps = steps.prepare || steps.convert || steps.transform;
  return type.form === 'class' && !hasSteps ? { field, outer, inner: type.model() } : null;
}

function planOf(model: ClassModel, instance: Properties, run: Run): Plan | null {
  if (!onlyAssigns(model)) return null;
  noteDefaults(model, instance, run);
  const entries = new Map<string, Entry | null>();
  for (const { key } of model.leaves) for (const [first = ''] of key.paths) entries.set(first, null);
  for (const field of model.fields) {
    if (field.place === 'embedded') noteDefaults(field.embedded, instance, run);
    const outer = field.place === 'embedded' ? field : undefined;
    for (const each of outer?.embedded.fields ?? [field])
      if (each.place === 'key' && each.key.only) entries.set(each.key.only, entryOf(each, outer));
  }
  const { tag, outerTags = [] } = model.variant ?? {};
  for (const each of tag ? [tag, ...outerTags] : outerTags) entries.set(each.key, null);
  const patch = Object.assign([], { resolver: run.resolver as Resolving });
  return { type: model.type, entries, skipsOtherKeys: !checksKeys(model), patch };
}

function remembered(
  key: ClassModel | Kind,
  model: ClassModel | undefined,
  instance: Properties,
  run: Run,
): Plan | null {
  const plan = model ? planOf(model, instance, run) : null;
  plans.set(key, plan);
  return plan;
}

/** Whether a value is an instance of just this class, which no other instance starts with. */
const isOwn = (value: unknown, type: unknown): value is Properties =>
  value?.constructor === type && !defaults.has(value as object);

/** Lists what a patch sends, and says whether all of it is usual. */
function collect(
  plan: Plan,
  instance: Properties,
  data: Properties,
  depth: number,
  writes: Write[],
  run: Run,
): boolean {
  if (data?.constructor !== Object || data.then !== undefined) return false;
  if (depth > MOST_LEVELS || depth > run.limits.maxDepth) return false;
  for (const key in data) {
    const entry = plan.entries.get(key);
    if (entry === undefined && plan.skipsOtherKeys) continue;
    if (!entry || !Object.hasOwn(data, key)) return false;
    const { field, outer, inner } = entry;
    const value = data[key];
    if (value === undefined) continue;
    const target = (outer ? instance[outer.property] : instance) as Properties;
    if (outer && !isOwn(target, outer.embedded.type)) return false;
    if (inner && value !== null) {
      const current = target[field.property];
      if (!isOwn(current, inner.type)) return false;
      const known = plans.get(inner);
      const below = known === undefined ? remembered(inner, inner, current, run) : known;
      if (!below || !collect(below, current, value as Properties, depth + 1, writes, run)) return false;
    } else writes.push({ plan, field, target, data, depth, value });
  }
  return true;
}

function read(writes: readonly Write[], run: Run): boolean {
  for (const write of writes) {
    const { field, value } = write;
    if (passes(field.guard, value)) continue;
    run.depth = write.depth;
    write.value =
      field.isDirect && value !== null && !field.kind.merge
        ? field.kind.decode(value, run)
        : patchValue(field, value, write.target, write.data, write.plan.patch, run);
    run.depth = 0;
    if (write.value === FAILED) return false;
  }
  return true;
}

/** A frozen instance, or one that a library observes, may refuse a value. The others are then taken back. */
function set(writes: readonly Write[]): boolean {
  let done = 0;
  try {
    for (const write of writes) {
      const {
        target,
        field: { property },
      } = write;
      const before = target[property];
      const wasThere = before !== undefined || property in target;
      target[property] = write.value;
      write.value = wasThere ? before : ABSENT;
      done++;
    }
    return true;
  } catch {
    for (const { target, field, value } of writes.slice(0, done).reverse())
      if (value === ABSENT) delete target[field.property];
      else target[field.property] = value;
    return false;
  }
}

/** Applies a patch if it is a usual and a valid one. If not, nothing has changed. */
export function patchQuickly(kind: Kind, root: unknown, data: unknown, run: Run): boolean {
  const instance = root as Properties;
  let plan = plans.get(kind);
  if (plan === undefined) {
    const isClass =
      takesShortcuts(run.resolver as Resolving) && ['class', 'union'].includes(nodeOf(kind).form);
    plan = remembered(kind, isClass ? (asClass(kind)?.plan() as ClassModel) : undefined, instance, run);
  }
  if (plan === null || instance?.constructor !== plan.type) return false;
  const writes: Write[] = [];
  if (!collect(plan, instance, data as Properties, 1, writes, run)) return false;
  if (read(writes, run)) return set(writes);
  run.rewind(0);
  return false;
}
