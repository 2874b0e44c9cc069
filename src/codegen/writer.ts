import { FAILED, type Failed, type Run } from '../errors/run.js';
import { escapeString, printData, printString } from '../json/print.js';
import { hasProperties, isPlainData } from '../json/values.js';
import type { Field } from '../resolve/field.js';
import { hiddenByOwnClass } from '../resolve/own-class.js';
import type { Plan } from '../resolve/plan.js';
import { givesOthers, restIn, writeObject, writeOthers, writeRest } from '../runtime/write.js';
import { writeField } from '../runtime/write-field.js';
import { type Code, js, Unit } from './code.js';
import { guardOf, onFailure, type Step } from './common.js';

/** A field with a key, the variable that holds its value, and the one that holds the object it came from. */
interface Leaf {
  readonly field: Field;
  readonly key: string;
  readonly value: Code;
  readonly owner: Code;
  /** Whether it comes after the root's undeclared properties. */
  readonly late: boolean;
}

/** Whether a value that is not of the plan's class can be written as if it were, but for its other properties. */
function isPlainSubstitute(plan: Plan, value: unknown): boolean {
  return hasProperties(value) && !hiddenByOwnClass(plan, value) && !givesOthers(plan, value);
}

/** A function that first gets every property. If anything is unusual, it hands the value to the loop. */
class Writer extends Unit {
  readonly leaves: Leaf[] = [];
  private readonly locals: Code[] = [];

  /** Source that fetches the properties of `owner`. `onOthers` runs if it has undeclared ones. */
  fetch(plan: Plan, owner: Code, onOthers: Code, late?: boolean): Code {
    // An instance's keys nearly always come as the last one's did, which is cheaper to compare than to look up.
    const seen = this.use(['']);
    const scan = js`let at=0;for(const key in ${owner}){if(at>=${seen}.length||key!==${seen}[at]){
if(!${this.use(plan.properties)}.has(key)){${onOthers}}${seen}[at]=key}at++}`;
    const properties = plan.fields.map((field) => {
      if (field.rest) return undefined;
      const value = js`v${this.locals.length}`;
      const isLate = late ?? field.slot.member.accessor;
      this.locals.push(js`,${value}`);
      const get = js`${value}=${owner}[${field.property}];`;
      if (!field.embedded) {
        this.leaves.push({ field, key: field.keys[0] as string, value, owner, late: isLate });
        return get;
      }
      const dropsNull =
        field.nullable && !plan.scope.profile.storage && js`if(${value}===null)${value}=undefined;`;
      return js`${get}${dropsNull}if(${value}!==undefined){${this.fetch(field.embedded, value, js`break plain`, isLate)}}`;
    });
    return js`if(${owner}?.constructor===${this.use(plan.type)}){${!!plan.othersKind && scan}}
else if(!${this.use(isPlainSubstitute)}(${this.use(plan)},${owner}))break plain;${properties}`;
  }

  /** The test for a value that goes straight to its kind. */
  isDirect({ field, value }: Leaf): Code {
    const mayBeFunction = field.slot.member.origin === 'instance' && js`&&typeof ${value}==='object'`;
    return field.direct ? js`${value}!=null&&!run.awaits${mayBeFunction}` : js`false`;
  }

  /** Source that replaces a leaf's value by its data, and goes on with `otherwise` if that does not fail. */
  encode(leaf: Leaf, otherwise?: Code): Code {
    const { field, key, value, owner } = leaf;
    const byRules = js`${this.use(writeField)}(${this.use(field)},${value},${owner},run)`;
    const data = js`${this.isDirect(leaf)}?${this.use(field.kind)}.encode(${value},run):${owner}&&${byRules}`;
    return js`if((${value}=${data})===${this.use(FAILED)})${onFailure(key, this)}${otherwise}`;
  }

  finish<Result>(fetches: Code, body: Code, result: Code, byLoop: Step<Result>): Step<Result> {
    const failed = this.use(FAILED);
    return this.compile(js`function(value,run){plain:{let others=false,rest${this.locals};
try{${fetches}}catch{break plain}
if(!run.enter(value))return ${failed};
let mark=run.count,ok=true;${body}
run.depth--;return ok?${result}:${failed}}
return ${this.use(byLoop)}(value,run)}`);
  }
}

export function generateWriter(plan: Plan): Step {
  const writer = new Writer();
  const fetches = writer.fetch(plan, js`value`, js`others=true;break`);
  const early = writer.leaves.filter(({ late }) => !late);
  const late = writer.leaves.filter(({ late }) => late);
  const encode = (leaf: Leaf): Code => js`if(!(${guardOf(leaf.field, leaf.value)}))${writer.encode(leaf)}`;
  const store = ({ key, value }: Leaf): Code => js`if(${value}!==undefined)output[${key}]=${value};`;
  const tail = (step: typeof writeRest): Code =>
    js`if(!${writer.use(step)}(${writer.use(plan)},value,output,run,others))${onFailure(undefined, writer)}`;

  // A literal is made at its full size, where an object that gains keys is copied as it grows.
  const unsure = early.findIndex(
    ({ field }) => field.omitEmpty || field.omitZero || field.slot.member.facts.optional,
  );
  const literal = (leaves: Leaf[]): Code =>
    js`if(${leaves.map(({ value }) => js`${value}!==undefined&&`)}true){output={${leaves.map(({ key, value }) => js`${key}:${value},`)}};${early.slice(leaves.length).map(store)}}else `;
  const body = js`${early.map(encode)}let output;
${literal(early)}${unsure > 0 && literal(early.slice(0, unsure))}{output={};${early.map(store)}}
if(others)${tail(writeOthers)}${late.map((leaf) => [encode(leaf), store(leaf)])}${!!plan.restField && tail(writeRest)}`;
  return writer.finish(fetches, body, js`output`, (value, run) => writeObject(plan, value, run));
}

/** The text of the keys that `@Rest` holds, if the platform can print them as they are. */
function printRest(plan: Plan, value: unknown, run: Run): string | undefined {
  const rest = restIn(plan, value) ?? {};
  if (plan.restField?.kind.item?.guard !== 'scalar' || rest.constructor !== Object) return undefined;
  for (const key in rest) if (plan.reserved.has(key) || key.charCodeAt(0) < 58) return undefined;
  return isPlainData(rest, run.lookAhead) ? JSON.stringify(rest).slice(1, -1) : undefined;
}

/** Writes straight to text. `byData` writes the data and prints that. */
export function generatePrinter(plan: Plan, byData: Step<string | Failed>): Step<string | Failed> {
  // An object lists integer keys first, and the text must be that of the data.
  if (plan.leaves.some(({ keys }) => /^\d+$/.test(keys[0] as string))) return byData;
  const writer = new Writer();
  const fetches = js`${writer.fetch(plan, js`value`, js`break plain`)}
${!!plan.restField && js`if((rest=${writer.use(printRest)}(${writer.use(plan)},value,run))===undefined)break plain`}`;

  // Joining strings is most of the cost, so punctuation is folded into the keys. `state` says what came last:
  // nothing (0), a whole value (1), or a string that still needs its closing quote (2).
  const append = (label: string, text?: Code, state = 1): Code =>
    js`{output=(state===0?${`{${label}`}:output+(state===1?${`,${label}`}:${`",${label}`}))${text && js`+${text}`};state=${state}}`;
  const members = writer.leaves.map((leaf) => {
    const { field, key, value } = leaf;
    const { guard, print } = field.kind;
    const label = `${printString(key)}:`;
    const asString = append(`${label}"`, js`${writer.use(escapeString)}(${value})`, 2);
    const asBoolean = js`{if(${value})${append(`${label}true`)}else${append(`${label}false`)}}`;
    const guarded = guard === 'string' ? asString : guard === 'boolean' ? asBoolean : append(label, value);
    const printed = js`if((${value}=${writer.use(field.kind)}.print(${value},run))===${writer.use(FAILED)})${onFailure(key, writer)}else${append(label, value)}`;
    const asData = js`${!guard && js`else if(typeof ${value}==='string')${asString}`}
else if(${value}===null)${append(`${label}null`)}
else if(${value}!==undefined)${append(label, js`${writer.use(printData)}(${value},run)`)}`;
    return js`${!!guard && guard !== 'scalar' && js`if(${guardOf(field, value)})${guarded}else `}
${!!print && js`if(${writer.isDirect(leaf)}){${printed}}else `}${writer.encode(leaf, asData)}`;
  });
  const body = js`let output='',state=0;${members}${!!plan.restField && js`if(rest)${append('', js`rest`)}`}`;
  return writer.finish(fetches, body, js`state===0?'{}':output+(state===1?'}':'"}')`, byData);
}
