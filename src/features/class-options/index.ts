import { type ClassOptionsExtension } from '../../core/resolve/extensions.js';
import { afterHooks } from './before-read.js';
import { copyByFactory } from './copy.js';
import { buildByFactory, whyFactoryFails } from './factory.js';
import { hierarchyOrClass } from './hierarchy.js';
import { classOptionsOf } from './options.js';
import { initialsOf, patchByFactory } from './patch.js';

export const classOptions: ClassOptionsExtension = {
  of: classOptionsOf,
  hierarchyOrClass,
  beforeRead: afterHooks,
  whyFactoryFails,
  build: buildByFactory,
  copy: copyByFactory,
  initials: initialsOf,
  patch: patchByFactory,
};
