// A deep copy of an instance, which goes by what its properties hold and not by a profile.
import { accessorOf } from '../../core/declare/registry.js';
import { tagOf } from '../../core/issues/describe.js';
import { EncodeError } from '../../core/issues/errors.js';
import { type Class, classOf, compacted, isPlain, type Properties } from '../../core/json/values.js';
import { readTags } from '../../types/union/tags.js';
import { privateGetters, showsAlike } from './private-state.js';
import { copyOfBuiltIn, isShared, type Recipe, refuseLosses, refuseUnreadable } from './rules.js';

/** Whether the constructor has frozen what it was given, which a second copy would undo. */
const isFrozenCopy = (copy: Properties, value: Properties, key: string): boolean =>
  Object(copy[key]) === copy[key] && Object.isFrozen(copy[key]) && showsAlike(copy, value, key);

/** Whether a key is one under which a library such as MobX keeps its own records of an object. */
const isBookkeeping = (value: object, key: PropertyKey): boolean =>
  typeof key === 'symbol' && !Object.getOwnPropertyDescriptor(value, key)?.enumerable;

/** It fills objects from a list and not by recursion, since references can lead a long way. */
export class Cloner {
  private readonly copies = new Map<object, object | undefined>();
  private tasks: (() => void)[] = [];
  /** Setters run last, on whole values, since they may copy what they are given. */
  private setters: (() => void)[] = [];
  /** What must wait for an instance whose constructor has not run yet. */
  private readonly waiting = new Map<object, (() => void)[]>();
  private readonly made: [copy: Properties, value: Properties][] = [];

  constructor(
    private readonly recipeFor: (type: Class) => Recipe | undefined,
    /** Set in a shallow copy: the one object that is copied, and the properties that need not survive. */
    private readonly only?: { readonly value: object; readonly replaced: readonly string[] },
  ) {}

  clone(value: unknown): unknown {
    const [copy] = this.copyAll([value]);
    for (const pair of this.made.splice(0)) refuseLosses(...pair, this.only?.replaced ?? []);
    return copy;
  }

  /** A copy that holds the same objects as the original. The caller will set the `replaced` properties anew. */
  shallow(value: object, replaced: readonly string[] = []): Properties {
    return new Cloner(this.recipeFor, { value, replaced }).clone(value) as Properties;
  }

  /** A whole copy of each value. */
  private copyAll(values: readonly unknown[]): unknown[] {
    const { tasks, setters } = this;
    this.tasks = [];
    this.setters = [];
    const copies = values.map((value) => this.start(value));
    for (const task of this.tasks) task();
    for (const setter of this.setters.reverse()) setter();
    this.tasks = tasks;
    this.setters = setters;
    return copies;
  }

  /** The copy of a value, which may have yet to be filled. */
  private start(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || (this.only && value !== this.only.value)) return value;
    if (this.waiting.has(value)) {
      const message = `a ${classOf(value).name} holds itself through what its constructor takes`;
      throw new EncodeError([{ path: [], code: 'cycle', message }], 'a clone');
    }
    const copy = this.copies.get(value) ?? this.make(value as Properties);
    this.copies.set(value, copy);
    return copy;
  }

  /** Hands `use` the copies of `values` as soon as each of them exists. */
  private later(values: readonly unknown[], use: (...copies: unknown[]) => void): void {
    const blocker = values.map((value) => this.waiting.get(value as object)).find(Boolean);
    if (blocker) blocker.push(() => this.later(values, use));
    else use(...values.map((value) => this.start(value)));
  }

  private make(value: Properties): object {
    const tag = tagOf(value);
    const recipe = isPlain(value) ? undefined : this.recipeFor(classOf(value));
    if (!recipe && (tag === 'Map' || tag === 'Set')) {
      const bare = tag === 'Map' ? new Map() : new Set();
      // MobX's collections have the tag, but are not built on the platform's.
      const isNative = value instanceof bare.constructor;
      const copy = Object.setPrototypeOf(bare, Object.getPrototypeOf(isNative ? value : bare));
      const add = (key: unknown, item: unknown): unknown =>
        tag === 'Map' ? copy.set(key, item) : copy.add(item);
      this.tasks.push(() =>
        (value as unknown as Map<unknown, unknown>).forEach((item, key) => void this.later([key, item], add)),
      );
      if (isNative) this.tasks.push(() => this.fill(copy, value, undefined));
      return copy;
    }
    const isForeign = !recipe && !isPlain(value) && tag !== 'Array';
    const whole = isForeign && (copyOfBuiltIn(value) ?? (isShared(value) && value));
    if (whole) return whole;

    const empty = tag === 'Array' ? [] : isPlain(value) ? compacted({ ...value }) : {};
    if (recipe) refuseUnreadable(value, recipe, this.only?.replaced ?? []);
    const copy = recipe?.make
      ? this.create(value, recipe.takes(value), recipe.make)
      : Object.setPrototypeOf(empty, Object.getPrototypeOf(value));
    const tags = readTags.get(value);
    if (tags) readTags.set(copy, tags);
    if (recipe) this.made.push([copy, value]);
    this.tasks.push(() => this.fill(copy, value, recipe));
    return copy;
  }

  private create(
    value: Properties,
    names: readonly string[],
    make: (fields: Properties) => object,
  ): Properties {
    this.waiting.set(value, []);
    const given = this.copyAll(names.map((name) => value[name]));
    const copy = make(Object.fromEntries(names.map((name, index) => [name, given[index]])));
    this.tasks.push(...(this.waiting.get(value) ?? []));
    this.waiting.delete(value);
    return copy as Properties;
  }

  private fill(copy: Properties, value: Properties, recipe: Recipe | undefined): void {
    const taken = recipe?.takes(value) ?? [];
    // The constructor has given the copy initial values that the original may have lost since.
    if (recipe)
      for (const key of Object.keys(copy)) if (!Object.hasOwn(value, key)) Reflect.deleteProperty(copy, key);
    const keys = Reflect.ownKeys(value);
    // The accessors of an observed plain object or array belong to its library, so its copy gets their values.
    const isObserved =
      (isPlain(value) || Array.isArray(value)) && keys.some((key) => isBookkeeping(value, key));
    for (const key of keys) {
      let descriptor = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
      const isMade = !!recipe && Object.hasOwn(copy, key);
      if ((isMade || isObserved) && isBookkeeping(value, key)) continue;
      if (isObserved) descriptor = { value: value[key as string], enumerable: descriptor.enumerable };
      if (isMade && descriptor.enumerable && descriptor.get && descriptor.set)
        this.setLater(copy, value, key as string);
      // A function that the constructor made is bound to its own instance.
      if (isMade && (typeof descriptor.value === 'function' || !('value' in descriptor))) continue;
      if (!('value' in descriptor)) Reflect.defineProperty(copy, key, descriptor);
      else if (!(taken.includes(key as string) && isFrozenCopy(copy, value, key as string))) {
        const { enumerable } = descriptor;
        const open = Object.hasOwn(copy, key) ? {} : { writable: true, configurable: true, enumerable };
        this.later([descriptor.value], (item) => Reflect.defineProperty(copy, key, { ...open, value: item }));
      }
    }
    for (const property of recipe ? new Set([...recipe.accessors, ...privateGetters(value)]) : []) {
      // What is still different lies in a #private field, which only the setter reaches.
      const accessor = accessorOf(classOf(value), property);
      if (accessor?.set && accessor.get) this.setLater(copy, value, property);
    }
  }

  private setLater(copy: Properties, value: Properties, property: string): void {
    if (this.only?.replaced.includes(property)) return;
    this.later([value[property]], (item) =>
      this.setters.push(() => Object.is(copy[property], item) || Reflect.set(copy, property, item)),
    );
  }
}
