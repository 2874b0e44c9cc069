// The entry of servers: that of browsers, with the parts that a browser's bundle leaves out.
import './luxon.js';
import { knownOrms } from './adapters/orms/index.js';
import { installOrms } from './core/orms/hook.js';
import { installTextReader } from './jit/text/hook.js';
import { scanText } from './jit/text/parse-text.js';

installOrms(knownOrms);
installTextReader(scanText);

export * from './index.js';
