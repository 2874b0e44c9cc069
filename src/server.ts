// The entry of servers: that of browsers, with the parts that a browser's bundle leaves out.
import './jit.js';
import './luxon.js';
import { knownOrms } from './adapters/orms/index.js';
import { transformerStorages } from './adapters/transformer-storage.js';
import { installOrms } from './core/orms/hook.js';
import { extend } from './core/resolve/extensions.js';

installOrms(knownOrms);
extend({ transformerStorages });

export * from './index.js';
