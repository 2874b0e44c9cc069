// Arrays whose items are of several types.
import { Field, Serializable, Subtype, serializer, t } from 'tagwire';

// A union tells unrelated classes apart by a key.
class Circle {
  @Field() radius!: number;
}
class Rectangle {
  @Field() width!: number;
  @Field() height!: number;
}
class Drawing {
  @Field([t.union('type', { circle: Circle, rectangle: Rectangle })]) shapes!: (Circle | Rectangle)[];
}

const drawn = '{"shapes":[{"type":"circle","radius":1},{"type":"rectangle","width":2,"height":3}]}';
const drawing = serializer.parse(Drawing, drawn);
console.log(drawing.shapes, serializer.stringify(drawing) === drawn);
// => [ Circle { radius: 1 }, Rectangle { width: 2, height: 3 } ] true

// In a hierarchy, each subclass names itself, and a field of the base class holds any of them.
@Serializable({ tag: 'type' })
abstract class Block {}
@Subtype('text')
class Text extends Block {
  @Field() body = '';
}
@Subtype('section')
class Section extends Block {
  @Field([Block]) blocks: Block[] = [];
}

const written = '{"type":"section","blocks":[{"type":"text","body":"Hi"}]}';
const page = serializer.parse(Section, written);
console.log(page.blocks[0] instanceof Text, serializer.stringify(page) === written);
// => true true

// In a tuple, each place has a type of its own.
const pair = '[[234,50,7,116,194,41,64,225,177,151,60,195,60,45,123,106],true]';
const [id, active] = serializer.parse(t.tuple(t.bytes('array'), Boolean), pair);
console.log(id.constructor.name, id.length, active);
// => Uint8Array 16 true
