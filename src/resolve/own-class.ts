import { type Class, classOf } from '../json/values.js';
import type { Plan } from './plan.js';

const known = new WeakMap<Plan, WeakMap<Class, ReadonlySet<string>>>();

function hiddenBy(type: Class, { scope, fields }: Plan): ReadonlySet<string> {
  const { list, hidesOthers } = scope.with({ flags: undefined }).members(type);
  const hides = (property: string): boolean => {
    const member = list.find((each) => each.property === property);
    if (!member || member.origin === 'instance') return hidesOthers;
    return !!(member.hidden || (scope.key.reading ? member.unread : member.unwritten));
  };
  return new Set(fields.map(({ property }) => property).filter(hides));
}

/** For a value of another class than the plan's: which of the plan's properties its own class hides, if any. */
export function hiddenByOwnClass(plan: Plan, value: object): ReadonlySet<string> | undefined {
  const type = classOf(value);
  if (type === Object || type === plan.type) return undefined;
  let byClass = known.get(plan);
  if (!byClass) {
    byClass = new WeakMap();
    known.set(plan, byClass);
  }
  let hidden = byClass.get(type);
  if (!hidden) {
    hidden = hiddenBy(type, plan);
    byClass.set(type, hidden);
  }
  return hidden.size ? hidden : undefined;
}
