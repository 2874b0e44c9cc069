import { type ClassOptionsExtension } from '../../core/resolve/extensions.js';
import { afterHooks } from './before-read.js';
import { buildByFactory, whyFactoryFails } from './factory.js';
import { hierarchyOrClass } from './hierarchy.js';
import { classOptionsOf } from './options.js';
import { patchByFactory, remakeUnchanged } from './patch.js';

export const classOptions: ClassOptionsExtension = {
  of: classOptionsOf,
  hierarchyOrClass,
  beforeRead: afterHooks,
  whyFactoryFails,
  build: buildByFactory,
  remake: remakeUnchanged,
  patch: patchByFactory,
};
