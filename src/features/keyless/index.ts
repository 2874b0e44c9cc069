import { type KeylessExtension } from '../../core/resolve/extensions.js';
import { embed, placeField } from './layout.js';
import { patchKeyless } from './patch.js';
import { checkMembers, readKeyless } from './read.js';
import { writeRest } from './rest.js';
import { addToSchema } from './schema.js';
import { waitsForTag, writeKeyless } from './write.js';

export const keyless: KeylessExtension = {
  embed,
  placeField,
  read: readKeyless,
  checkUnionKeys: checkMembers,
  write: writeKeyless,
  waitsForTag,
  writeRest,
  patch: patchKeyless,
  addToSchema,
};
