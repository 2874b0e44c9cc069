// Bringing the output folder up to date, without touching a file that is not ours.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { NOTICE, SERIALIZER } from './emit/files.js';
import { InputError } from './input.js';

export interface Changes {
  readonly written: ReadonlyMap<string, string>;
  readonly removed: readonly string[];
}

const MANIFEST = 'package.json';

const isOurs = (text: string): boolean =>
  text.startsWith(`// ${NOTICE}\n`) || text.startsWith(`{\n  "//": "${NOTICE}",`);

/** Git may have changed the ends of the lines. */
const textAt = (file: string): string => readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

/** The `type` of the package that holds a folder. Outside any package, the files are ES modules. */
function moduleTypeAt(folder: string): unknown {
  const manifest = join(folder, MANIFEST);
  if (!existsSync(manifest)) return dirname(folder) === folder ? 'module' : moduleTypeAt(dirname(folder));
  try {
    return JSON.parse(textAt(manifest).trimStart()).type;
  } catch (error) {
    throw new InputError(manifest, `cannot read its "type": ${(error as Error).message}`);
  }
}

const isFolder = (path: string): boolean | undefined =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory();
const holdsOurs = (path: string): boolean => isFolder(path) === false && isOurs(textAt(path));

/** Tells bundlers that they may drop the files that a program does not use, which may not hold for a user's own. */
function manifestsFor(folder: string, inner: readonly string[]): [string, string][] {
  const manifest = { '//': NOTICE, type: moduleTypeAt(resolve(folder)), sideEffects: false };
  const isShared = (path: string): boolean =>
    existsSync(path) &&
    !holdsOurs(join(path, MANIFEST)) &&
    readdirSync(path).some((name) => !name.startsWith('.') && !holdsOurs(join(path, name)));
  return inner
    .filter((name) => !isShared(join(folder, name)))
    .map((name) => [`${name}/${MANIFEST}`, `${JSON.stringify(manifest, null, 2)}\n`]);
}

/** The files that may be ours: those at the top, and one folder down. */
function candidatesIn(folder: string): string[] {
  const isCandidate = (name: string): boolean => name.endsWith('.ts') || name === MANIFEST;
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return isCandidate(entry.name) ? [entry.name] : [];
    // That is the output of another run.
    if (holdsOurs(join(folder, entry.name, SERIALIZER))) return [];
    return readdirSync(join(folder, entry.name))
      .filter(isCandidate)
      .map((name) => `${entry.name}/${name}`);
  });
}

export function changesFor(folder: string, generated: ReadonlyMap<string, string>): Changes {
  const inner = [...new Set([...generated.keys()].map(dirname))].filter((name) => name !== '.');
  for (const path of [folder, ...inner.map((name) => join(folder, name))])
    if (isFolder(path) === false)
      throw new InputError(path, 'a file stands where a folder is needed; move it, or choose another --out');

  const files = new Map([...generated, ...manifestsFor(folder, inner)]);
  if (!isFolder(folder)) return { written: files, removed: [] };
  const removed = candidatesIn(folder).filter((path) => !files.has(path) && holdsOurs(join(folder, path)));
  // Where letter case is ignored, a file that is removed may be one that seems up to date.
  const leaving = new Set(removed.map((path) => path.toLowerCase()));
  const written = new Map<string, string>();
  for (const [path, text] of files) {
    const file = join(folder, path);
    const held = existsSync(file) ? (isFolder(file) ? '' : textAt(file)) : undefined;
    if (held !== undefined && !isOurs(held))
      throw new InputError(
        file,
        'tagwire did not write this, and will not replace it; move it, or choose another --out',
      );
    if (held !== text || leaving.has(path.toLowerCase())) written.set(path, text);
  }
  return { written, removed };
}

/** Every file is written aside first, so a full disk leaves the folder as it was. */
export function apply(folder: string, { written, removed }: Changes): void {
  const made = mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, '.tagwire-'));
  const moves = [...written].map(([path, text], index) => ({
    text,
    from: join(staging, `${index}`),
    to: join(folder, path),
  }));
  try {
    for (const { from, text } of moves) writeFileSync(from, text);
    for (const inner of new Set(moves.map(({ to }) => dirname(to)))) mkdirSync(inner, { recursive: true });
  } catch (error) {
    rmSync(made ?? staging, { recursive: true });
    throw error;
  }
  for (const path of removed) rmSync(join(folder, path));
  for (const { from, to } of moves) renameSync(from, to);
  for (const inner of new Set([staging, ...removed.map((path) => dirname(join(folder, path)))]))
    if (!readdirSync(inner).length) rmdirSync(inner);
}
