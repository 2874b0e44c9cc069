import type { Site } from 'tagwire';

/** Whether values come from a database driver, in forms of its own, and not from JSON. */
export const isStored = (site: Site): boolean => 'isStored' in site && site.isStored === true;
