// Going straight to the member of a `t.oneOf` that a usual value is meant for. Any other value goes to its kind.

import { type Properties } from '../core/json/values.js';
import { type TypeNode } from '../core/model/model.js';
import { type Choice } from '../types/class-choice.js';
import { type Kind } from '../types/kind.js';
import { type OneOfKind } from '../types/one-of.js';
import { nodeOf } from '../types/type-node.js';
import { type Code, joined, js, type Unit } from './code.js';
import { GUARDS } from './common.js';

/** The source that reads or writes `value` by a type. */
type Call = (node: TypeNode, value: Code, unit: Unit) => Code;

/** Each clue takes two bits of a small integer. */
const MOST_CLUES = 15;
/** The input decides how many combinations of keys there are. */
const MOST_REMEMBERED = 1000;

/** The test for a scalar that the first member which could take it keeps as it is. */
export function isKeptByOneOf(kind: Kind, value: Code): Code {
  const { takers } = kind as OneOfKind;
  const tests = (['string', 'number', 'boolean'] as const).map((sort) => {
    const guard = takers(sort)[0]?.guard;
    return guard && js`(typeof ${value} === ${sort} && (${GUARDS[guard](value)}))`;
  });
  return joined(js` || `, [js`false`, ...tests]);
}

/** The class, if a kind is one that finds no fault with an object as a whole, after which another might be tried. */
function plainClass(kind: Kind): TypeNode | undefined {
  const node: TypeNode = nodeOf(kind);
  return node.form === 'class' && !node.model().beforeRead.length ? node : undefined;
}

/** The source of the index of the class that plain data stands for, or of -1. */
function indexOfClass({ telling, choose }: Choice, classes: readonly Kind[], unit: Unit): Code | undefined {
  const keys = telling.map(({ field }) => field.wireKey?.only);
  if (keys.length > MOST_CLUES || keys.some((key) => key === undefined || key in Object.prototype))
    return undefined;
  const states = telling.map(({ literal }, index) => {
    const meets = literal !== undefined && js`held === ${unit.use(literal, js`literal`)} ? 1 : `;
    return js`((held = value[${keys[index]}]) === undefined ? 0 : ${meets}held === null ? 2 : 3) << ${2 * index}`;
  });
  const known: number[] = [];
  let remembered = 0;
  function learn(state: number, data: Properties): number {
    const chosen = choose(data, 'data');
    const index = chosen.length === 1 ? classes.indexOf(chosen[0] as Kind) : -1;
    if (remembered++ < MOST_REMEMBERED) known[state] = index;
    return index;
  }
  return js`${unit.use(known, js`known`)}[held = ${joined(js` | `, [js`0`, ...states])}] ?? ${unit.use(learn, js`learn`)}(held, value)`;
}

function byKeys(kind: OneOfKind, call: Call, unit: Unit): Code | undefined {
  const classes = kind.takers('object');
  // A member of another sort might take the data first.
  if (!classes.every(plainClass)) return undefined;
  const choice = kind.choice();
  const index = choice ? indexOfClass(choice, classes, unit) : classes.length === 1 && js`0`;
  const cases = classes.map(
    (member, at) => js`\n    case ${at}: return ${call(nodeOf(member), js`value`, unit)};`,
  );
  return index
    ? js`if (value?.constructor === Object && value.then === undefined) switch (${index}) {${cases}\n  }`
    : undefined;
}

function byClass(kind: OneOfKind, call: Call, unit: Unit): Code[] {
  const classes = kind.takers('object').map(plainClass);
  // A member of another sort might take an instance first.
  if (classes.includes(undefined) || new Set(classes.map(typeIn)).size < classes.length) return [];
  return classes.map(
    (node) =>
      js`\n  if (value?.constructor === ${unit.use(typeIn(node), js`type`)} && value.then === undefined && value.toJSON === undefined) return ${call(node as TypeNode, js`value`, unit)};`,
  );
}

const typeIn = (node: TypeNode | undefined): unknown => node?.form === 'class' && node.model().type;

/** The name of a function that stands in for the kind's `decode` or `encode`. */
export function oneOfStep(node: TypeNode, step: 'decode' | 'encode', call: Call, unit: Unit): Code {
  const kind = node.kind as OneOfKind;
  // A class refuses an array as it is, unless its hook makes an object of that.
  const [list] = kind
    .takers('array')
    .filter((member) => !plainClass(member))
    .map((member): TypeNode => nodeOf(member));
  const byList =
    list?.form === 'list' &&
    js`if (value?.constructor === Array && value.toJSON === undefined) return ${call(list, js`value`, unit)};`;
  return unit.declare(js`(value, run) {
  let held;
  if (${isKeptByOneOf(kind, js`value`)}) return value;
  ${byList}
  ${step === 'decode' ? byKeys(kind, call, unit) : byClass(kind, call, unit)}
  return ${unit.use(kind, js`kind`)}[${step}](value, run);
}`);
}
