import { FAILED } from '../errors/run.js';
import type { Field } from '../resolve/field.js';
import type { Plan } from '../resolve/plan.js';
import { build, conclude } from '../runtime/build.js';
import { checkKeys, type FieldsReader, readKeyless, readObject } from '../runtime/read.js';
import { keyIn, readField } from '../runtime/read-field.js';
import { type Code, js, Unit } from './code.js';
import { guardOf, onFailure, type Step } from './common.js';
import { restReader } from './rest.js';

/** Source that declares `value` and reads one field into it. */
function reading(field: Field, value: Code, plan: Plan, unit: Unit): Code {
  const failed = unit.use(FAILED);
  const own = unit.use(field);
  if (!field.keys.length) {
    const isPlainRest = field.rest && field.direct && !field.slot.secret;
    const inner = field.embedded
      ? embeddedReader(field.embedded)
      : isPlainRest
        ? restReader(field, plan)
        : undefined;
    const call =
      inner && (field.required || field.rest)
        ? js`${unit.use(inner)}(data,run)`
        : js`${unit.use(readKeyless)}(${own},${unit.use(plan)},${unit.use(inner)},data,run)`;
    return js`let ${value}=${call};if(${value}===${failed})${onFailure(undefined, unit)}`;
  }
  const key = field.keys.length > 1 ? js`${unit.use(keyIn)}(${own},data)` : field.keys[0];
  const byRules = js`${unit.use(readField)}(${own},${value},data,run)`;
  const call = field.direct
    ? js`${value}==null?${byRules}:${unit.use(field.kind)}.decode(${value},run)`
    : byRules;
  return js`let ${value}=data[${key}];if(!(${guardOf(field, value)})&&(${value}=${call})===${failed})${onFailure(key, unit)}`;
}

/** Source that makes the instance in the plain case. If a constructor or setter throws, `build` finds out which. */
function making(plan: Plan, unit: Unit): Code | undefined {
  const { options, afterRead } = plan.layout.members;
  if (options.create || plan.unset.length) return undefined;
  const assignments = plan.fields.map(
    ({ property, required }, index) =>
      js`${!required && js`if(v${index}!==undefined)`}instance[${property}]=v${index};`,
  );
  const result =
    plan.checks.length || afterRead.length
      ? js`${unit.use(conclude)}(${unit.use(plan)},instance,[],true,data,run)`
      : js`instance`;
  return js`made:if(ok){let instance;try{instance=new ${unit.use(plan.type)}();${assignments}}catch{break made}return ${result}}`;
}

function body(plan: Plan, unit: Unit, leave?: Code): Code {
  const values = plan.fields.map((_, index) => js`v${index},`);
  return js`let mark=run.count,ok=true;
${plan.fields.map((field, index) => reading(field, js`v${index}`, plan, unit))}
${plan.rejectsUnknown && js`if(!${unit.use(checkKeys)}(${unit.use(plan)},data,run))ok=false;`}${leave}
${making(plan, unit)}
return ${unit.use(build)}(${unit.use(plan)},[${values}],ok,data,run)`;
}

function embeddedReader(plan: Plan): FieldsReader {
  const unit = new Unit();
  return unit.compile(js`function(data,run){${body(plan, unit)}}`);
}

export function generateReader(plan: Plan): Step {
  const unit = new Unit();
  return unit.compile(js`function(data,run){
if(typeof data!=='object'||data===null||data.constructor!==Object||data.then!==undefined)
return ${unit.use(readObject)}(${unit.use(plan)},data,run);
if(!run.enter(data))return ${unit.use(FAILED)};
${body(plan, unit, js`run.depth--;`)}}`);
}
