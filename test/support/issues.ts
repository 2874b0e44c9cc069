import assert from 'node:assert/strict';
import { DecodeError, DefinitionError, EncodeError } from 'tagwire';

function thrownBy(action, errorClass) {
  try {
    action();
  } catch (error) {
    if (error instanceof errorClass) return error;
    throw error;
  }
  return assert.fail(`expected a ${errorClass.name}`);
}

export const decodeError = (action): DecodeError => thrownBy(action, DecodeError);
export const encodeError = (action): EncodeError => thrownBy(action, EncodeError);
export const mistake = (action): string => thrownBy(action, DefinitionError).message;

/** Each issue as `code at a.0.b`, which is short to compare. */
export const faultsOf = ({ issues }) =>
  issues.map(({ code, path }) => (path.length ? `${code} at ${path.join('.')}` : code));

export const readFaults = (action) => faultsOf(decodeError(action));
export const writeFaults = (action) => faultsOf(encodeError(action));
