// Which files `go build` takes on linux/amd64.
import { InputError } from '../input.js';

const SYSTEMS =
  `aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris wasip1
  windows zos`.split(/\s+/);
const PROCESSORS =
  `386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le
  ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm`.split(/\s+/);

const holds = (tag: string): boolean => /^(linux|unix|amd64|amd64\.v1|gc|cgo|go1\.\d+)$/.test(tag);

export function isBuiltByName(name: string): boolean {
  if (!name.endsWith('.go') || name.endsWith('_test.go') || /^[_.]/.test(name)) return false;
  const [last = '', before = ''] = (name.split('.', 1)[0] as string).split('_').slice(1).reverse();
  if (SYSTEMS.includes(before) && PROCESSORS.includes(last)) return holds(before) && holds(last);
  return !(SYSTEMS.includes(last) || PROCESSORS.includes(last)) || holds(last);
}

/** The value of a `//go:build` line, or nothing if it is malformed. */
function evaluate(expression: string): boolean | undefined {
  const tokens: string[] = expression.match(/&&|\|\||[\p{L}\d_.]+|\S/gu) ?? [];
  let isMalformed = false;
  const take = (token: string): boolean => tokens[0] === token && !!tokens.shift();

  function term(): boolean {
    if (take('!')) return !term();
    if (take('(')) {
      const value = either();
      if (!take(')')) isMalformed = true;
      return value;
    }
    const tag = tokens.shift() ?? '';
    if (!/^[\p{L}\d_.]+$/u.test(tag)) isMalformed = true;
    return holds(tag);
  }
  function both(): boolean {
    const values = [term()];
    while (take('&&')) values.push(term());
    return values.every(Boolean);
  }
  function either(): boolean {
    const values = [both()];
    while (take('||')) values.push(both());
    return values.some(Boolean);
  }

  const value = either();
  return isMalformed || tokens.length ? undefined : value;
}

/** In an old `// +build` line, a space means "or" and a comma "and". */
function holdsOldLine(line: string): boolean {
  const isTrue = (tag: string): boolean => (tag.startsWith('!') ? !holds(tag.slice(1)) : holds(tag));
  return line.split(/\s+/).some((option) => option.split(',').every(isTrue));
}

export function isBuiltByHeader(text: string, file: string): boolean {
  const [comments = ''] = /^(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/.exec(text) ?? [];
  const lines = comments
    .replace(/\/\/.*|\/\*[\s\S]*?\*\//g, (comment) =>
      comment.startsWith('//') ? comment : comment.replace(/.+/g, '*'),
    )
    .split('\n')
    .map((line) => line.trim());
  const at = lines.findIndex((line) => /^\/\/go:build(\s|$)/.test(line));
  if (at >= 0) {
    const value = evaluate((lines[at] as string).slice('//go:build'.length));
    if (value === undefined)
      throw new InputError({ file, line: at + 1 }, 'this //go:build line is malformed');
    return value;
  }
  // An old line counts only if a blank one follows somewhere before the package.
  const counted = lines.slice(0, Math.max(0, lines.slice(0, -1).lastIndexOf('')));
  return counted.flatMap((line) => /^\/\/\s*\+build\s+(.*)/.exec(line)?.[1] ?? []).every(holdsOldLine);
}
