// Reading a flat class with no `Run`. Every value is tested first, so that anything unusual is left to the general
// reader before any code of the user's has run.

import { FAILED, type Limits, Run } from '../core/issues/run.js';
import { type ClassModel, type FieldModel, type TypeNode } from '../core/model/model.js';
import { Handover } from '../core/run/handover.js';
import { type Job } from '../core/run/options.js';
import { isScalar, nodeOf } from '../types/type-node.js';
import { asUnion } from '../types/union/kind.js';
import { directMembers } from '../types/union/read.js';
import { type Acceptance, acceptedByField, acceptedByType, accepting } from './accept.js';
import { passesChecks, withinBounds } from './bounds.js';
import { type Code, js, Unit } from './code.js';
import { canUnroll } from './common.js';
import { restReader } from './read-rest.js';
import { countsUnknown, takeAwayUnsent, valueAt } from './reader.js';

/** The value for the caller's data or for that of a scan, or `undefined` to leave it to the general reader. */
type QuickRead = (data: unknown, isScanned?: boolean) => unknown;

/** An object, and the lists that it holds. */
const LEVELS = 2;

/** A constructor that has thrown is not run again. */
const reportThrown: Job = (_, cause, run) => run.threw(cause);

const giveWay = js`return undefined;`;

const unwrapped = (node: TypeNode): TypeNode =>
  node.form === 'nullable' || node.form === 'checked' ? unwrapped(node.inner) : node;

const isQuickScalar = (node: TypeNode): boolean => isScalar(node) || !!node.kind.quick;

const isFreeForm = ({ form }: TypeNode): boolean => form === 'json' || form === 'any';

function isFlat(field: FieldModel): boolean {
  const { prepare, convert, transform } = field.steps;
  if (field.isAccessor || prepare || convert || transform) return false;
  if (field.place !== 'key') return field.place === 'rest';
  const type = unwrapped(field.type);
  return (
    isQuickScalar(field.type) || isFreeForm(field.type) || (type.form === 'list' && isQuickScalar(type.inner))
  );
}

/** Whether making an instance runs no code of the user's but its constructor. */
function isQuick(model: ClassModel): boolean {
  const { beforeRead, afterRead, factory, runRules, blank, unset } = model;
  if (beforeRead.length || afterRead.length || factory || runRules || blank !== undefined) return false;
  return !unset.some(({ isAccessor }) => isAccessor) && canUnroll(model) && model.fields.every(isFlat);
}

/** A scalar's kind needs a run only to record an issue, which is then forgotten. */
function byScalarKind(node: TypeNode, value: Code, unit: Unit): Acceptance[] {
  if (!isScalar(node) || node.kind.guard) return [];
  const decode = js`${unit.use(node.kind, js`kind`)}.decode(${value}, spare)`;
  return [
    {
      test: js`${value} != null && ((quick = ${decode}) !== FAILED || void spare.rewind(0))`,
      result: js`quick`,
    },
  ];
}

function byList(node: TypeNode, value: Code, unit: Unit): Acceptance[] {
  if (node.form === 'nullable') return byList(node.inner, value, unit);
  if (node.form === 'checked') {
    const isWithin = js`${value}?.constructor === Array && ${withinBounds(value, node.bounds, unit)}`;
    const inner = node.inner.form === 'list' ? byList(node.inner, value, unit) : [];
    return inner.map(({ test, result }) => ({ test: js`${isWithin} && ${test}`, result }));
  }
  if (node.form !== 'list') return [];
  const item = js`item`;
  const accepted = [...acceptedByType(node.inner, item, unit), ...byScalarKind(node.inner, item, unit)];
  const read = unit.declare(js`(given) {
  if (given?.constructor !== Array) ${giveWay}
  const items = given.length === 0 ? [] : given.slice();
  for (let index = 0, quick; index < items.length; index++) {
    let item = items[index];
    ${accepting(accepted, item, giveWay)}${accepted.some(({ result }) => result) && js`\n    items[index] = item;`}
  }
  return items;
}`);
  return [{ test: js`(quick = ${read}(${value})) !== undefined`, result: js`quick` }];
}

/** What a scan has made is plain data within the limits, and belongs to nobody else. */
function asScanned(node: TypeNode, value: Code): Acceptance[] {
  return isFreeForm(node) ? [{ test: js`isScanned && ${value} != null` }] : [];
}

function readField(field: FieldModel, model: ClassModel, value: Code, unit: Unit): Code {
  if (field.place === 'rest') {
    const read = restReader(field, model, unit);
    return js`
  const ${value} = ${read ? js`${read}(data, isScanned ? Infinity : 0)` : js`undefined`};
  if (${value} === undefined) ${giveWay}`;
  }
  const converted = field.isDirect
    ? [byScalarKind, byList, asScanned].flatMap((by) => by(field.type, value, unit))
    : [];
  return js`
  let ${value} = ${valueAt(field.key.path)};
  ${accepting([...acceptedByField(field, value, unit), ...converted], value, giveWay)}`;
}

/** The test that the checks of plugins will pass. They judge initial values too, so a field with one must have come. */
function willPass(model: ClassModel, unit: Unit): Code | undefined {
  const { fields, checks } = model;
  const needed: Code[] = [];
  const held = (property: string): Code => {
    const index = fields.findIndex((field) => field.property === property);
    const mayStartSet = fields[index]?.initial !== undefined && !model.partial;
    if (index < 0 || mayStartSet) needed.push(index < 0 ? js`false && ` : js`v${index} !== undefined && `);
    return index < 0 ? js`undefined` : js`v${index}`;
  };
  const passes = checks.length ? passesChecks(model, held, unit) : js`true`;
  return passes && js`${needed}${passes}`;
}

/** Statements that read the plain object `data` as a class, if the class is flat. */
function classReader(node: TypeNode, unit: Unit): Code | undefined {
  const model = node.form === 'class' ? node.model() : undefined;
  const passes = model && isQuick(model) && willPass(model, unit);
  if (!passes || model.rejectsDuplicates) return undefined;
  const counting = model.rejectsUnknown ? countsUnknown(model) : js`const unknown = 0;`;
  if (!counting) return undefined;
  const assignments = model.fields.map(({ property, whenAbsent }, index) => {
    const isThere = whenAbsent === 'skip' && js`if (v${index} !== undefined) `;
    return js`\n  ${isThere}instance[${property}] = v${index};`;
  });
  return js`
  if (data.then !== undefined) ${giveWay}
  let quick, group;${model.fields.map((field, index) => readField(field, model, js`v${index}`, unit))}
  ${counting}
  if (unknown !== 0 || !(${passes})) ${giveWay}
  let instance;
  try {
    instance = new ${unit.use(model.type, js`type`)}();
  } catch (cause) {
    return new Handover(cause, reportThrown);
  }${takeAwayUnsent(model)}${assignments}
  return instance;`;
}

function unionReader(node: TypeNode & { form: 'union' }, unit: Unit): Code | undefined {
  const union = asUnion(node.kind)?.union;
  const cases = [...(union ? directMembers(union) : [])].flatMap(([tag, kind]) => {
    const read = classReader(nodeOf(kind), unit);
    return read
      ? js`\n    case ${unit.use(tag, js`tag`)}: return ${unit.declare(js`(data, isScanned) {${read}\n}`)}(data, isScanned);`
      : [];
  });
  return cases.length ? js`\n  switch (data[${node.tagKey}]) {${cases}\n  }` : undefined;
}

/** The quick reader of a flat class, or of a union of some. */
export function generateQuickRead(node: TypeNode, limits: Limits): QuickRead | undefined {
  const unit = new Unit({ FAILED, Handover, reportThrown, spare: new Run(limits, undefined) });
  const read = node.form === 'union' ? unionReader(node, unit) : classReader(node, unit);
  if (!read || limits.maxDepth < LEVELS) return undefined;
  // What throws here is a getter of the data or a frozen instance, which the general reader reports.
  return unit.compile(js`function readQuickly(data, isScanned) {
  try {
    if (data?.constructor !== Object) ${giveWay}${read}
  } catch {
    ${giveWay}
  }
}`);
}
