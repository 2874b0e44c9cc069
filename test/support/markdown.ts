import { existsSync, readdirSync, readFileSync } from 'node:fs';

const FENCED = /^( *)```(.*)\n([\s\S]*?)^\1```$/gm;

/** The README, the changelog, the contributors' guide and the pages of the manual, as paths from the repository's root. */
export function manualPages(): string[] {
  const pages = existsSync('docs') ? readdirSync('docs').map((name) => `docs/${name}`) : [];
  return ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md', ...pages].filter(
    (page) => page.endsWith('.md') && existsSync(page),
  );
}

const read = (page: string) => readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
const prose = (page: string) => read(page).replace(FENCED, '');

/** The output that a program's `// =>` lines promise. */
const promisedBy = (code: string) =>
  [...code.matchAll(/^ *\/\/ =>(?: (.*))?$/gm)].map(([, line = '']) => line.trimEnd());

/** Each program of examples/recipes, as a block that fills its page. */
export function recipes() {
  return readdirSync('examples/recipes').map((name) => {
    const page = `examples/recipes/${name}`;
    const code = read(page);
    return { page, line: 0, info: 'ts', language: 'ts', code, expected: promisedBy(code) };
  });
}

/** Each fenced block, with the line of its fence and the output that it promises. */
export function blocksOf(page: string) {
  const text = read(page);
  return [...text.matchAll(FENCED)].map(({ 2: info, 3: code, index }) => {
    const [language] = info.trim().split(/\s+/);
    return {
      page,
      line: text.slice(0, index).split('\n').length,
      info,
      language,
      code,
      expected: promisedBy(code),
    };
  });
}

/** The targets of a page's links, but for those with a scheme. */
export function relativeLinksOf(page: string): string[] {
  const links = prose(page)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\(([^)\s]+)\)/g);
  return [...links].map(([, target]) => target).filter((target) => !/^\w+:/.test(target));
}

/** The anchors that GitHub gives to a page's headings. */
export function anchorsOf(page: string): string[] {
  return [...prose(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}
