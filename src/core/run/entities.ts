// Where an object's values are read from when it is written: itself, or an ORM's entity as its users see it.

import { onBehalfOf } from '../../types/outer-call.js';
import type { Failed, Run } from '../issues/run.js';
import type { Properties } from '../json/values.js';
import type { ClassModel } from '../model/model.js';
import { ormOfValue } from '../orms/hook.js';

export function propertiesToWrite(model: ClassModel, value: Properties, run: Run): Properties | Failed {
  const { view, checksInstances } = model;
  return view && (checksInstances || ormOfValue(value)?.view) ? seenThrough(view, value, run) : value;
}

// A separate function, so that the caller allocates no closure.
function seenThrough(
  view: (value: Properties) => Properties,
  value: Properties,
  run: Run,
): Properties | Failed {
  return onBehalfOf(run, () => view(value));
}
