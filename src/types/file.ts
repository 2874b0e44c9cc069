// The files of a form, which `FormData` holds as they are.
import { tagOf } from '../core/issues/describe.js';
import { type Kind } from './kind.js';

/** `label` is `File` or `Blob`. Each realm and each polyfill has its own classes, so they are known by their tags. */
export function fileKind(label: string): Kind {
  return {
    name: 'file',
    label,
    wire: 'string',
    alsoReads: ['object'],
    decode: (data, run) =>
      ['File', label].includes(tagOf(data)) ? data : run.expected('a file of a multipart form', data),
    encode: (_, run) => run.fail('type', 'a file cannot be written; make its field @WriteOnly()'),
    schema: () => ({ type: 'string', format: 'binary' }),
  };
}

/** Whether a value is what a form sends for a file input in which nothing was chosen. */
export function isNoFile(data: unknown): boolean {
  return typeof data === 'object' && tagOf(data) === 'File' && !(data as File).name && !(data as File).size;
}
