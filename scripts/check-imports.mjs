// Fails if an import in src/ runs against the layers that docs/architecture.md describes, or closes a cycle.
import { readFileSync } from 'node:fs';
import { posix, relative } from 'node:path';
import ts from 'typescript';
import { entryPoints, filesIn, manifest, root } from './tools.mjs';

/** Each may import from itself and from those before it. */
const LAYERS = [
  'errors',
  'json',
  'orms',
  'kinds',
  'declare',
  'adapters',
  'compat',
  'strict',
  'decorators',
  'model',
  'resolve',
  'runtime',
  'codegen',
  'text',
  'describe',
  'calls',
  'serializer.ts',
  'index.ts',
  'internal.ts',
  'luxon.ts',
  'server.ts',
  'node.ts',
  'integrations',
  'nestjs',
];
const MAIN_PACKAGES = ['luxon', 'reflect-metadata/lite'];
const declaredPackages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const entrySources = [...entryPoints.map(({ source }) => source), 'src/internal.ts'];

/** @type {(file: string, specifier: string) => string} */
const targetOf = (file, specifier) => posix.join(posix.dirname(file), specifier).replace(/js$/, 'ts');
/** @type {(code: string) => string[]} */
const importsOf = (code) => ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => fileName);

/**
 * @param {string} file A path from the repository's root.
 * @param {string} specifier What it imports.
 * @returns {string | undefined} What is wrong with that.
 */
function mistakeIn(file, specifier) {
  const [, layer = ''] = file.split('/');
  const integration = /^src\/(nestjs|integrations\/[^/]+)\//.exec(file)?.[0];
  if (!specifier.startsWith('.')) {
    if (!integration) {
      return MAIN_PACKAGES.includes(specifier)
        ? undefined
        : `the main entry imports only ${MAIN_PACKAGES.join(' and ')}`;
    }
    const declared = declaredPackages.some((name) => `${specifier}/`.startsWith(`${name}/`));
    return declared || specifier.startsWith('node:') ? undefined : 'it is neither a dependency nor a peer';
  }

  const target = targetOf(file, specifier);
  if (integration) {
    const allowed = target.startsWith(integration) || entrySources.includes(target);
    return allowed ? undefined : 'an integration imports only its own files, entry points and internal.ts';
  }
  const [top, targetLayer = ''] = target.split('/');
  const below = LAYERS.slice(0, LAYERS.indexOf(layer) + 1);
  return top === 'src' && below.includes(targetLayer)
    ? undefined
    : `${layer} may import only ${below.join(', ')}`;
}

/**
 * The cycles among the imports, those of types too.
 * @param {Map<string, string>} sources The code of each file.
 * @returns {string[]}
 */
function cyclesIn(sources) {
  const seen = new Set();
  /** @type {(file: string, trail: string[]) => string[]} */
  const visit = (file, trail) => {
    if (trail.includes(file)) return [`a cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`];
    if (seen.has(file)) return [];
    seen.add(file);
    return importsOf(sources.get(file) ?? '')
      .filter((specifier) => specifier.startsWith('.'))
      .flatMap((specifier) => visit(targetOf(file, specifier), [...trail, file]));
  };
  return [...sources.keys()].flatMap((file) => visit(file, []));
}

const sources = new Map(
  filesIn('src').map((path) => [relative(root, path).replaceAll('\\', '/'), readFileSync(path, 'utf8')]),
);
const mistakes = [...sources].flatMap(([file, code]) => {
  if (!LAYERS.includes(file.split('/')[1] ?? '')) return [`${file} is in no layer`];
  return importsOf(code).flatMap((specifier) => {
    const mistake = mistakeIn(file, specifier);
    return mistake ? [`${file} imports ${specifier}, but ${mistake}`] : [];
  });
});
mistakes.push(...cyclesIn(sources));

console.log(mistakes.join('\n') || `The imports of ${sources.size} files run one way.`);
process.exitCode = mistakes.length ? 1 : 0;
