// What builder-names.ts calls. A build that does without those gets an empty table.

import * as kinds from './builder-kinds.js';

export const builderKinds: object = kinds;
