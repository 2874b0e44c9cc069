// State that no property holds, such as a #private field. It is found by running accessors on a stand-in: an object
// with an instance's prototype and properties, which no constructor has made.
import { accessorOf, ancestry } from '../../core/declare/registry.js';
import { tagOf } from '../../core/issues/describe.js';
import { type Class, classOf, hasToJson, isPlain, type Properties } from '../../core/json/values.js';

const THREW = Symbol();

/** What a getter gives, or `THREW`. With no name, what the object prints: a class of values may show no more. */
function answerOf(owner: object, name?: string): unknown {
  try {
    if (name === undefined) return hasToJson(owner) ? owner.toJSON() : String(owner);
    const answer = (owner as Properties)[name];
    if (answer instanceof Promise) answer.catch(() => {});
    return answer;
  } catch {
    return THREW;
  }
}

function failsOnStandIn(value: object, name?: string): boolean {
  const standIn = Object.create(Object.getPrototypeOf(value), Object.getOwnPropertyDescriptors(value));
  return answerOf(standIn, name) === THREW && answerOf(value, name) !== THREW;
}

const gettersByClass = new WeakMap<Class, string[]>();

/** The getters that need private state, since they fail on a stand-in. A class is asked once. */
export function privateGetters(value: object): readonly string[] {
  const type = classOf(value);
  let getters = gettersByClass.get(type);
  if (!getters) {
    const names = new Set(ancestry(type).flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype)));
    getters = [...names].filter((name) => accessorOf(type, name)?.get && failsOnStandIn(value, name));
    gettersByClass.set(type, getters);
  }
  return getters;
}

/** Whether a copy of an instance's properties would not work as the instance does. */
export const needsPrivateState = (value: object): boolean =>
  privateGetters(value).length > 0 || failsOnStandIn(value);

const settersByClass = new WeakMap<Class, Set<string>>();

/** Whether a setter stores `sample` in the instance's properties, or `undefined` if it refuses that value. */
export function setsProperties(instance: object, property: string, sample: unknown): boolean | undefined {
  const known = settersByClass.get(classOf(instance)) ?? new Set();
  if (known.has(property)) return true;
  // The stand-in inherits none of the instance's objects, which the setter could change.
  const scalars = Object.fromEntries(Object.entries(instance).filter(([, value]) => Object(value) !== value));
  const standIn = Object.create(Object.setPrototypeOf(scalars, Object.getPrototypeOf(instance)));
  try {
    standIn[property] = sample;
  } catch (error) {
    // That is what a #private field throws.
    return error instanceof TypeError ? false : undefined;
  }
  if (Reflect.ownKeys(standIn).length) settersByClass.set(classOf(instance), known.add(property));
  return known.has(property);
}

function contentsOf(value: object): unknown[] {
  const tag = tagOf(value);
  if (tag === 'Date') return [Number(value)];
  if (tag === 'Map' || tag === 'Set') return [...(value as Set<unknown>)];
  const getters = tag === 'Array' || isPlain(value) ? [] : privateGetters(value);
  return [...Object.keys(value).sort(), ...getters].flatMap((name) => [name, answerOf(value, name)]);
}

/** Whether two values hold the same, as far as their properties and getters show. */
function isAlike(first: unknown, second: unknown): boolean {
  const pairs: unknown[][] = [[first, second]];
  const seen = new Set<unknown>();
  // A getter may make a new object each time, without end, so the look stops at some depth.
  for (const [one, other, depth = 0] of pairs as [object, object, number?][]) {
    if (Object.is(one, other) || seen.has(one) || depth > 4) continue;
    if (Object(one) !== one || Object(other) !== other) return false;
    if (Object.getPrototypeOf(one) !== Object.getPrototypeOf(other)) return false;
    seen.add(one);
    const [ones, others] = [contentsOf(one), contentsOf(other)];
    if (ones.length !== others.length) return false;
    for (const [index, item] of ones.entries()) pairs.push([item, others[index], depth + 1]);
  }
  return true;
}

/** Whether a property or a getter shows the same on two objects. */
export const showsAlike = (one: object, other: object, name: string): boolean =>
  isAlike(answerOf(one, name), answerOf(other, name));
