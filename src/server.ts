// The entry of servers: that of browsers, with the parts that a browser's bundle leaves out.
import './luxon.js';
import { installTextReader } from './text/hook.js';
import { scanText } from './text/parse-text.js';

installTextReader(scanText);

export * from './index.js';
