// What must be settled before any file is written: names, files and import cycles.
import { type Declaration, type Module, partsOf, type Type } from '../description.js';
import { numbered } from '../names.js';
import { GLOBALS, IMPORTED } from './imports.js';

export interface Planned {
  readonly name: string;
  /** From the top of the output, with no extension. */
  readonly path: string;
  /** The declarations that reach each other have one number here. */
  readonly cycle: number;
}

export interface Plan {
  of(declaration: Declaration): Planned;
  isTaken(name: string): boolean;
}

/** A name that several modules ask for goes to none of them, so that their order does not matter. */
function namesOf(declarations: readonly Declaration[], taken: Set<string>): Map<Declaration, string> {
  const names = new Map<Declaration, string>();
  function give(declaration: Declaration, name: string): void {
    names.set(declaration, name);
    taken.add(name);
  }
  const reserved = new Set(taken);
  const owners = new Map<string, Module>();
  for (const rank of [...new Set(declarations.map((each) => each.rank))].sort((a, b) => a - b)) {
    const peers = declarations.filter((each) => each.rank === rank);
    const contested = new Set<string>();
    for (const { name, module } of peers) {
      if ((owners.get(name) ?? module) !== module) contested.add(name);
      else owners.set(name, module);
    }
    for (const each of peers) if (!taken.has(each.name) && !contested.has(each.name)) give(each, each.name);
    for (const each of peers.filter((peer) => !names.has(peer))) {
      const prefix = contested.has(each.name) || reserved.has(each.name) ? each.module.prefix : '';
      give(
        each,
        numbered(prefix + each.name, (name) => taken.has(name)),
      );
    }
  }
  return names;
}

function referencesIn(type: Type): Declaration[] {
  return type.kind === 'named' ? [type.declaration] : partsOf(type).flatMap(referencesIn);
}

function referencesOf(declaration: Declaration): Declaration[] {
  if (declaration.kind === 'alias') return referencesIn(declaration.type);
  return declaration.fields.flatMap(({ type }) => referencesIn(type));
}

/** Tarjan's strongly connected components, with a stack of its own, since a chain of types may be long. */
function cyclesOf(declarations: readonly Declaration[]): Map<Declaration, number> {
  const cycles = new Map<Declaration, number>();
  const order = new Map<Declaration, number>();
  const open: Declaration[] = [];
  const trail: { declaration: Declaration; left: Declaration[]; lowest: number }[] = [];

  function enter(declaration: Declaration): void {
    trail.push({ declaration, left: referencesOf(declaration), lowest: order.size });
    order.set(declaration, order.size);
    open.push(declaration);
  }

  for (const start of declarations) {
    if (!order.has(start)) enter(start);
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const next = step.left.pop();
      if (next && !order.has(next)) enter(next);
      else if (next)
        step.lowest = Math.min(step.lowest, cycles.has(next) ? Infinity : (order.get(next) ?? 0));
      else {
        trail.pop();
        const parent = trail.at(-1);
        if (parent) parent.lowest = Math.min(parent.lowest, step.lowest);
        if (step.lowest !== order.get(step.declaration)) continue;
        const cycle = cycles.size;
        for (const member of open.splice(open.lastIndexOf(step.declaration))) cycles.set(member, cycle);
      }
    }
  }
  return cycles;
}

/** An expression of the user's may need the global whose name its alias asks for, as one for Go's `url.URL` does. */
function globalsHiddenBy(declaration: Declaration): string[] {
  const { name } = declaration;
  const code = declaration.kind === 'alias' && declaration.type.kind === 'leaf' ? declaration.type.value : '';
  return code.split(/[^\w$]+/).includes(name) ? [name] : [];
}

export function planOf(declarations: readonly Declaration[]): Plan {
  const taken = new Set([...IMPORTED.keys(), ...GLOBALS, ...declarations.flatMap(globalsHiddenBy)]);
  const names = namesOf(declarations, taken);
  const cycles = cyclesOf(declarations);

  // Some file systems ignore letter case, and Windows keeps the names of its devices.
  const paths = new Set<string>();
  const isPathTaken = (path: string): boolean =>
    paths.has(path.toLowerCase()) || /\/(index|con|prn|aux|nul|com\d|lpt\d)$/i.test(path);
  const planned = new Map<Declaration, Planned>();
  for (const [declaration, name] of names) {
    const path = numbered(`${declaration.module.folder}/${[...name].slice(0, 80).join('')}`, isPathTaken);
    paths.add(path.toLowerCase());
    planned.set(declaration, { name, path, cycle: cycles.get(declaration) as number });
  }
  return { of: (declaration) => planned.get(declaration) as Planned, isTaken: (name) => taken.has(name) };
}
