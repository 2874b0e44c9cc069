// Reading the user's files, and the error for input that is wrong.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { Place } from './description.js';

/** A path as the user would type it. */
export function shown(path: string): string {
  const near = relative('.', path) || '.';
  return near.startsWith('..') ? path : near;
}

/** A fault of the input or of the arguments, which is reported with no stack. */
export class InputError extends Error {
  constructor(place: Place | string | undefined, message: string) {
    const where = typeof place === 'object' ? `${shown(place.file)}:${place.line}` : place && shown(place);
    super(where ? `${where}: ${message}` : message);
  }
}

const decoder = new TextDecoder('utf-8', { fatal: true });

export function readText(file: string): string {
  try {
    return decoder.decode(readFileSync(file));
  } catch (error) {
    const causes: Record<string, string> = {
      ERR_ENCODING_INVALID_ENCODED_DATA: 'it is not UTF-8; save it in that encoding',
      ENOENT: 'there is no such file',
      EISDIR: 'it is a folder; name a file',
    };
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(file, causes[code] ?? message);
  }
}
