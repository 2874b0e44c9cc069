// Trading class-transformer's decorators for tagwire's, as the manual's table says.
import type { Dto, Property } from './classes.js';
import { edited, type Scenario } from './scenario.js';

const TYPES = { string: 'String', number: 'Number', boolean: 'Boolean', Date: 'Date' };
const EXCLUSIVE = /excludeAll|excludeExtraneousValues|Exclude\(\) class/;

/** Whether the class travels somewhere under these options. */
function isUsedWith(
  options: RegExp,
  { name }: Dto,
  { dtos, questions, pipe, interceptor }: Scenario,
): boolean {
  const users = dtos.filter(({ uses }) => uses.includes(name));
  const handlers = questions.filter(({ handler }) => users.some((user) => handler.endsWith(user.name)));
  return options.test(
    JSON.stringify([
      pipe,
      interceptor,
      handlers.map(({ about }) => about),
      users.map(({ source }) => source),
    ]),
  );
}

/** Whether the class is sent somewhere with no ClassSerializerInterceptor to see it. */
function isSentUnserialized(dto: Dto, scenario: Scenario): boolean {
  return (
    scenario.interceptor.place === 'nowhere' || isUsedWith(/ConflictException|n\.Res\(\)/, dto, scenario)
  );
}

function tradeProperty(
  { name: property, source, sort, nested }: Property,
  dto: Dto,
  scenario: Scenario,
): string {
  const { whitelist, transform } = scenario.pipe.options;
  const exclusive = isUsedWith(EXCLUSIVE, dto, scenario);
  const [visibility = ''] = /@c\.(Expose|Exclude)\([^)]*\)/.exec(source) ?? [];
  const isMadeOfRows = isUsedWith(/\{ type:/, dto, scenario);
  const isSet = (!whitelist || source.includes('@v.')) && (transform || !visibility.includes('toPlainOnly'));
  // Groups and versions become profiles, which changes the handlers too. A property with only rules needs nothing.
  // Rows are read by the name of an `@Expose`, so it stays until the property is renamed.
  const stays = /groups|since/.test(visibility) || (visibility.includes('name:') && isMadeOfRows);
  const isKept = stays || (!visibility && !exclusive && /@[cv]\./.test(source));
  if (isKept && !nested) return source;

  const marks = [
    `@w.Optional() @w.Nullable(${nested ? (nested.many ? `[${nested.dto.name}]` : nested.dto.name) : (TYPES[sort?.type ?? ''] ?? 'w.t.json')})`,
  ];
  const name = /name: ("\w+")/.exec(visibility)?.[1];
  if (name && !stays) marks.push(`@w.JsonName(${name})`);
  const holdsPlain =
    !source.includes('@c.Type(() => Dto') && isUsedWith(new RegExp(`${property}: \\[?\\(\\{`), dto, scenario);
  const isHidden =
    visibility === '@c.Exclude()' ||
    (visibility.includes('toClassOnly') && isMadeOfRows) ||
    (exclusive && !source.includes('@c.Expose')) ||
    (holdsPlain && isUsedWith(/excludeAll/, dto, scenario));
  if (isHidden || (visibility.includes('toPlainOnly') && !isSet)) marks.push('@w.Omit()');
  else if (visibility.includes('toPlainOnly')) marks.push('@w.WriteOnly()');
  else if (visibility.includes('toClassOnly') || !isSet) marks.push('@w.ReadOnly()');
  const rest = stays ? source : source.replace(visibility, '');
  return `${marks.join(' ')} ${rest.replace(/@c\.Type\(\(\) => Dto\d\)/, '')}`;
}

/** The scenario, with the decorators of its classes traded. */
export function traded(scenario: Scenario): Scenario {
  let { source, dtos } = edited(scenario, (property, dto) => tradeProperty(property, dto, scenario));
  for (const dto of dtos) {
    const own = dto.source
      .replace('@c.Exclude() class', '@w.Serializable({ fields: "decorated" }) class')
      .replace('@c.Expose() get', isSentUnserialized(dto, scenario) ? '$&' : '@w.Field() get');
    source = source.replace(dto.source, () => own);
    dtos = dtos.with(dtos.indexOf(dto), { ...dto, source: own });
  }
  return { ...scenario, dtos, source };
}
