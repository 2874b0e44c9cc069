// Metadata whose shape nobody declares.
import { Field, RawJson, serializer, t } from 'tagwire';

class Upload {
  // Any JSON, as plain data.
  @Field(t.json) parsed!: unknown;
  // Any JSON, as the very text that came.
  @Field(t.raw) verbatim!: RawJson;
  // An object with any keys.
  @Field(t.record(t.json)) labels!: Record<string, unknown>;
}

const text = '{"parsed":[{"a":"A"},{"b":"B"}],"verbatim":[{"a": "A"}, {"b": "B"}],"labels":{"x":1}}';
const upload = serializer.parse(Upload, text);
console.log(upload.verbatim.text, upload.labels, serializer.stringify(upload) === text);
// => [{"a": "A"}, {"b": "B"}] { x: 1 } true
