// The core imports no Luxon. An entry that has it puts it here.
import type { DateTime, Duration } from 'luxon';
import { DefinitionError } from '../../core/issues/errors.js';
import type { Kind } from '../kind.js';
import type { Format, FormatOptions } from './format.js';
import type { DurationFormat } from './types.js';

/** The classes of one of Luxon's two builds. */
export interface LuxonClasses {
  readonly DateTime: typeof DateTime;
  readonly Duration: typeof Duration;
}

export interface LuxonAdapter extends LuxonClasses {
  durationKind(format: DurationFormat, durationClass: typeof Duration): Kind;
  /** A format whose tokens or locale only Luxon knows. `letters` is from `lettersOf`, and `step` for `readWall`. */
  format(name: string, letters: string, step: number, options: FormatOptions): Format;
}

let installed: LuxonAdapter | undefined;

export function installLuxon(adapter: LuxonAdapter): void {
  installed = adapter;
}

/** Luxon, or a `DefinitionError` which says that `user` needs it. */
export function luxonFor(user: string): LuxonAdapter {
  if (installed) return installed;
  throw new DefinitionError(`${user} needs Luxon, which this bundle leaves out; add import 'tagwire/luxon'`);
}
