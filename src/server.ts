// The entry of servers: that of browsers, with the parts that a browser's bundle leaves out.
import './jit.js';
import './luxon.js';
import { hideFromLogs } from './adapters/node-inspect.js';
import { knownOrms } from './adapters/orms/index.js';
import { entities } from './adapters/orms/models.js';
import { transformerStorages } from './adapters/transformer-storage.js';
import { installLogGuard } from './core/declare/guard.js';
import { installOrms } from './core/orms/hook.js';
import { extend } from './core/resolve/extensions.js';
import { goFormat } from './types/time/go-layout.js';
import { installGoLayouts } from './types/time/spec.js';

installOrms(knownOrms);
installGoLayouts(goFormat);
installLogGuard(hideFromLogs);
extend({ entities, transformerStorages });

export * from './index.js';
