import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** A path in the folder of outside data that may stand beside the checkout. */
export function sharedPath(name: string) {
  return resolve('../shared', name);
}

/** Test options that skip, with the reason, when outside data is absent. */
export function needsShared(name: string) {
  return { skip: existsSync(sharedPath(name)) ? false : `../shared/${name} is absent` };
}

export function readSharedJson(name: string) {
  return JSON.parse(readFileSync(sharedPath(name), 'utf8'));
}
