// Values that write themselves with `toJSON()`, and whose class reads them with `fromJSON()`.

import { FAILED, type Run } from '../core/issues/run.js';
import { type Class, classOf, type Properties } from '../core/json/values.js';
import { type Hides, isContainer, ormOfValue, unwrapRelation } from '../core/orms/hook.js';
import { jsonKind } from './json.js';
import type { Kind } from './kind.js';
import { onBehalfOf } from './outer-call.js';
import { encodeOrDefer } from './pending.js';
import type { Site } from './type.js';
import { defineKind } from './type-node.js';

export interface ValueSite extends Site {
  readonly hides: Hides;
  /** Throws if what a value's `toJSON()` gave may hold another object's hidden fields. */
  checkToJson(value: object, data: unknown): void;
}

type UserCall = { subject: unknown; type?: Class; profile: string; walk(): Kind; hasDelegated?: boolean };

/** The users' methods that are running now. One that calls the serializer on its own subject gets it walked. */
const running: UserCall[] = [];

function callUser(entry: UserCall, run: Run, method: () => unknown): unknown {
  running.push(entry);
  try {
    return entry.type ? run.attemptNow(method) : onBehalfOf(run, method);
  } finally {
    running.pop();
  }
}

/** The relations of an entity, and the items of a container, keep their classes. */
function callToJson(value: object, hides: Hides): unknown {
  if (isContainer(value)) return unwrapRelation(value);
  const toData = ormOfValue(value)?.toData;
  return toData ? toData(value as Properties, hides) : (value as { toJSON(): unknown }).toJSON();
}

/** Writes what `value.toJSON()` gives. `walk` is the kind that writes the value by its properties instead. */
export function encodeByMethod(value: object, site: ValueSite, walk: () => Kind, run: Run): unknown {
  const outer = running.find(({ subject, type }) => subject === value && !type);
  if (outer) {
    outer.hasDelegated = true;
    // The outer call's profile still holds, or it would show what that profile hides.
    const kind = site.profile === 'default' && outer.profile !== 'default' ? outer.walk() : walk();
    return kind.encode(value, run);
  }

  const entry: UserCall = { subject: value, profile: site.profile, walk };
  const data = callUser(entry, run, () => callToJson(value, site.hides));
  if (data !== FAILED && !entry.hasDelegated) site.checkToJson(value, data);
  if (data === value) return walk().encode(value, run);
  if (data === FAILED || !run.open(value, encodeByMethod)) return FAILED;
  const written = encodeOrDefer(site.runtimeKind, data, run);
  run.depth--;
  return written;
}

/** A class with `toJSON()` and no decorated field. `walk` is its kind as an ordinary class. */
export function valueKind(
  type: Class & { fromJSON?(data: unknown): unknown },
  site: ValueSite,
  walk: () => Kind,
): Kind {
  const { name } = type;
  if (!type.fromJSON) {
    const remedy = `${type.prototype[Symbol.toStringTag]}`.startsWith('Temporal.')
      ? 'give the serializer `types: temporal(Temporal)`, from tagwire/temporal'
      : `add one, or list ${name} in the serializer's \`types\``;
    site.unreadable(`${name} has toJSON() but no static fromJSON(data); ${remedy}`);
  }
  return defineKind({
    is: { form: 'value' },
    label: name,
    decode(data, run) {
      if (data instanceof type) return data;
      if (data === null) return run.expected(`a ${name}`, data);
      if (running.some((entry) => entry.type === type && entry.subject === data))
        return walk().decode(data, run);
      const copy = jsonKind.decode(data, run);
      if (copy === FAILED) return FAILED;
      return callUser({ subject: copy, type, profile: site.profile, walk }, run, () => type.fromJSON?.(copy));
    },
    encode(value, run) {
      const actual = typeof value === 'object' && value ? classOf(value) : undefined;
      if (actual === type) return encodeByMethod(value as object, site, walk, run);
      // A package that is loaded twice has two classes of one name. An entity's view holds what its containers hold.
      const isKin = value instanceof type || actual?.name === name || isContainer(type.prototype);
      return isKin ? site.runtimeKind.encode(value, run) : run.expected(`a ${name}`, value);
    },
    schema: () => ({ title: name }),
  });
}
