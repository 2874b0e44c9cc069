// `import 'tagwire/luxon'` adds Luxon to a browser's bundle. Servers have it already.
import { luxonAdapter } from './adapters/luxon/index.js';
import { installLuxon } from './types/time/luxon-hook.js';

installLuxon(luxonAdapter);

// biome-ignore lint/complexity/noUselessEmptyExport: without it, esbuild takes the file for CommonJS
export {};
