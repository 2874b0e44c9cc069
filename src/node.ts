// The whole core, which is built into the one file that Node loads. Every entry takes its classes from that file.

export * from './internal.js';
export { ownCode } from './jit/text/objects.js';
export { pacing } from './jit/text/scanner.js';
// The tests force an engine through `warmUp`, `ownCode` and `pacing`.
export { warmUp } from './jit/warm-up.js';
export * from './server.js';
export { luxonBuilders } from './types/built.js';
