import { type Job } from './options.js';

/** How a call goes on after generated code has done a part of it, which must not be done again. */
export class Handover {
  constructor(
    /** What stands for the call's input. */
    readonly input: unknown,
    /** Unset if the call's own job takes that. */
    readonly job?: Job,
  ) {}
}
