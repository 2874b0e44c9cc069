// Copying an instance of a class that makes its own, by `construct` or `create`.
import { EncodeError } from '../../core/issues/errors.js';
import { classOf, type Properties } from '../../core/json/values.js';
import { type Factory } from '../../core/model/model.js';
import { type Resolving } from '../../core/resolve/records.js';
import { showsAlike } from '../clone/private-state.js';
import { refuseLoss, refuseUnreadable, SHOW_IT } from '../clone/rules.js';

/** Refuses an instance that has taken a secret and does not show it, unless that is among the `replaced`. */
export function refuseUnrepeatable(
  value: Properties,
  resolver: Resolving,
  replaced: readonly string[],
): void {
  const { factory } = resolver.classOptions(classOf(value));
  refuseUnreadable(value, resolver, replaced);
  for (const { property, secret, isAccessor, facts } of resolver.properties(classOf(value)).list) {
    const isNeeded =
      secret && !isAccessor && !facts.optional && (factory?.parameters?.includes(property) ?? true);
    if (isNeeded && value[property] === undefined && !replaced.includes(property))
      refuseLoss(value, property, SHOW_IT);
  }
}

/** A new instance from whole copies of what its class takes. */
export function copyByFactory(
  value: Properties,
  resolver: Resolving,
  copies: Map<unknown, unknown>,
  copyAll: (parts: unknown[]) => unknown[],
): Properties {
  const type = classOf(value);
  const { make, parameters } = resolver.classOptions(type).factory as Factory;
  const accessors = resolver.properties(type).list.flatMap((each) => (each.isAccessor ? each.property : []));
  const names = parameters ?? [...Object.keys(value), ...accessors];
  const parts = names.map((name) => value[name]);
  refuseUnrepeatable(value, resolver, []);
  copies.set(value, null);
  const given = copyAll(parts);
  if (parts.some((part, at) => part && !given[at])) {
    const message = `a ${type.name} holds itself through what its constructor takes`;
    throw new EncodeError([{ path: [], code: 'cycle', message }], 'a clone');
  }
  const copy = make(Object.fromEntries(names.map((name, at) => [name, given[at]]))) as Properties;
  // The constructor may have frozen a copy of what it was given, which filling the instance must not undo.
  for (const [at, name] of names.entries())
    if (copies.has(parts[at]) && Object.isFrozen(copy[name]) && showsAlike(copy, value, name))
      copies.set(parts[at], copy[name]);
  return copy;
}
