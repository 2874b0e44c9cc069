// Closing what only stock Nest's oversight kept closed, as the manual's table says.
import type { Dto, Property } from './classes.js';
import type { Scenario } from './scenario.js';

/** The source of the handlers that may send this class. */
function sendersOf({ name }: Dto, { dtos, questions }: Scenario): string[] {
  const users = dtos.filter(({ uses }) => uses.includes(name));
  return questions
    .filter(
      ({ handler, direction }) => direction === 'output' && users.some((user) => handler.endsWith(user.name)),
    )
    .map(({ about }) => about);
}

/** Whether class-transformer never sees what a handler sends. */
const isUnseen = (sender: string, { interceptor }: Scenario): boolean =>
  interceptor.place === 'nowhere' || /ConflictException|n\.Res\(\)/.test(sender);

/** The transforms that give a value for `undefined`. */
const FILLING = /"\/files\/"|=== true/;

function mustBeExcluded({ name, source, nested }: Property, scenario: Scenario, senders: string[]): boolean {
  const { transform, whitelist } = scenario.pipe.options;
  if (whitelist && nested && source.includes('ValidateNested') && !source.includes('@c.Type')) return true;
  if (!transform && source.includes('Exclude({ toPlainOnly')) return true;
  return senders.some((sender) => {
    const isFilled = FILLING.test(source) || (sender.includes('{ type:') && source.includes(' = '));
    if (isUnseen(sender, scenario)) return isFilled || sender.includes(`${name}: new Map`);
    const excludesAll = `${sender} ${scenario.interceptor.options?.strategy}`.includes('excludeAll');
    return excludesAll && !source.includes('@c.Type') && new RegExp(`${name}: \\[?\\(\\{`).test(sender);
  });
}

/** The scenario, as it is before its first class moves. */
export function prepared(scenario: Scenario): Scenario {
  let { source } = scenario;
  const dtos = scenario.dtos.map((dto) => {
    const senders = sendersOf(dto, scenario);
    let text = senders.some((sender) => isUnseen(sender, scenario))
      ? dto.source.replace('@c.Expose() get', 'get')
      : dto.source;
    const own = dto.own.map((property) => {
      if (!mustBeExcluded(property, scenario, senders)) return property;
      const changed = `@c.Exclude() @v.IsOptional() ${property.source.replace(/@c\.(Expose|Exclude)\([^)]*\)/, '').trim()}`;
      text = text.replace(property.source.trim(), () => changed);
      return { ...property, source: changed };
    });
    source = source.replace(dto.source, () => text);
    return { ...dto, own, source: text };
  });
  return { ...scenario, dtos, source };
}
