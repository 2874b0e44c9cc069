// The part of a model that third parties' kinds can see.
import type { Shape, ShapeField } from '../../types/type.js';
import type { ClassModel, FieldModel } from './model.js';

const shapes = new WeakMap<ClassModel, Shape>();

/** A field's key and its aliases. Of a path, that is the key which the class's own object has. */
export function firstKeys(field: FieldModel): string[] {
  return field.place === 'key' ? field.key.paths.map((path) => path[0] as string) : [];
}

function shapeField(field: FieldModel): ShapeField {
  return {
    property: field.property,
    keys: firstKeys(field),
    wireKey: field.place === 'key' ? field.key : undefined,
    kind: field.type.kind,
    required: field.whenAbsent === 'refuse',
    embedded: field.place === 'embedded' ? shapeOf(field.model) : undefined,
  };
}

export function shapeOf(model: ClassModel): Shape {
  let shape = shapes.get(model);
  if (!shape) {
    const { type, properties, othersKind, keyFor } = model;
    const fields = model.fields.map(shapeField);
    const leaves = fields.flatMap((field) => field.embedded?.leaves ?? (field.wireKey ? [field] : []));
    const restField = model.rest && shapeField(model.rest.field);
    shape = {
      type,
      fields,
      leaves,
      keys: model.keys.known,
      restField,
      properties,
      othersKind,
      layout: { keyFor },
    };
    shapes.set(model, shape);
  }
  return shape;
}
