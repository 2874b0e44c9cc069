// The names that generated code may use without declaring them, and the imports of one file.
import { posix } from 'node:path';
import { braces, linesOf, quote } from './layout.js';

const SOURCES: Readonly<Record<string, string>> = {
  tagwire: `AsString Check DateFormat Embedded Field goLayout Infer JsonName JsonValue Nullable OmitEmpty OmitZero
    Optional RawJson ReadOnly Required Rest Serializable Serializer t TypeOf WriteOnly`,
  'tagwire/temporal': 'temporal',
  'temporal-polyfill': 'Temporal',
  luxon: 'DateTime Duration',
  './support/checked.js': 'checked keeping',
  './support/integers.js': 'bigInteger int8 int16 int32 int64 uint uint8 uint16 uint32 uint64',
  './support/quoted.js': 'quotedNumber quotedString',
  './support/ref.js': 'Ref',
  './support/time.js': 'zeroTime',
};

/** Where each name comes from. A relative path starts at the top of the output. */
export const IMPORTED: ReadonlyMap<string, string> = new Map(
  Object.entries(SOURCES).flatMap(([source, names]) => names.split(/\s+/).map((name) => [name, source])),
);

/** The globals that generated code and the compiler's helpers use, which no class may hide. */
export const GLOBALS =
  `Array BigInt Boolean Date Function Infinity Map NaN Number Object Promise Record Reflect
  String Symbol TypeError Uint8Array WeakMap`.split(/\s+/);

const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

export class Imports {
  /** For each source, whether each name is used as a value. */
  private readonly used = new Map<string, Map<string, boolean>>();

  /** `folder` is where the importing file lies. */
  constructor(private readonly folder: string) {}

  get sources(): Iterable<string> {
    return this.used.keys();
  }

  add(source: string, name: string, isValue: boolean): string {
    const names = this.used.get(source) ?? new Map<string, boolean>();
    this.used.set(source, names.set(name, isValue || !!names.get(name)));
    return name;
  }

  /** Imports what a piece of code uses, and gives it back. */
  value(code: string): string {
    return this.scan(code, true);
  }

  type(code: string): string {
    return this.scan(code, false);
  }

  private scan(code: string, isValue: boolean): string {
    for (const [word] of code.matchAll(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\.?[\w$]+/g)) {
      const source = IMPORTED.get(word);
      if (source) this.add(source, word, isValue && !/^(Infer|JsonValue|TypeOf)$/.test(word));
    }
    return code;
  }

  lines(): string[] {
    const isLocal = (path: string): number => Number(path.startsWith('.'));
    return [...this.used]
      .map(([source, names]) => ({ path: isLocal(source) ? this.pathTo(source) : source, names }))
      .sort((a, b) => isLocal(a.path) - isLocal(b.path) || byText(a.path, b.path))
      .flatMap(({ path, names }) => {
        const hasValues = [...names.values()].includes(true);
        const list = [...names.keys()]
          .sort((a, b) => byText(a.toLowerCase(), b.toLowerCase()))
          .map((name) => (hasValues && !names.get(name) ? `type ${name}` : name));
        return linesOf([hasValues ? 'import ' : 'import type ', braces(list), ` from ${quote(path)};`]);
      });
  }

  private pathTo(source: string): string {
    const path = posix.relative(`/${this.folder}`, `/${source}`);
    return path.startsWith('../') ? path : `./${path}`;
  }
}
