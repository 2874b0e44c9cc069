// A plugin that takes length limits from a static property, enforces them and puts them in the schema.
import { type Class, type FieldFacts, JsonName, type Plugin, Serializer } from 'tagwire';

const limitsOf = (type: Class) =>
  Object.entries((type as { longest?: Record<string, number> }).longest ?? {});

const longest: Plugin = {
  name: 'longest',
  declare(type) {
    const fields = new Map<string, FieldFacts>();
    for (const [property, maxLength] of limitsOf(type))
      fields.set(property, { keywords: () => ({ maxLength }) });
    return { fields, rulesOnly: true };
  },
  check(type) {
    const limits = limitsOf(type);
    if (!limits.length) return undefined;
    return (instance) =>
      limits
        .filter(([property, most]) => [...(Reflect.get(instance, property) ?? '')].length > most)
        .map(([property, most]) => ({
          property,
          constraint: 'longest',
          message: `at most ${most} characters`,
        }));
  },
};

class Post {
  static longest = { title: 5 };
  @JsonName('post_title') title!: string;
}

const serializer = new Serializer({ plugins: [longest] });
const result = serializer.safeFromJSON([Post], [{ post_title: 'Too long' }]);
console.log(result.ok || result.error.message);
// => Cannot read Post[]: [0].post_title: at most 5 characters
console.log(JSON.stringify(serializer.schema(Post).properties));
// => {"post_title":{"type":"string","maxLength":5}}
