export { type ItemPlace, StreamDecodeError } from './errors.js';
export { type ReadOptions, readArray, readLines, type TextSource } from './read.js';
export type { Source } from './source.js';
export { writeArray, writeLines } from './write.js';
