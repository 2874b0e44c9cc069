// What the generated functions that write data and text have in common: getting each value, once, and encoding it.

import { FAILED, type Picked } from '../core/issues/run.js';
import { pickedAt } from '../core/json/picked.js';
import { type KeyPath } from '../core/json/wire-key.js';
import { type ClassModel, type FieldModel, type Step } from '../core/model/model.js';
import { isContainer, isUnloaded, ormOf, ormOfValue, ormStartMark } from '../core/orms/hook.js';
import { givesOthers, isObjectFor } from '../core/run/write.js';
import { hiddenIn, writeField } from '../core/run/write-field.js';
import { Code, ifAllowed, joined, js, Unit } from './code.js';
import { GUARDS, onFailure } from './common.js';
import { conversionOnWriting } from './conversions.js';
import { classHeight } from './height.js';
import { encodeCall } from './list.js';

/** A key of the output, and the variable that holds its value. A union's tag has no field. */
export interface Leaf {
  readonly field: FieldModel | undefined;
  readonly path: KeyPath;
  readonly value: Code;
  /** The variable that holds the object it comes from, which is `undefined` if that is not there. */
  readonly owner: Code;
  readonly index: number;
}

/** Whether a value that is not of the model's class can be written as if it were, but for its other properties. */
function isPlainSubstitute(model: ClassModel, value: unknown): boolean {
  if (!isObjectFor(model, value) || hiddenIn(model, value) || givesOthers(model, value)) return false;
  if (model.mayHaveMoreFields) return false;
  if (value.constructor === Object) return true;
  return !(
    isContainer(value) ||
    ormOfValue(value)?.view ||
    (value instanceof model.type && model.fieldsAddedBy(value).length)
  );
}

/** Whether all that decides between generated code and the loop can be seen without running the user's code. */
export function canUnrollWriting({ type, fields, hasIndexKeys, checksInstances }: ClassModel): boolean {
  const isPlain = (field: FieldModel): boolean =>
    field.place === 'embedded'
      ? !field.isAccessor && canUnrollWriting(field.embedded)
      : field.place !== 'union';
  return !hasIndexKeys && !checksInstances && !ormOf(type)?.view && fields.every(isPlain);
}

/** For each leaf: what is picked below it, `undefined` for all of it, or `false` if it is not picked. */
function picksFinder(leaves: readonly Leaf[]): (pick: Picked) => unknown[] {
  let known: WeakMap<Picked, unknown[]> | undefined;
  let lastPick: Picked | undefined;
  let last: unknown[] = [];
  return (pick) => {
    if (pick === lastPick) return last;
    known ??= new WeakMap();
    const below = ({ path }: Leaf): unknown => {
      const inner = pickedAt(pick, path, true);
      return inner?.size ? inner : inner ? undefined : false;
    };
    last = known.get(pick) ?? leaves.map(below);
    lastPick = pick;
    known.set(pick, last);
    return last;
  };
}

/** Generates a step, and on first need another for the calls that leave something out, so that the others test nothing. */
export function withSelective<Result>(
  loop: Step<Result>,
  generate: (selective: Step<Result> | undefined) => Step<Result>,
): Step<Result> {
  let selective: Step<Result> | undefined;
  return generate((value, run) => {
    selective ??= ifAllowed(() => generate(undefined)) ?? loop;
    return selective(value, run);
  });
}

export class LeafWriter extends Unit {
  readonly leaves: Leaf[] = [];
  /** Source that hands anything unusual to the loop, before any getter has run. */
  readonly precheck: Code;
  private owners = 0;

  /** `onOthers` runs if the value has undeclared properties, in the place of handing it to the loop. */
  constructor(
    private readonly model: ClassModel,
    /** The step for a call that leaves something out, by `pick` or `cycles`. Unset if this is to be that step. */
    private readonly selective: Step<unknown> | undefined,
    helpers: { byLoop: Step<unknown> } & Record<string, unknown>,
    onOthers: Code = js`return byLoop(value, run);`,
  ) {
    super({
      FAILED,
      isPlainSubstitute,
      isUnloaded,
      writeField,
      model,
      type: model.type,
      selective,
      ...helpers,
    });
    if (model.tag) this.add(undefined, [model.tag.key], js`value`);
    const embeds = model.fields.some(({ place }) => place === 'embedded');
    this.precheck = js`
  if (value?.constructor === type && ${this.isUnmarked(js`value`)}) {${this.findOthers(model, js`value`, onOthers)}
  } else ${!embeds && js`if (!isPlainSubstitute(model, value)) `}return byLoop(value, run);${this.addFields(model, js`value`)}`;
  }

  /** An ORM may mark a class as its own after this code is generated. */
  private isUnmarked(owner: Code): Code {
    const mark = ormStartMark();
    return mark ? js`${owner}[${this.use(mark, js`ormMark`)}] === undefined` : js`true`;
  }

  private add(field: FieldModel | undefined, path: KeyPath, owner: Code): void {
    const index = this.leaves.length;
    this.leaves.push({ field, path, owner, index, value: js`v${index}` });
  }

  /** An instance's keys nearly always come as the last one's did, which is cheaper to compare than to look up. */
  private findOthers({ othersKind, properties }: ClassModel, owner: Code, onOthers: Code): Code | undefined {
    if (!othersKind) return undefined;
    const seen = this.use([...properties], js`seen`);
    return js`
    let at = 0;
    for (const key in ${owner}) {
      if (at >= ${seen}.length || key !== ${seen}[at]) {
        if (!${this.use(properties, js`properties`)}.has(key)) { ${onOthers} }
        ${seen}[at] = key;
      }
      at++;
    }`;
  }

  /** Notes the leaves of a model, and gives the source that gets and checks the objects which it embeds. */
  private addFields(model: ClassModel, owner: Code): Code[] {
    return model.fields.flatMap((field) => {
      if (field.place === 'key') this.add(field, field.key.path, owner);
      if (field.place !== 'embedded') return [];
      const inner = js`embedded${this.owners++}`;
      const dropsNull = field.whenNull === 'null' || field.whenNull === 'absent';
      return js`
  const ${inner} = ${owner}?.[${field.property}]${dropsNull && js` ?? undefined`};
  if (${inner} !== undefined) {
    if (${inner}?.constructor !== ${this.use(field.embedded.type, js`type`)} || !(${this.isUnmarked(inner)})${!this.selective && js` || run.omitsCycles`}) return byLoop(value, run);${this.findOthers(field.embedded, inner, js`return byLoop(value, run);`)}
  }${this.addFields(field.embedded, inner)}`;
    });
  }

  /** The test for a value that is its own data, or that the field's rules would leave out. */
  isKept({ guard, isDirect, whenNull, whenAbsent, isRequiredOfRows }: FieldModel, value: Code): Code {
    return joined(js` || `, [
      guard && GUARDS[guard](value),
      isDirect && whenNull === 'null' && js`${value} === null`,
      isDirect && whenAbsent !== 'null' && !isRequiredOfRows && js`${value} === undefined`,
    ]);
  }

  /** The test for a value that goes straight to its kind. */
  isDirect({ isDirect, isInferred, type }: FieldModel, value: Code): Code {
    if (!isDirect) return js`false`;
    const isThere = isInferred
      ? js`typeof ${value} === 'object' && ${value} !== null`
      : js`${value} != null && ${value} !== FAILED`;
    // An ORM's collection may not be loaded, which the field's rules see to.
    const mayBeCollection = ['array', 'any'].includes(type.kind.wire);
    const isMember = (type.form === 'one-of' ? type.members : []).map(
      (member) =>
        member.form === 'class' &&
        !isContainer(member.model().type.prototype) &&
        js`${value}.constructor === ${this.use(member.model().type, js`type`)} || `,
    );
    const passesPrecheck = js`${!this.selective && js`!run.omitsCycles && `}(run.awaited === undefined || typeof ${value}.then !== 'function')`;
    return js`${isThere} && ${passesPrecheck}${mayBeCollection && js` && (Array.isArray(${value}) || ${isMember}!isUnloaded(${value}))`}`;
  }

  /** Source that replaces a leaf's value by what `call` gives. */
  step({ value, index }: Leaf, field: FieldModel, call: Code): Code {
    return js`${!this.selective && js`\n    if (picks !== undefined) run.pick = picks[${index}];`}
    ${value} = ${call};${onFailure(value, js`run.nestAt(mark, ${this.use(field.key, js`key`)})`)}`;
  }

  /** Source that replaces a leaf's value by its data. `isHandled` says that a direct value does not get here. */
  encode(leaf: Leaf, field: FieldModel, isHandled = false): Code {
    const { value, owner } = leaf;
    const byRules = js`writeField(${this.use(field, js`field`)}, ${value}, ${owner}, run)`;
    const isUsual = field.isDirect && !isHandled && (!field.guard || field.guard === 'scalar');
    const converts = conversionOnWriting(field, this);
    if (converts) return this.step(leaf, field, js`${converts}(${value}, ${owner}, run)`);
    if (!isUsual) return this.step(leaf, field, byRules);
    const byKind = encodeCall(field.type, value, this);
    return this.step(leaf, field, js`${this.isDirect(field, value)}\n      ? ${byKind}\n      : ${byRules}`);
  }

  /** The test that a leaf is picked and its owner is there, unless that is sure. */
  private isWanted({ owner, index }: Leaf): Code | undefined {
    const test = joined(js` && `, [
      owner.text !== 'value' && js`${owner} !== undefined`,
      !this.selective && js`(picks === undefined || picks[${index}] !== false)`,
    ]);
    return test.text ? js`if (${test}) ` : undefined;
  }

  /** Source that does `then` with a leaf's value, if that is wanted. A getter of the class runs here, in its turn. */
  fetch(leaf: Leaf, then: Code | undefined): Code {
    const { field, value, owner } = leaf;
    const get =
      field?.isAccessor &&
      js`
    try {
      ${value} = ${owner}[${field.property}];
    } catch (cause) {
      ${value} = run.threw(cause);
    }`;
    return js`\n  ${this.isWanted(leaf)}{${get}${then}\n  }`;
  }

  /** Source that gets the values which no getter of the class gives. If one throws all the same, the loop reports it. */
  fetchFields(): Code {
    const gets = this.leaves.map((leaf) => {
      const { field, value, owner } = leaf;
      const source = field ? js`${owner}[${field.property}]` : this.use(this.model.tag?.value, js`tag`);
      return !field?.isAccessor && js`\n    ${this.isWanted(leaf)}${value} = ${source};`;
    });
    return js`${this.leaves.map(({ value }) => js`\n  let ${value};`)}
  try {${gets}
  } catch {
    return byLoop(value, run);
  }`;
  }

  /** `early` may still hand the value to the loop. `late` runs once all fields are written. */
  finish<Result>(early: Code, fields: Code[], late: Code, result: Code): Step<Result> {
    const { selective } = this;
    const height = classHeight(this.model);
    const opens = height === Infinity;
    const start = selective
      ? js`if (run.pick !== undefined || run.omitsCycles) return selective(value, run);`
      : js`const pick = run.pick;`;
    const picks =
      !selective && js`\n  const picks = pick && ${this.use(picksFinder(this.leaves), js`picksOf`)}(pick);`;
    const fits = js`if (run.depth + ${height} > run.limits.maxDepth${height > 1 && !selective && js` || run.omitsCycles`}) return byLoop(value, run);`;
    return this.compile(js`function write(value, run) {
  ${start}
  let others = false;${this.precheck}${picks}${early}
  ${!opens && fits}${this.fetchFields()}
  ${opens && js`if (!run.open(value, type)) return FAILED;`}
  let mark = run.count, ok = true;${fields}
  ${!selective && js`run.pick = pick;`}${late}
  ${opens && js`run.depth--;`}
  return ok ? ${result} : FAILED;
}`);
  }
}
