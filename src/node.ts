// The whole core, which is built into the one file that Node loads. Every entry takes its classes from that file.

// The tests force an engine through `warmUp` and `pacing`.
export { warmUp } from './calls/class-kind.js';
export * from './internal.js';
export { pacing } from './jit/text/parse-text.js';
export * from './server.js';
export { luxonBuilders } from './types/built.js';
