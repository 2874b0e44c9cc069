// The rules that OpenAI and Anthropic publish for the schemas of structured output, as far as both hold.
// Anthropic also refuses a schema that refers to itself.

const KEYWORDS = [
  '$schema',
  '$defs',
  'definitions',
  '$ref',
  'title',
  'description',
  'type',
  'enum',
  'anyOf',
  'items',
  'properties',
  'required',
  'additionalProperties',
  'format',
  'pattern',
];
const FORMATS = ['date-time', 'time', 'date', 'duration', 'email', 'hostname', 'ipv4', 'ipv6', 'uuid'];

function breachesIn(schema, root, place: string): string[] {
  const { type, anyOf, $ref, properties = {}, required = [], items, format, pattern } = schema;
  const isObject = [type].flat().includes('object');
  const target = $ref
    ?.split('/')
    .slice(1)
    .reduce((within, key) => within?.[key], root);
  const breaches = [
    ...Object.keys(schema).filter((keyword) => !KEYWORDS.includes(keyword)),
    !(type || anyOf || $ref) && 'no type',
    anyOf && (type || isObject) && 'anyOf beside a type',
    $ref && (!target || Object.keys(schema).length > 1) && 'a broken reference, or one with siblings',
    isObject && schema.additionalProperties !== false && 'open keys',
    isObject && `${required}` !== `${Object.keys(properties)}` && 'an optional key',
    type === 'array' && (!items || Array.isArray(items)) && 'no one type of items',
    format && !FORMATS.includes(format) && `the format ${format}`,
    /\(\?<?[=!]|\\[bB1-9]/.test(pattern ?? '') && `the pattern ${pattern}`,
  ];
  const inner = {
    ...properties,
    ...schema.$defs,
    ...schema.definitions,
    ...anyOf,
    ...(items && { '[]': items }),
  };
  return [
    ...breaches.filter(Boolean).map((breach) => `${place}: ${breach}`),
    ...Object.entries(inner).flatMap(([key, each]) => breachesIn(each, root, `${place}/${key}`)),
  ];
}

export function breachesOfStrictMode(schema): string[] {
  return schema.type === 'object' ? breachesIn(schema, schema, '#') : ['the root is no object'];
}
