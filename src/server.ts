// The entry of servers: that of browsers, with the parts that a browser's bundle leaves out.
import './luxon.js';

export * from './index.js';
