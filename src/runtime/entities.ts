// Where an object's values are read from when it is written: itself, or an ORM's entity as its users see it.
import type { Failed, Run } from '../errors/run.js';
import type { Properties } from '../json/values.js';
import { onBehalfOf } from '../kinds/outer-call.js';
import type { ClassModel } from '../model/model.js';
import { type EntityView, type FieldRoles, viewOf } from '../orms/view.js';

export function propertiesToWrite(model: ClassModel, value: Properties, run: Run): Properties | Failed {
  const { roles } = model;
  const view = roles && viewOf(value);
  return view ? seenThrough(view, value, roles, run) : value;
}

// Apart from its caller, whose every call would otherwise pay for the closure.
function seenThrough(
  view: EntityView,
  value: object,
  roles: () => FieldRoles,
  run: Run,
): Properties | Failed {
  return onBehalfOf(run, () => view(value, roles())) as Properties | Failed;
}
