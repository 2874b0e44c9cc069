// What the module adds to the serializer's plugins, and changes in them.
import type { Check, FieldFacts, Plugin } from '../../index.js';
import { isThenable } from '../../internal.js';

/** The plugins whose functions Nest's own pipe runs too. It tells a client nothing of what they throw. */
const PEERS = ['class-transformer', 'class-validator'];

/** What such functions have thrown. */
export const privateErrors: WeakSet<object> = new WeakSet();

function throwPrivately(thrown: unknown): never {
  const error = typeof thrown === 'object' && thrown ? thrown : new Error(String(thrown));
  privateErrors.add(error);
  throw error;
}

function guarded<A, B, Result>(step: (first: A, second: B) => Result): (first: A, second: B) => Result {
  return (first, second) => {
    try {
      return step(first, second);
    } catch (error) {
      return throwPrivately(error);
    }
  };
}

function guardedCheck(check: Check): Check {
  return guarded((instance, info) => {
    const faults = check(instance, info);
    return isThenable(faults) ? faults.catch(throwPrivately) : faults;
  });
}

function guardedFacts(facts: FieldFacts): FieldFacts {
  return facts.transform ? { ...facts, transform: guarded(facts.transform) } : facts;
}

/** Notes what a `@Transform` or a rule throws, so that its text can go to the log and not to the client. */
export function withPrivateErrors(plugin: Plugin): Plugin {
  if (!PEERS.includes(plugin?.name) || typeof plugin !== 'object') return plugin;
  return {
    ...plugin,
    declare(type, view, ...others) {
      const declaration = plugin.declare?.(type, view, ...others);
      if (!declaration || !view.reading) return declaration;
      const fields = [...declaration.fields].map(([name, facts]) => [name, guardedFacts(facts)] as const);
      return { ...declaration, fields: new Map(fields) };
    },
    check(...given) {
      const check = plugin.check?.(...given);
      return check && Object.assign(guardedCheck(check), check);
    },
  };
}

/** Keeps the call's `groups` from a plugin. */
export function withOwnGroups(plugin: Plugin): Plugin {
  return {
    ...plugin,
    declare: (type, view, ...others) => plugin.declare?.(type, { ...view, groups: undefined }, ...others),
    check: (type, view, ...others) => plugin.check?.(type, { ...view, groups: undefined }, ...others),
  };
}

/** Nest's generator makes classes with no field, and an application must start with them. */
export const emptyClasses: Plugin = { name: 'nestjs', allowsEmpty: true };
