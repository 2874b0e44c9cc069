// Read every version of a stored document, and write only the latest.
import { Field, Serializable, serializer, t } from 'tagwire';

@Serializable({
  // Each step lifts the data by one version.
  beforeRead(data) {
    if (data.version === undefined) Object.assign(data, { version: 2, theme: data.dark ? 'dark' : 'light' });
    if (data.version === 2) Object.assign(data, { version: 3, themes: [data.theme] });
  },
})
class Settings {
  @Field(t.literal(3)) version = 3 as const;
  @Field([String]) themes!: string[];
}

const stored = serializer.parse([Settings], '[{"dark":true},{"version":2,"theme":"sepia"}]');
console.log(serializer.stringify(stored));
// => [{"version":3,"themes":["dark"]},{"version":3,"themes":["sepia"]}]
