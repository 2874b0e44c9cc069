import { type Resolving } from '../../core/resolve/records.js';
import { canGenerate } from '../code.js';

/** The shortcuts of this folder go with generated code, so that the loop is always the general way and nothing else. */
export const takesShortcuts = ({ configuration }: Resolving): boolean =>
  configuration.compile && canGenerate();
