// The unions whose payload stands under a key of its own, for the members that their class alone tells.

import { type TypeNode } from '../core/model/model.js';
import { nodeOf } from '../types/type-node.js';
import { asUnion } from '../types/union/kind.js';
import { isToldByClass } from '../types/union/tags.js';
import { type Code, js, type Unit } from './code.js';
import { heightOf } from './height.js';

/** The name of a function that stands in for such a union's `decode` or `encode`. */
export function envelopeStep(node: TypeNode, step: 'decode' | 'encode', unit: Unit): Code | undefined {
  const { kind } = node;
  const union = asUnion(kind)?.union;
  const payloadKey = union?.content?.only;
  if (!union || payloadKey === undefined || union.tagsAsText) return undefined;
  const { name, members } = union;
  if (name in Object.prototype || payloadKey in Object.prototype) return undefined;
  const content = unit.use(union.content, js`key`);
  const height = heightOf(node);
  const opens = height === Infinity;
  const cases = members
    .filter(
      (member) =>
        nodeOf(member.kind).form === 'class' && isToldByClass(union, member) && !member.tagProperty(),
    )
    .map((member) => {
      const [tag, own] = [unit.use(member.tags[0], js`tag`), unit.use(member.kind, js`kind`)];
      if (step === 'decode') {
        return js`
    case ${tag}:
      ${opens && js`if (!run.open(value, ${unit.use(union, js`union`)})) return FAILED;\n      run.key = ${content};`}
      result = ${own}.decode(value[${payloadKey}], run);
      ${opens && js`run.depth--;`}
      if (result === FAILED) run.nestAt(mark, ${content}, value);
      return result;`;
      }
      return js`
    case ${unit.use(member.types[0], js`type`)}:
      ${opens && js`if (!run.open({}, ${unit.use(member, js`member`)})) return FAILED;`}
      result = ${own}.encode(value, run);
      ${opens && js`run.depth--;`}
      if (result === FAILED) {
        run.nestAt(mark, ${content}, undefined);
        return FAILED;
      }
      if (result[${name}] === ${tag}) delete result[${name}];
      return { ${name}: ${tag}, ${payloadKey}: result };`;
    });
  // Any further key is for the kind to judge.
  const choice =
    step === 'decode'
      ? js`let keys = 0;
  if (value?.constructor === Object && value[${payloadKey}] !== undefined) for (const key in value) keys++;
  if (keys === 2) switch (value[${name}])`
      : js`if (run.pick === undefined && value?.then === undefined) switch (value?.constructor)`;
  const byKind = js`return ${unit.use(kind, js`kind`)}[${step}](value, run);`;
  return unit.declare(js`(value, run) {
  ${!opens && js`if (run.depth + ${height} > run.limits.maxDepth) ${byKind}`}
  const mark = run.count;
  let result;
  ${choice} {${cases}
  }
  ${byKind}
}`);
}
