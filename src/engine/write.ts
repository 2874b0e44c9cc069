// Writing an object by a plain loop over its plan.
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { classOf, getData, hasProperties, isPlain, type Properties, setOwn } from '../json/values.js';
import { encodeOrDefer } from '../kinds/pending.js';
import type { Field } from '../plan/field.js';
import { hiddenByOwnClass, type Plan } from '../plan/plan.js';
import { writeField } from './write-field.js';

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
    const item = value[property];
    const key = plan.layout.keyFor(property);
    if (item === undefined || plan.reserved.has(key)) continue;
    const data = Object.hasOwn(output, key)
      ? run.fail('duplicate_key', 'two properties are written under this key')
      : encodeOrDefer(plan.othersKind, item, run);
    if (data === FAILED) {
      ok = false;
      mark = run.nest(mark, key);
      if (run.stopped) break;
    } else if (data !== undefined) setOwn(output, key, data);
  }
  return ok;
}

/** Writes the keys of `@Rest`, less those that are declared or written already. */
export function writeRest(plan: Plan, value: Properties, output: Properties, run: Run): boolean {
  let holder: unknown = value;
  let owner: Plan | undefined = plan;
  for (const property of plan.restPath ?? []) {
    if (!owner || !hasProperties(holder) || hiddenByOwnClass(owner, holder)?.has(property)) return true;
    holder = holder[property];
    owner = owner.fields.find((field) => field.property === property)?.embedded;
  }
  if (holder === undefined || holder === null) return true;
  const rest = plan.restField?.kind.encode(holder, run) as Properties | Failed;
  if (rest === FAILED) return false;
  for (const key of Object.keys(rest)) {
    if (!plan.reserved.has(key) && !Object.hasOwn(output, key)) setOwn(output, key, rest[key]);
  }
  return true;
}

function writeEmbedded(field: Field, embedded: Plan, value: unknown, output: Properties, run: Run): unknown {
  if (hasProperties(value)) return writeFields(embedded, value, output, run) ? undefined : FAILED;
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
      data = field.inherited ? getData(value, field.property) : value[field.property];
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
  if (!hasProperties(value)) return run.expected(`an object (${plan.type.name})`, value);
  if (!run.enter(value)) return FAILED;
  const output: Properties = {};
  let ok = writeFields(plan, value, output, run);
  if (plan.restField && !run.stopped) ok = writeRest(plan, value, output, run) && ok;
  run.depth--;
  return ok ? output : FAILED;
}
