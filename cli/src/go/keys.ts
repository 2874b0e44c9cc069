// Which fields of a struct have a key, by the rules of encoding/json for tags and for embedding.
import { isExported } from './syntax.js';
import { type GoType, pointee, type StructField, type StructType, type Types } from './types.js';

export interface Keyed {
  /** An embedded type that cannot be found has keys that nobody knows. */
  readonly key: string | undefined;
  /** The embedded fields that lead to it, and then the field itself. */
  readonly path: readonly StructField[];
  readonly isTagged: boolean;
}

export function tagOf({ tag }: StructField): { name: string; options: string[] } {
  const [name = '', ...options] = tag.split(',');
  return { name: /^[\p{L}\p{Nd}!#$%&()*+\-./:;<=>?@[\]^_{|}~ ]+$/u.test(name) ? name : '', options };
}

/** The shallowest field gets a key, and of several the one with a tag. In a tie, none does. */
function winnerOf(rivals: readonly Keyed[]): Keyed[] {
  const [first] = rivals as [Keyed];
  if (first.key === undefined) return [first];
  const shallowest = rivals.filter(({ path }) => path.length === first.path.length);
  const tagged = shallowest.filter(({ isTagged }) => isTagged);
  const best = tagged.length ? tagged : shallowest;
  return best.length === 1 ? best : [];
}

export class Keys {
  private readonly known = new Map<GoType, readonly Keyed[]>();

  constructor(private readonly types: Types) {}

  structOf(type: GoType): StructType {
    return this.types.underlying(type) as StructType;
  }

  of(struct: GoType): readonly Keyed[] {
    const keys = this.known.get(struct) ?? [...this.rivalsIn(struct).values()].flatMap(winnerOf);
    this.known.set(struct, keys);
    return keys;
  }

  /** Every field that claims a key, by key, the shallowest first. */
  private rivalsIn(struct: GoType): Map<string | undefined, Keyed[]> {
    const rivals = new Map<string | undefined, Keyed[]>();
    const visited = new Set<GoType>();
    let level = new Map([[struct, { trail: [] as StructField[], isRepeated: false }]]);
    while (level.size) {
      const next: typeof level = new Map();
      for (const [owner, { trail, isRepeated }] of level) {
        if (visited.has(owner)) continue;
        visited.add(owner);
        for (const field of this.structOf(owner).fields) {
          if (field.tag === '-' || !(field.isEmbedded || isExported(field.name))) continue;
          const inner = field.isEmbedded ? pointee(field.type) : undefined;
          const kind = inner && this.types.underlying(inner).kind;
          if (!isExported(field.name) && kind !== 'struct' && kind !== 'missing') continue;
          const { name } = tagOf(field);
          const path = [...trail, field];
          if (inner && kind === 'struct' && !name) {
            next.set(inner, { trail: next.get(inner)?.trail ?? path, isRepeated: next.has(inner) });
            continue;
          }
          const keyed = {
            key: name || (kind === 'missing' ? undefined : field.name),
            path,
            isTagged: !!name,
          };
          // A struct that is embedded twice at one depth ties with itself.
          rivals.set(keyed.key, [...(rivals.get(keyed.key) ?? []), keyed, ...(isRepeated ? [keyed] : [])]);
        }
      }
      level = next;
    }
    return rivals;
  }
}
