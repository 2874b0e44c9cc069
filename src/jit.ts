// `import 'tagwire/jit'` adds generated code to a browser's bundle. Servers have it already.
import { extend } from './core/resolve/extensions.js';
import { jit } from './jit/engine.js';

extend({ jit });

// biome-ignore lint/complexity/noUselessEmptyExport: without it, esbuild takes the file for CommonJS
export {};
