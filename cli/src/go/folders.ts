// The folder of the output that each Go package gets.
import type { Module } from '../description.js';
import { className, numbered } from '../names.js';

export type PackageModule = { -readonly [Key in keyof Module]: Module[Key] };

const isVersion = (part: string): boolean => /^v\d+([a-z]+\d*)?$/.test(part);

/** Names each module by the shortest end of its import path that no other has, and that is more than a version. */
export function nameModules(modules: ReadonlyMap<string, PackageModule>): void {
  const endOf = (path: string, length: number): string =>
    path
      .split('/')
      .slice(-length)
      .join('-')
      .toLowerCase()
      .replace(/[^\p{L}\p{Nd}_-]+/gu, '-');
  const counts = new Map<string, number>();
  for (const path of modules.keys())
    for (const end of new Set(path.split('/').map((_, index) => endOf(path, index + 1))))
      counts.set(end, (counts.get(end) ?? 0) + 1);

  const taken = new Set(['support', 'node_modules']);
  for (const [path, module] of [...modules].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const ends = path.split('/').map((_, index) => endOf(path, index + 1));
    const end =
      ends.find((each) => counts.get(each) === 1 && !isVersion(each) && !taken.has(each)) ??
      (ends.at(-1) as string);
    module.folder = numbered(end.replace(/^-+/, '') || 'main', (each) => taken.has(each));
    module.prefix = className(module.folder);
    taken.add(module.folder);
  }
}
