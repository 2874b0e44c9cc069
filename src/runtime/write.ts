// Writing an object by a plain loop over its plan.
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { classOf, hasProperties, isPlain, type Properties, setOwn } from '../json/values.js';
import type { Kind } from '../kinds/kind.js';
import { encodeOrDefer } from '../kinds/pending.js';
import { transfer } from '../kinds/record.js';
import { type Field, propertyOf } from '../resolve/field.js';
import { hiddenByOwnClass } from '../resolve/own-class.js';
import type { Plan } from '../resolve/plan.js';
import { writeField } from './write-field.js';

/** Whether a value can stand under the plan's class. */
function isObjectFor(plan: Plan, value: unknown): value is Properties {
  return (value as object | undefined)?.constructor === plan.type || hasProperties(value);
}

/** Whether a value gives its undeclared properties too: only an instance of the very class does. */
export function givesOthers(plan: Plan, value: Properties): boolean {
  return !!plan.othersKind && (classOf(value) === plan.type || (!!plan.variant?.open && isPlain(value)));
}

/** Writes the properties that no member stands for. They never take a declared key. */
export function writeOthers(plan: Plan, value: Properties, output: Properties, run: Run): boolean {
  let mark = run.count;
  let ok = true;
  for (const property of Object.keys(value)) {
    if (plan.properties.has(property) || !plan.othersKind) continue;
    const item = run.attempt(() => value[property]);
    const key = plan.layout.keyFor(property);
    if (item === undefined || plan.reserved.has(key)) continue;
    const data = Object.hasOwn(output, key)
      ? run.fail('duplicate_key', 'two properties are written under this key')
      : item === FAILED
        ? item
        : encodeOrDefer(plan.othersKind, item, run);
    if (data === FAILED) {
      ok = false;
      mark = run.nest(mark, key);
      if (run.stopped) break;
    } else if (data !== undefined) setOwn(output, key, data);
  }
  return ok;
}

/** What the `@Rest` field holds, through any embedded objects, unless a value's own class hides it. */
export function restIn(plan: Plan, value: unknown): unknown {
  const field = plan.restOwner;
  if (!field || !isObjectFor(plan, value) || hiddenByOwnClass(plan, value)?.has(field.property))
    return undefined;
  return field.embedded ? restIn(field.embedded, value[field.property]) : value[field.property];
}

/** Writes the keys of `@Rest`, less those that are declared, or with `afterOthers` written already. */
export function writeRest(
  plan: Plan,
  value: Properties,
  output: Properties,
  run: Run,
  afterOthers: boolean,
): boolean {
  const rest = run.attempt(() => restIn(plan, value));
  if (rest === undefined || rest === null) return true;
  if (!isPlain(rest)) {
    if (rest !== FAILED) run.expected('a plain object in the @Rest property', rest);
    return false;
  }
  const kind = plan.restField?.kind.item as Kind;
  const skipped = afterOthers ? new Set([...plan.reserved, ...Object.keys(output)]) : plan.reserved;
  return transfer(rest, output, (item) => encodeOrDefer(kind, item, run), kind.guard, run, skipped);
}

function writeEmbedded(field: Field, embedded: Plan, value: unknown, output: Properties, run: Run): unknown {
  if (isObjectFor(embedded, value)) return writeFields(embedded, value, output, run) ? undefined : FAILED;
  if (value === null && field.nullable && embedded.scope.profile.storage) {
    // An update that left the columns alone would keep the old object.
    for (const { keys } of embedded.leaves) setOwn(output, keys[0] as string, null);
  }
  if (value === undefined || (value === null && (field.nullable || field.nullIsAbsent))) return undefined;
  return run.expected(`an object in the embedded property ${field.property}`, value);
}

function writeFields(plan: Plan, value: Properties, output: Properties, run: Run): boolean {
  const hidden = hiddenByOwnClass(plan, value);
  let othersDue = givesOthers(plan, value);
  let ok = true;
  for (const field of plan.fields) {
    if (othersDue && field.slot.member.accessor) {
      othersDue = false;
      ok = writeOthers(plan, value, output, run) && ok;
    }
    if (field.rest || hidden?.has(field.property)) continue;
    const mark = run.count;
    const key = field.keys[0];
    let data: unknown;
    try {
      data = propertyOf(value, field);
    } catch (cause) {
      data = run.threw(cause);
    }
    if (data !== FAILED) {
      data = field.embedded
        ? writeEmbedded(field, field.embedded, data, output, run)
        : writeField(field, data, value, run);
    }
    if (data === FAILED) {
      ok = false;
      run.nest(mark, key);
      if (run.stopped) return false;
    } else if (data !== undefined) setOwn(output, key as string, data);
  }
  return (!othersDue || writeOthers(plan, value, output, run)) && ok;
}

export function writeObject(plan: Plan, value: unknown, run: Run): Properties | Failed {
  if (!isObjectFor(plan, value)) return run.expected(`an object (${plan.type.name})`, value);
  if (!run.enter(value)) return FAILED;
  const output: Properties = {};
  let ok = writeFields(plan, value, output, run);
  if (plan.restField && !run.stopped) ok = writeRest(plan, value, output, run, true) && ok;
  run.depth--;
  return ok ? output : FAILED;
}
