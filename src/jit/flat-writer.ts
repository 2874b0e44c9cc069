// Writing an instance that holds only scalars, with no run: for so small a value, the call would cost more than the work.

import { type Limits } from '../core/issues/run.js';
import { type Properties } from '../core/json/values.js';
import { type ClassModel, type FieldModel, type TypeNode } from '../core/model/model.js';
import { Handover } from '../core/run/handover.js';
import { type Guard, type Kind } from '../types/kind.js';
import { nodeOf } from '../types/type-node.js';
import { asUnion } from '../types/union/kind.js';
import { wireOf } from './accept.js';
import { type Code, ifAllowed, joined, js, Unit } from './code.js';
import { canUnroll, GUARDS } from './common.js';
import { canUnrollWriting, LeafWriter } from './leaves.js';
import { isDue } from './warm-up.js';
import { assemble } from './writer.js';

type Write = (value: unknown) => Properties | Handover | undefined;

/** Its function is replaced once it has been used enough. */
export interface FlatWriter {
  write: Write;
}

const never: Write = () => undefined;

/** The rules of `@Check` are for reading. */
const unchecked = (node: TypeNode): TypeNode => (node.form === 'checked' ? unchecked(node.inner) : node);

function isFlatField({ place, isDirect, isAccessor, type }: FieldModel): boolean {
  const node = unchecked(type);
  const parts = node.form === 'one-of' ? node.members : [node.form === 'list' ? node.inner : node];
  const isGuarded = parts.every(({ kind: { guard } }) => !!guard && guard !== 'scalar');
  return place === 'key' && isDirect && !isAccessor && (node.form === 'enum' || isGuarded);
}

/** An object that holds the values that were got, so that no getter of the object's own runs twice. */
function standIn(model: ClassModel, value: object, values: unknown[]): Handover {
  const held = model.fields.map(({ property }, index) => [
    property,
    { value: values[index], enumerable: true },
  ]);
  return new Handover(Object.create(Object.getPrototypeOf(value), Object.fromEntries(held)));
}

/** The test that a value is right for its type, and the source of its data if that is not the value itself. */
function byType(value: Code, node: TypeNode, unit: Unit): [test: Code, data?: Code] {
  if (node.form === 'enum') {
    const wire = wireOf(node.wires, value, unit);
    return [js`${wire} !== undefined`, wire];
  }
  if (node.form === 'one-of')
    return [
      joined(
        js` || `,
        node.members.map(({ kind }) => GUARDS[kind.guard as Guard](value)),
      ),
    ];
  if (node.form !== 'list') return [GUARDS[node.kind.guard as Guard](value)];
  const allPass = unit.declare(js`(items) {
  if (!Array.isArray(items) || items.constructor !== Array) return false;
  for (let index = 0; index < items.length; index++) if (!(${GUARDS[node.inner.kind.guard as Guard](js`items[index]`)})) return false;
  return true;
}`);
  return [js`${allPass}(${value})`, js`${value}.slice()`];
}

/** The same for a field, which may also be `null` or unset. */
function byField(value: Code, field: FieldModel, unit: Unit): [test: Code, change: Code] {
  const { whenNull, whenAbsent, isRequiredOfRows } = field;
  const [test, data] = byType(value, unchecked(field.type), unit);
  const isUnset = js`${value} === undefined${isRequiredOfRows && js` && value instanceof type`}`;
  const changes = [
    data && js`if (${value} != null) ${value} = ${data};`,
    whenAbsent === 'null' && js`if (${value} === undefined) ${value} = null;`,
    whenNull === 'absent' && js`if (${value} === null) ${value} = undefined;`,
  ];
  return [
    js`${test} || ${isUnset}${whenNull !== 'type' && js` || ${value} === null`}`,
    joined(js` else `, changes),
  ];
}

function classWriter(model: ClassModel): Write {
  const writer = new LeafWriter(model, never, { byLoop: never, standIn });
  const leaves = writer.leaves.filter(({ field }) => field);
  const parts = leaves.map(({ value, field }) => byField(value, field as FieldModel, writer));
  const values = joined(
    js`, `,
    leaves.map(({ value }) => value),
  );
  return writer.compile(js`function write(value, run) {${writer.precheck}${writer.fetchFields()}
  if (!(true${parts.map(([test]) => js`\n    && (${test})`)})) return standIn(model, value, [${values}]);
  ${parts.map(([, change]) => change)}${assemble(writer)}
  return output;
}`);
}

function isFlatModel(model: ClassModel): boolean {
  // A query has rules of its own, and an asynchronous call awaits what has a `then`.
  const isUsual = model.blank === undefined && !('then' in model.type.prototype);
  return isUsual && model.fields.every(isFlatField) && canUnroll(model) && canUnrollWriting(model);
}

function flatModelsOf(kind: Kind): ClassModel[] {
  const nodes = (asUnion(kind)?.selfTaggedKinds() ?? [kind]).map(nodeOf<ClassModel>);
  return nodes.flatMap((node) => (node.form === 'class' ? node.model() : [])).filter(isFlatModel);
}

/** Whether a kind is a flat class, or a union with such classes among its members. */
function isFlat(kind: Kind): boolean {
  const { form } = nodeOf(kind);
  return (form === 'class' || form === 'union') && flatModelsOf(kind).length > 0;
}

function generateFlatWriter(kind: Kind): Write {
  const models = flatModelsOf(kind);
  if (!asUnion(kind)) return classWriter(models[0] as ClassModel);
  // A union goes by an instance's class, and leaves any other value to its rules.
  const unit = new Unit();
  const cases = models.map(
    (model) => js`\n  if (type === ${unit.use(model.type)}) return ${unit.use(classWriter(model))}(value);`,
  );
  return unit.compile<(value: unknown) => Properties>(js`(value) => {
  const type = value?.constructor;${cases}
}`);
}

export function flatWriter(kind: Kind, { maxDepth }: Limits): FlatWriter {
  let uses = 0;
  const write: Write = (value) => {
    if (!isDue(++uses)) return undefined;
    writer.write = ifAllowed(() => generateFlatWriter(kind)) ?? never;
    return writer.write(value);
  };
  // An instance may hold a list.
  const writer = { write: maxDepth > 1 && isFlat(kind) ? write : never };
  return writer;
}
