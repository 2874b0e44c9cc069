// Fails if an import in src/ runs against the layers that docs/architecture.md describes.
import { readFileSync } from 'node:fs';
import { posix, relative } from 'node:path';
import ts from 'typescript';
import { entryPoints, filesIn, manifest, root } from './tools.mjs';

/** Each may import from itself and from those before it. */
const LAYERS = [
  'errors',
  'json',
  'kinds',
  'metadata',
  'decorators',
  'plan',
  'engine',
  'schema',
  'calls',
  'serializer.ts',
  'index.ts',
  'integrations',
];
const MAIN_PACKAGES = ['luxon', 'reflect-metadata'];
const declaredPackages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
const entrySources = entryPoints.map(({ source }) => source);

/**
 * @param {string} file A path from the repository's root.
 * @param {string} specifier What it imports.
 * @returns {string | undefined} What is wrong with that.
 */
function mistakeIn(file, specifier) {
  const [, layer = '', integration] = file.split('/');
  if (!specifier.startsWith('.')) {
    if (layer !== 'integrations') {
      return MAIN_PACKAGES.includes(specifier)
        ? undefined
        : `the main entry imports only ${MAIN_PACKAGES.join(' and ')}`;
    }
    const declared = declaredPackages.some((name) => `${specifier}/`.startsWith(`${name}/`));
    return declared || specifier.startsWith('node:') ? undefined : 'it is neither a dependency nor a peer';
  }

  const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
  if (layer === 'integrations') {
    const allowed = target.startsWith(`src/integrations/${integration}/`) || entrySources.includes(target);
    return allowed ? undefined : 'an integration imports only its own files and entry points';
  }
  const [top, targetLayer = ''] = target.split('/');
  const below = LAYERS.slice(0, LAYERS.indexOf(layer) + 1);
  return top === 'src' && below.includes(targetLayer)
    ? undefined
    : `${layer} may import only ${below.join(', ')}`;
}

const files = filesIn('src').map((file) => relative(root, file).replaceAll('\\', '/'));
const mistakes = files.flatMap((file) => {
  if (!LAYERS.includes(file.split('/')[1] ?? '')) return [`${file} is in no layer`];
  const { importedFiles } = ts.preProcessFile(readFileSync(`${root}/${file}`, 'utf8'), true, true);
  return importedFiles.flatMap(({ fileName }) => {
    const mistake = mistakeIn(file, fileName);
    return mistake ? [`${file} imports ${fileName}, but ${mistake}`] : [];
  });
});

console.log(mistakes.join('\n') || `The imports of ${files.length} files run one way.`);
process.exitCode = mistakes.length ? 1 : 0;
