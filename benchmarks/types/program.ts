// A program of many decorated classes, no two with the same types, so that the compiler's caches cannot help much.

function declarations(index: number): string {
  const previous = `Model${Math.max(index - 1, 0)}`;
  return `
    export enum State${index} { Draft, Open, Closed }
    export class Model${index} {
      @Field(t.int64) readonly id!: bigint;
      @Field(String) @JsonName('display_name') @Trim() name!: string;
      @Field(String) kind: 'a${index}' | 'b${index}' = 'a${index}';
      @Field(Boolean) active = true;
      @Optional() @Field(Number) score?: number;
      @Nullable(String) note: string | null = null;
      @Enum(State${index}, { names: 'lower' }) state = State${index}.Draft;
      @DateFormat('unix') created!: Date;
      @Field([() => ${previous}]) children: readonly ${previous}[] = [];
      @Nullable(() => ${previous}) parent!: ${previous} | null;
    }
    export const read${index} = (text: string): bigint => serializer.parse(Model${index}, text).id;`;
}

const DECORATORS = ['DateFormat', 'Enum', 'Field', 'JsonName', 'Nullable', 'Optional', 'Trim'];

/** Unless `checked`, the decorators are stand-ins that fit any property. */
export function programOf(checked: boolean, classes: number): string {
  const decorators = checked
    ? [`import { ${DECORATORS.join(', ')} } from 'tagwire';`]
    : DECORATORS.map(
        (name) =>
          `declare function ${name}(type?: Type | string | object, options?: object): FieldDecorator;`,
      );
  const body = Array.from({ length: classes }, (_, index) => declarations(index));
  return [
    "import { type FieldDecorator, serializer, type Type, t } from 'tagwire';",
    ...decorators,
    ...body,
  ].join('\n');
}
