// Fails if an import in src/ runs against the layers that CONTRIBUTING.md describes, or closes a cycle.
import { readFileSync } from 'node:fs';
import { posix, relative } from 'node:path';
import ts from 'typescript';
import { entryPoints, filesIn, manifest, root } from './tools.mjs';

/** Each may import from itself and from those before it. */
const LAYERS = [
  'core/issues',
  'core/json',
  'core/orms',
  'types',
  'core/declare',
  'core/model',
  'core/resolve',
  'core/run',
  'features',
  'jit',
  'decorators',
  'calls',
  'serializer.ts',
  'ready.ts',
  'index.ts',
  // The adapters that the entry of servers installs.
  'adapters/luxon',
  'adapters/orms',
  'adapters/node-inspect.ts',
  'adapters/transformer-storage.ts',
  'internal.ts',
  'jit.ts',
  'luxon.ts',
  'server.ts',
  'node.ts',
  'adapters',
  'nestjs',
];
/** Only this may import Luxon for more than its types. */
const LUXON_LAYER = 'adapters/luxon';
const MAIN_PACKAGES = ['luxon', 'reflect-metadata/lite'];
const declaredPackages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const entrySources = [...entryPoints.map(({ source }) => source), 'src/internal.ts'];

/** @type {(file: string, specifier: string) => string} */
const targetOf = (file, specifier) => posix.join(posix.dirname(file), specifier).replace(/js$/, 'ts');
/** @type {(file: string) => string} */
const layerOf = (file) => LAYERS.find((layer) => `${file}/`.startsWith(`src/${layer}/`)) ?? '';
/** @type {(code: string) => string[]} */
const importsOf = (code) => ts.preProcessFile(code, true, true).importedFiles.map(({ fileName }) => fileName);

/**
 * @param {string} file A path from the repository's root.
 * @param {string} specifier What it imports.
 * @returns {string | undefined} What is wrong with that.
 */
function mistakeIn(file, specifier) {
  const layer = layerOf(file);
  const integration =
    layer === 'adapters' || layer === 'nestjs'
      ? /^src\/(nestjs|adapters\/[^/]+)\//.exec(file)?.[0]
      : undefined;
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
    return allowed ? undefined : 'an adapter imports only its own files, entry points and internal.ts';
  }

  const below = LAYERS.slice(0, LAYERS.indexOf(layer) + 1);
  return below.includes(layerOf(target)) ? undefined : `${layer} may import only ${below.join(', ')}`;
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
  if (!layerOf(file)) return [`${file} is in no layer`];
  if (layerOf(file) !== LUXON_LAYER && /^import (?!type)[^;]* from 'luxon'/m.test(code))
    return [`${file} loads Luxon, which only ${LUXON_LAYER} may`];
  return importsOf(code).flatMap((specifier) => {
    const mistake = mistakeIn(file, specifier);
    return mistake ? [`${file} imports ${specifier}, but ${mistake}`] : [];
  });
});
mistakes.push(...cyclesIn(sources));

console.log(mistakes.join('\n') || `The imports of ${sources.size} files run one way.`);
process.exitCode = mistakes.length ? 1 : 0;
