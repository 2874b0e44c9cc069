import { type ClassModel, type Step } from '../core/model/model.js';
import { writeOthers } from '../core/run/write.js';
import { writeRest } from '../features/keyless/rest.js';
import { Code, joined, js } from './code.js';
import { classHeight } from './height.js';
import { canUnrollWriting, type Leaf, LeafWriter, withSelective } from './leaves.js';

/** An object literal of the leaves, with one inside it for each group of paths. */
function literalOf(leaves: readonly Leaf[], depth = 0): Code {
  const keys = [...new Set(leaves.map(({ path }) => path[depth]))];
  const members = keys.map((key) => {
    const below = leaves.filter(({ path }) => path[depth] === key);
    const first = below[0] as Leaf;
    return js`${key}: ${first.path.length === depth + 1 ? first.value : literalOf(below, depth + 1)}`;
  });
  return js`{ ${joined(js`, `, members)} }`;
}

function store({ field, path, value }: Leaf, writer: LeafWriter): Code {
  const set =
    path.length > 1
      ? js`${writer.use(field?.key, js`key`)}.setIn(output, ${value})`
      : js`output[${path[0]}] = ${value}`;
  return js`\n    if (${value} !== undefined) ${set};`;
}

/** A literal is made at its full size, where an object that gains keys is copied as it grows. */
export function assemble(writer: LeafWriter): Code {
  const { leaves } = writer;
  const areThere = (some: readonly Leaf[]): Code =>
    joined(js` && `, [js`true`, ...some.map(({ value }) => js`${value} !== undefined`)]);
  const startingWith = (sure: readonly Leaf[]): Code => js`{
    const output = ${literalOf(sure)};${leaves.slice(sure.length).map((leaf) => store(leaf, writer))}
    return output;
  }`;
  const firstUnsure = leaves.findIndex(
    ({ field }) => field && (field.omits !== 'none' || field.facts.optional),
  );
  const sure = leaves.slice(0, Math.max(firstUnsure, 0));
  const values = joined(
    js`, `,
    leaves.map(({ value }) => value),
  );
  // A function of its own is compiled only if a value is ever left out.
  const withGaps = writer.declare(js`(${values}) {
  ${sure.length > 0 && js`if (${areThere(sure)}) ${startingWith(sure)}`}
  ${startingWith([])}
}`);
  return js`\n  let output = ${areThere(leaves)} ? ${literalOf(leaves)} : ${withGaps}(${values});`;
}

export function generateWriter(model: ClassModel, byLoop: Step): Step {
  return canUnrollWriting(model)
    ? withSelective(byLoop, (selective) => writerOf(model, byLoop, selective))
    : byLoop;
}

function writerOf(model: ClassModel, byLoop: Step, selective: Step | undefined): Step {
  // Undeclared properties come before accessors, and may hold anything.
  const takesOthers = classHeight(model) === Infinity && !model.fields.some(({ isAccessor }) => isAccessor);
  const writer = new LeafWriter(
    model,
    selective,
    { byLoop, writeOthers, writeRest },
    takesOthers ? js`others = true; break;` : undefined,
  );
  const fields = writer.leaves.map((leaf) => {
    const { field, value } = leaf;
    const kept = field && writer.isKept(field, value);
    return writer.fetch(
      leaf,
      field && js`\n    ${!!kept?.text && js`if (!(${kept})) `}{${writer.encode(leaf, field)}\n    }`,
    );
  });
  const others = takesOthers && js`\n  if (others && !writeOthers(model, value, output, run)) ok = false;`;
  const rest =
    model.restField &&
    js`\n  if (!run.stopped && (output = writeRest(model, value, output, run, others)) === FAILED) ok = false;`;
  return writer.finish(js``, fields, js`${assemble(writer)}${others}${rest}`, js`output`);
}
