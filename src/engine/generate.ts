// The loops of read.ts and write.ts, unrolled for one plan, so that each property access and each call sees one
// shape. No rule lives here: whatever is not the plain case goes to the same functions that the loops call.
import { FAILED, type Failed, type Run } from '../errors/run.js';
import { printData, printString } from '../json/print.js';
import { hasProperties } from '../json/values.js';
import type { Guard } from '../kinds/kind.js';
import type { Field } from '../plan/field.js';
import { hiddenByOwnClass, type Plan } from '../plan/plan.js';
import { build, conclude } from './build.js';
import { type Code, js, Unit } from './code.js';
import { checkKeys, type FieldsReader, readKeyless, readObject } from './read.js';
import { keyIn, readField } from './read-field.js';
import { givesOthers, writeObject, writeOthers, writeRest } from './write.js';
import { writeField } from './write-field.js';

type Step<Result = unknown> = (value: unknown, run: Run) => Result;

const GUARDS: Record<Guard, (value: Code) => Code> = {
  string: (value) => js`typeof ${value}==='string'`,
  boolean: (value) => js`typeof ${value}==='boolean'`,
  number: (value) => js`typeof ${value}==='number'&&Math.abs(${value})<=${Number.MAX_SAFE_INTEGER}`,
  integer: (value) => js`Number.isSafeInteger(${value})`,
};

function guardOf({ direct, kind }: Field, value: Code): Code {
  return direct && kind.guard ? GUARDS[kind.guard](value) : js`false`;
}

/** Names that every object inherits need the care that the loops take. */
export function canUnroll(plan: Plan): boolean {
  return plan.fields.every(
    ({ property, keys, embedded }) =>
      ![property, ...keys].some((name) => name in Object.prototype) && (!embedded || canUnroll(embedded)),
  );
}

function onFailure(key: Code | string | undefined, failed: Code): Code {
  return js`{ok=false;mark=run.nest(mark,${key ?? js`undefined`});if(run.stopped)return ${failed}}`;
}

function readingBody(plan: Plan, unit: Unit, leave: Code | undefined): Code {
  const failed = unit.use(FAILED);
  const { fields, layout, checks, unset } = plan;
  const reads = fields.map((field, index) => {
    const value = js`v${index}`;
    const own = unit.use(field);
    if (!field.keys.length) {
      const inner = field.embedded && fieldsReader(field.embedded);
      const call =
        inner && field.required
          ? js`${unit.use(inner)}(data,run)`
          : js`${unit.use(readKeyless)}(${own},${unit.use(plan)},${unit.use(inner)},data,run)`;
      return js`let ${value}=${call};if(${value}===${failed})${onFailure(undefined, failed)}`;
    }
    const key = field.keys.length > 1 ? js`${unit.use(keyIn)}(${own},data)` : field.keys[0];
    const byRules = js`${unit.use(readField)}(${own},${value},data,run)`;
    const call =
      field.direct && !field.slot.member.facts.convert
        ? js`${value}==null?${byRules}:${unit.use(field.kind)}.decode(${value},run)`
        : byRules;
    return js`let ${value}=data[${key}];if(!(${guardOf(field, value)})&&(${value}=${call})===${failed})${onFailure(key, failed)}`;
  });

  const byLoop = js`${unit.use(build)}(${unit.use(plan)},[${fields.map((_, index) => js`v${index},`)}],ok,data,run)`;
  const { options, afterRead } = layout.members;
  const assignments = fields.map(
    ({ property, required }, index) =>
      js`${!required && js`if(v${index}!==undefined)`}instance[${property}]=v${index};`,
  );
  const concluded =
    checks.length || afterRead.length
      ? js`${unit.use(conclude)}(${unit.use(plan)},instance,[],true,data,run)`
      : js`instance`;
  return js`let mark=run.count,ok=true;${reads}
${plan.rejectsUnknown && js`if(!${unit.use(checkKeys)}(${unit.use(plan)},data,run))ok=false;`}${leave}
${
  !options.create &&
  !unset.length &&
  js`made:if(ok){let instance;try{instance=new ${unit.use(plan.type)}();${assignments}}catch{break made}return ${concluded}}`
}return ${byLoop}`;
}

function fieldsReader(plan: Plan): FieldsReader {
  const unit = new Unit();
  return unit.compile(js`function(data,run){${readingBody(plan, unit, undefined)}}`);
}

export function generateReader(plan: Plan): Step {
  const unit = new Unit();
  return unit.compile(js`function(data,run){
if(typeof data!=='object'||data===null||data.constructor!==Object||data.then!==undefined)return ${unit.use(readObject)}(${unit.use(plan)},data,run);
if(!run.enter(data))return ${unit.use(FAILED)};
${readingBody(plan, unit, js`run.depth--;`)}}`);
}

/** Whether a value that is not of the plan's class can be written as if it were, but for its other properties. */
function isPlainSubstitute(plan: Plan, value: unknown): boolean {
  return hasProperties(value) && !hiddenByOwnClass(plan, value) && !givesOthers(plan, value);
}

interface Writer {
  readonly unit: Unit;
  /** Source that gets every property, and leaves the block `plain` if a value needs the loop. */
  readonly fetches: Code[];
  locals: number;
}

/** Fetches the properties of `holder`, and gives the source that writes them through `emit`. */
function writingBody(
  plan: Plan,
  holder: Code,
  writer: Writer,
  emit: (field: Field, value: Code, owner: Code) => Code,
  others?: Code,
): Code[] {
  const { unit, fetches } = writer;
  // An instance's keys nearly always come as the last one's did, which is cheaper to compare than to look up.
  const seen = unit.use([]);
  const scan = js`{let at=0;for(const key in ${holder}){if(key!==${seen}[at]){if(!${unit.use(plan.properties)}.has(key))${others ? js`{others=true;break}` : js`break plain;`}${seen}[at]=key}at++}}`;
  fetches.push(
    js`if(${holder}?.constructor===${unit.use(plan.type)}){${!!plan.othersKind && scan}}else if(!${unit.use(isPlainSubstitute)}(${unit.use(plan)},${holder}))break plain;`,
  );
  let othersDue = others;
  const body = plan.fields.flatMap((field) => {
    if (field.rest) return [];
    const value = js`v${writer.locals++}`;
    const before = field.slot.member.accessor && othersDue ? [othersDue] : [];
    if (before.length) othersDue = undefined;
    fetches.push(js`${value}=${holder}[${field.property}];`);
    if (!field.embedded) return [...before, emit(field, value, holder)];
    const there =
      field.nullable && !plan.scope.profile.storage ? js`${value}!=null` : js`${value}!==undefined`;
    fetches.push(js`if(${there}){`);
    const inner = writingBody(field.embedded, value, writer, emit);
    fetches.push(js`}`);
    return [...before, js`if(${there}){${inner}}`];
  });
  return othersDue ? [...body, othersDue] : body;
}

function writingFunction(writer: Writer, start: Code, body: Code[], end: Code, byLoop: Code): Code {
  const failed = writer.unit.use(FAILED);
  const locals = Array.from({ length: writer.locals }, (_, index) => js`,v${index}`);
  return js`function(value,run){plain:{let others=false${locals};
try{${writer.fetches}}catch{break plain}
if(!run.enter(value))return ${failed};
let mark=run.count,ok=true,output=${start};${body}
run.depth--;return ok?${end}:${failed}}
return ${byLoop}}`;
}

function goesToKind(field: Field, value: Code): Code {
  const mayBeFunction = field.slot.member.origin === 'instance' && js`&&typeof ${value}==='object'`;
  return field.direct ? js`${value}!=null&&!run.awaits${mayBeFunction}` : js`false`;
}

export function generateWriter(plan: Plan): Step {
  const unit = new Unit();
  const writer: Writer = { unit, fetches: [], locals: 0 };
  const failed = unit.use(FAILED);
  const tail = (step: typeof writeRest): Code =>
    js`!${unit.use(step)}(${unit.use(plan)},value,output,run))${onFailure(undefined, failed)}`;
  const body = writingBody(
    plan,
    js`value`,
    writer,
    (field, value, owner) => {
      const key = field.keys[0];
      return js`if(!(${guardOf(field, value)}))${value}=${goesToKind(field, value)}?${unit.use(field.kind)}.encode(${value},run):${unit.use(writeField)}(${unit.use(field)},${value},${owner},run);
if(${value}===${failed})${onFailure(key, failed)}else if(${value}!==undefined)output[${key}]=${value};`;
    },
    js`if(others&&${tail(writeOthers)}`,
  );
  if (plan.restField) body.push(js`if(${tail(writeRest)}`);
  return unit.compile(
    writingFunction(
      writer,
      js`{}`,
      body,
      js`output`,
      js`${unit.use(writeObject)}(${unit.use(plan)},value,run)`,
    ),
  );
}

/** Writes straight to text. `byData` writes the data and prints that. */
export function generatePrinter(plan: Plan, byData: Step<string | Failed>): Step<string | Failed> {
  // An object lists integer keys first, and the text must be that of the data.
  if (plan.restField || plan.leaves.some(({ keys }) => /^\d+$/.test(keys[0] as string))) return byData;
  const unit = new Unit();
  const writer: Writer = { unit, fetches: [], locals: 0 };
  const failed = unit.use(FAILED);
  const body = writingBody(plan, js`value`, writer, (field, value, owner) => {
    const { kind, keys } = field;
    const label = `${printString(keys[0] as string)}:`;
    const append = (text: Code): Code => js`output+=(output===''?${`{${label}`}:${`,${label}`})+${text};`;
    const printed = js`${unit.use(printData)}(${value},run)`;
    const asText = kind.guard === 'string' ? js`${unit.use(printString)}(${value})` : value;
    return js`if(${guardOf(field, value)})${append(asText)}
${!!kind.print && js`else if(${goesToKind(field, value)}){if((${value}=${unit.use(kind)}.print(${value},run))===${failed})${onFailure(keys[0], failed)}else ${append(value)}}`}
else if((${value}=${goesToKind(field, value)}?${unit.use(kind)}.encode(${value},run):${unit.use(writeField)}(${unit.use(field)},${value},${owner},run))===${failed})${onFailure(keys[0], failed)}
else if(${value}!==undefined)${append(printed)}`;
  });
  return unit.compile(
    writingFunction(
      writer,
      js`''`,
      body,
      js`output===''?'{}':output+'}'`,
      js`${unit.use(byData)}(value,run)`,
    ),
  );
}
