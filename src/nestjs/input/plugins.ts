// What the module adds to the serializer's plugins, and changes in them.
import type { Check, FieldFacts, Plugin } from '../../index.js';
import { isThenable } from '../../internal.js';

/** The plugins whose functions Nest's own pipe runs too. It tells a client nothing of what they throw. */
const PEERS = ['class-transformer', 'class-validator'];

type Thrower = 'transform' | 'rule';

/** What such functions have thrown. */
export const privateErrors: WeakMap<object, Thrower> = new WeakMap();

function throwPrivately(thrown: unknown, thrower: Thrower): never {
  const error = typeof thrown === 'object' && thrown ? thrown : new Error(String(thrown));
  privateErrors.set(error, thrower);
  throw error;
}

function guardedCheck(check: Check): Check {
  const fail = (error: unknown): never => throwPrivately(error, 'rule');
  return (instance, info) => {
    try {
      const faults = check(instance, info);
      return isThenable(faults) ? faults.catch(fail) : faults;
    } catch (error) {
      return fail(error);
    }
  };
}

function guardedFacts(facts: FieldFacts): FieldFacts {
  const { transform: step } = facts;
  if (!step) return facts;
  const transform: typeof step = (value, info) => {
    try {
      return step(value, info);
    } catch (error) {
      return throwPrivately(error, 'transform');
    }
  };
  return { ...facts, transform };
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
