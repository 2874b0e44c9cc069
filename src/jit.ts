// `import 'tagwire/jit'` adds generated code to a browser's bundle. Servers have it already.
import { extend } from './core/resolve/extensions.js';
import { collectionPrinters } from './jit/collections.js';
import { jit } from './jit/engine.js';
import { printers } from './types/printers.js';

extend({ jit });
Object.assign(printers, collectionPrinters);

// biome-ignore lint/complexity/noUselessEmptyExport: without it, esbuild takes the file for CommonJS
export {};
