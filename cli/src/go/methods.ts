// Whether a type has one of the methods that encoding/json calls, its own or a promoted one.
import { type GoType, pointee, type Types } from './types.js';

export interface Method {
  /** The type that declares it. */
  readonly owner: GoType;
  /** Whether Go finds it only on a value that has an address. */
  readonly needsAddress: boolean;
}

export class Methods {
  constructor(private readonly types: Types) {}

  private isInInterface(type: GoType, name: string, seen = new Set<GoType>()): boolean {
    const underlying = this.types.underlying(type);
    if (underlying.kind !== 'interface' || seen.has(underlying)) return false;
    seen.add(underlying);
    return (
      underlying.methods.includes(name) ||
      underlying.embedded.some((each) => this.isInInterface(each, name, seen))
    );
  }

  /** The shallowest field or method of that name counts, and only if it is alone at its depth. */
  find(type: GoType, name: string): Method | undefined {
    const seen = new Set<GoType>();
    let level = [{ type, isAddressed: false }];
    while (level.length) {
      const found: (Method | undefined)[] = [];
      const next: typeof level = [];
      for (const { type: owner, isAddressed } of level) {
        const own = owner.kind === 'named' && owner.spec.file.home.methods.get(`${owner.spec.name}.${name}`);
        if (own) found.push({ owner, needsAddress: own.onPointer && !isAddressed });
        else if (owner !== type && this.isInInterface(owner, name))
          found.push({ owner, needsAddress: false });
        const underlying = this.types.underlying(owner);
        for (const field of underlying.kind === 'struct' ? underlying.fields : []) {
          if (field.name === name) found.push(undefined);
          if (field.isEmbedded)
            next.push({
              type: pointee(field.type),
              isAddressed: isAddressed || field.type.kind === 'pointer',
            });
        }
      }
      if (found.length) return found.length === 1 ? found[0] : undefined;
      for (const each of level) seen.add(each.type);
      // Two paths to a type make it ambiguous, and more would say nothing new.
      const counts = new Map<GoType, number>();
      level = next.filter((each) => {
        counts.set(each.type, (counts.get(each.type) ?? 0) + 1);
        return !seen.has(each.type) && (counts.get(each.type) as number) <= 2;
      });
    }
    return undefined;
  }
}
