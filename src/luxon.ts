// `import 'tagwire/luxon'` adds Luxon to a browser's bundle. Servers have it already.
import { luxonAdapter } from './adapters/luxon/index.js';
import { installLuxon } from './kinds/time/luxon-hook.js';

installLuxon(luxonAdapter);
