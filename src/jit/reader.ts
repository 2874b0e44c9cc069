import { FAILED } from '../core/issues/run.js';
import { type KeyPath } from '../core/json/wire-key.js';
import {
  type ClassModel,
  type FieldModel,
  type FieldsReader,
  isTakenByFactory,
  type Step,
} from '../core/model/model.js';
import { build, conclude, recover } from '../core/run/build.js';
import { nestField, readObject } from '../core/run/read.js';
import { readField } from '../core/run/read-field.js';
import { checkKeys, checksKeys } from '../core/run/unknown-keys.js';
import { readKeyless } from '../features/keyless/read.js';
import { acceptedByField, accepting } from './accept.js';
import { passesChecks } from './bounds.js';
import { Code, joined, js, Unit } from './code.js';
import { onFailure } from './common.js';
import { conversionOnReading } from './conversions.js';
import { decodeCall } from './decode-call.js';
import { classHeight, heightOf } from './height.js';
import { restReader } from './read-rest.js';

const HELPERS = {
  FAILED,
  build,
  checkKeys,
  conclude,
  nestField,
  readField,
  readKeyless,
  readObject,
  recover,
};

/** What the data holds at a path, or `undefined` if anything on the way is unusual. */
export function valueAt(path: KeyPath): Code {
  if (path.length === 1) return js`data[${path[0]}]`;
  return js`((group = ${valueAt(path.slice(0, -1))})?.constructor === Object ? group[${path.at(-1)}] : undefined)`;
}

function readKeyed(field: FieldModel, value: Code, unit: Unit): Code {
  const key = unit.use(field.key, js`key`);
  const byRules = js`${value} = readField(${unit.use(field, js`field`)}, ${value}, data, run);`;
  const converts = conversionOnReading(field, unit);
  const read =
    field.isDirect && !field.guard
      ? js`if (${value} == null) ${byRules}
    else {
      ${heightOf(field.type) === Infinity && js`run.key = ${key};`}
      ${value} = ${decodeCall(field.type, value, unit)};
    }`
      : converts
        ? js`${value} = ${converts}(${value}, data, run);`
        : byRules;
  const decode = js`${read}${onFailure(value, js`run.nestAt(mark, ${key}, data)`)}`;
  return js`
  let ${value} = ${valueAt(field.key.path)};
  ${accepting(acceptedByField(field, value, unit), value, decode)}`;
}

function readAmongParents(field: FieldModel, model: ClassModel, value: Code, unit: Unit): Code {
  const own = unit.use(field, js`field`);
  const inner = field.place === 'embedded' ? compileReader(field.embedded) : undefined;
  const reader = unit.use(inner, js`read`);
  const isAlwaysRead = inner && field.whenAbsent === 'refuse';
  const call = isAlwaysRead ? js`${reader}(data, run)` : js`readKeyless(${own}, model, ${reader}, data, run)`;
  const rest = restReader(field, model, unit);
  const quickly = rest && js`${rest}(data, run.medium === 'parsed' ? run.lookAhead : 0) ?? `;
  return js`
  const ${value} = ${quickly}${call};${onFailure(value, js`nestField(${own}, mark, data, run)`)}`;
}

/** For a partial read. A constructor that takes arguments may have frozen its instance. */
export function takeAwayUnsent({ fields, unset }: ClassModel): Code[] {
  // Some engines take an object's last property away without making it a hash table.
  return unset.toReversed().map(({ property }) => {
    const index = fields.findIndex((field) => field.property === property);
    return js`
      if (${index >= 0 && js`v${index} === undefined && `}${property} in instance)
        Reflect.deleteProperty(instance, ${property}) || Reflect.set(instance, ${property}, undefined);`;
  });
}

/** Source that leaves the instance, or `FAILED`, in `result`. */
function makeInstance(model: ClassModel, unit: Unit): Code {
  const { fields, factory, checks, afterRead, unset } = model;
  const values = fields.map((_, index) => js`v${index}`);
  const decoded = js`{ model, data, values: [${joined(js`, `, values)}], start }`;
  const byRules = js`result = build(${decoded}, ok, run);`;
  if (model.runRules || (factory && !factory.parameters) || unset.some(({ isAccessor }) => isAccessor))
    return byRules;

  const parameters = factory?.parameters ?? [];
  const given = parameters.map(
    (name) => values[fields.findIndex(({ property }) => property === name)] ?? js`undefined`,
  );
  const assignments = fields.map(({ property, whenAbsent }, index) => {
    const isThere = whenAbsent !== 'refuse' && js`if (v${index} !== undefined) `;
    return (
      !isTakenByFactory(model, property) &&
      js`\n      at = ${index};\n      ${isThere}instance[${property}] = v${index};`
    );
  });
  const hasRules = checks.length + afterRead.length > 0;
  const passes = hasRules && !afterRead.length && passesChecks(model, (name) => js`instance[${name}]`, unit);
  const areSent = fields.map(({ defersAbsent }, index) => defersAbsent && js` && v${index} !== undefined`);
  return js`if (ok${areSent}) {
    let instance, at = 0;
    try {
      instance = new type(${joined(js`, `, given)});${takeAwayUnsent(model)}${assignments}
      result = instance;
    } catch (cause) {
      result = recover(instance, at, cause, ${decoded}, run);
    }${hasRules && js`\n    if (result === instance${passes && js` && !(${passes})`}) result = conclude(instance, { model, data, values: [], start }, true, run);`}
  } else ${byRules}`;
}

/** Source that leaves 0 in `unknown` if every key is known. Counting the keys is far cheaper than looking each up. */
export function countsUnknown({ keyTable: { groups, hasUnion, known } }: ClassModel): Code | undefined {
  if (groups.size || hasUnion || [...known].some((key) => key in Object.prototype)) return undefined;
  return js`let unknown = 0;
  for (const key in data) unknown++;${[...known].map((key) => js`\n  if (${key} in data) unknown--;`)}`;
}

function refuseKeys(model: ClassModel): Code {
  const counting = !model.rejectsDuplicates && countsUnknown(model);
  return js`${counting && js`${counting}\n  if (unknown !== 0) `}if (!checkKeys(model, data, run)) ok = false;`;
}

function compileReader(model: ClassModel, enter?: Code, leave?: Code): FieldsReader {
  const unit = new Unit({ ...HELPERS, model, type: model.type });
  const fields = model.fields.map((field, index) =>
    field.place === 'key'
      ? readKeyed(field, js`v${index}`, unit)
      : readAmongParents(field, model, js`v${index}`, unit),
  );
  return unit.compile(js`function read(data, run) {${enter}
  const start = run.count;
  let mark = start, ok = true, group, quick, result;${fields}
  ${checksKeys(model) && refuseKeys(model)}
  ${makeInstance(model, unit)}${leave}
  return result;
}`);
}

export function generateReader(model: ClassModel): Step {
  const height = classHeight(model);
  const opens = height === Infinity;
  const isTooDeep = !opens && js` || run.depth + ${height} > run.limits.maxDepth`;
  const enter = js`
  if (data?.constructor !== Object || data.then !== undefined${isTooDeep}) return readObject(model, data, run);
  ${opens && js`if (!run.open(data, type)) return FAILED;`}`;
  return compileReader(model, enter, opens ? js`\n  run.depth--;` : undefined) as Step;
}
