// What builder-names.ts calls. A build that takes this module in the place of that one gets an empty table here.

export * as builderKinds from './builder-kinds.js';
