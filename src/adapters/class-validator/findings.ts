// What the rules have found in one instance, some of which may answer later.
import type { DefinitionError } from '../../index.js';
import { asyncRuleError } from '../../internal.js';
import type { Breach, Place } from './breach.js';

/** Keeps a promise that nobody may come to await from ending the process. */
export function quiet<T>(promise: PromiseLike<T>): Promise<T> {
  const native = Promise.resolve(promise);
  native.catch(() => {});
  return native;
}

export type Where = { readonly targetName: string; readonly property: string };

export function asyncMistake({ targetName, property }: Where): DefinitionError {
  return asyncRuleError(`${targetName}.${property}`);
}

export class Findings {
  /** By place, and there by the rule's name. */
  private readonly found = new Map<Place, Map<string, Breach>>();
  private readonly pending: Promise<unknown>[] = [];

  add(breach: Breach): void {
    this.reserve(breach.place).set(breach.constraint, breach);
  }

  hasAt(place: Place): boolean {
    return !!this.found.get(place)?.size;
  }

  /** Gives a place its turn, so that the order of the faults does not depend on which answer comes first. */
  reserve(place: Place): Map<string, Breach> {
    const breaches = this.found.get(place) ?? new Map();
    this.found.set(place, breaches);
    return breaches;
  }

  waitFor(work: Promise<unknown>): void {
    this.pending.push(quiet(work));
  }

  /** Every breach, once every promised answer is in. */
  all(): Breach[] | Promise<Breach[]> {
    if (this.pending.length) return Promise.all(this.pending.splice(0)).then(() => this.all());
    return [...this.found.values()].flatMap((breaches) => [...breaches.values()]);
  }
}
