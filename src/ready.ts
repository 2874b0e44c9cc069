import { defaultCalls } from './calls/default-serializer.js';
import { Serializer } from './serializer.js';

/** A ready serializer with the default options. */
export const serializer: Serializer = defaultCalls;
