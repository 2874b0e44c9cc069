// A tree whose nodes know their parents. Writing leaves the parents out, and reading puts them back.
import { Field, Optional, Serializable, Serializer } from 'tagwire';

@Serializable<Folder>({
  afterRead(folder) {
    for (const child of folder.children) child.parent = folder;
  },
})
class Folder {
  @Field() name = '';
  @Field(() => Folder) @Optional() parent?: Folder;
  @Field([() => Folder]) children: Folder[] = [];
}

const api = new Serializer({ cycles: 'omit' });
const root = api.parse(Folder, '{"name":"a","children":[{"name":"b"}]}');
console.log(root.children[0]?.parent === root, api.stringify(root));
// => true {"name":"a","children":[{"name":"b","children":[]}]}
