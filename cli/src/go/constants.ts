// The values of Go's constant expressions.
import type { ConstantSpec, GoFile, GoPackage, Packages } from './packages.js';
import { type ConstantValue, type Expression, isExported } from './syntax.js';
import type { GoType, Types } from './types.js';

/** An untyped constant has no `type`. */
interface Evaluated {
  readonly value: ConstantValue | undefined;
  readonly type?: GoType;
}

const ON_INTEGERS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | undefined>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b ? a / b : undefined),
  '%': (a, b) => (b ? a % b : undefined),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&^': (a, b) => a & ~b,
  '<<': (a, b) => (b < 1024n ? a << b : undefined),
  '>>': (a, b) => (b >= 0n ? a >> b : undefined),
};

const ON_FLOATS: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

const isNumeric = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

function operate(
  operator: string,
  a: ConstantValue | undefined,
  b: ConstantValue | undefined,
): ConstantValue | undefined {
  if (typeof a === 'bigint' && typeof b === 'bigint') return ON_INTEGERS[operator]?.(a, b);
  if (isNumeric(a) && isNumeric(b)) return ON_FLOATS[operator]?.(Number(a), Number(b));
  return typeof a === 'string' && typeof b === 'string' && operator === '+' ? a + b : undefined;
}

export class Constants {
  private readonly known = new Map<ConstantSpec, Evaluated | undefined>();
  private readonly byPackage = new Map<GoPackage, Map<GoType | undefined, ConstantSpec[]>>();

  constructor(
    private readonly packages: Packages,
    private readonly types: Types,
  ) {}

  /** The exported constants of a type in a package, in the order of the source. */
  ofType(type: GoType, home: GoPackage): readonly ConstantSpec[] {
    let byType = this.byPackage.get(home);
    if (!byType) {
      byType = new Map();
      for (const spec of home.constants.values()) {
        if (!isExported(spec.name)) continue;
        const own = this.of(spec)?.type;
        if (!byType.has(own)) byType.set(own, []);
        byType.get(own)?.push(spec);
      }
      this.byPackage.set(home, byType);
    }
    return byType.get(type) ?? [];
  }

  of(spec: ConstantSpec): Evaluated | undefined {
    if (!this.known.has(spec)) {
      // One that is defined by itself has no value.
      this.known.set(spec, undefined);
      const given = this.evaluate(spec.value, spec.file, spec.iota);
      this.known.set(
        spec,
        spec.type ? this.converted(given?.value, this.types.resolve(spec.type, spec.file)) : given,
      );
    }
    return this.known.get(spec);
  }

  private basicName(type: GoType | undefined): string {
    const underlying = type && this.types.underlying(type);
    return underlying?.kind === 'basic' ? underlying.name : '';
  }

  private converted(value: ConstantValue | undefined, type: GoType | undefined): Evaluated {
    const name = this.basicName(type);
    if (!isNumeric(value) || !name) return { value, type };
    if (name.startsWith('float'))
      return { value: Number.isFinite(Number(value)) ? Number(value) : undefined, type };
    if (name === 'string')
      return {
        value: value >= 0 && value <= 0x10ffff ? String.fromCodePoint(Number(value)) : '\ufffd',
        type,
      };
    return { value: Number.isInteger(Number(value)) ? BigInt(value) : undefined, type };
  }

  private unary(operator: string, { value, type }: Evaluated): Evaluated {
    if (operator === '!') return { value: value === undefined ? value : !value, type };
    if (operator !== '^') return { value: operate(operator, 0n, value), type };
    const [isUnsigned, bits = 64] = /^uint(\d+)?/.exec(this.basicName(type)) ?? [];
    return { value: operate('^', isUnsigned ? 2n ** BigInt(bits) - 1n : -1n, value), type };
  }

  evaluate(expression: Expression, file: GoFile, iota: number): Evaluated | undefined {
    switch (expression.kind) {
      case 'literal':
        return expression;
      case 'name': {
        const { name, qualifier } = expression;
        if (name === 'iota' && !qualifier) return { value: BigInt(iota) };
        const [spec] = this.packages
          .scopeOf(expression, file)
          .flatMap(({ constants }) => constants.get(name) ?? []);
        return spec && this.of(spec);
      }
      case 'call': {
        const { callee, argument } = expression;
        if (callee.kind !== 'name') return undefined;
        const value = this.evaluate(argument, file, iota)?.value;
        if (callee.name === 'len')
          return typeof value === 'string' ? { value: BigInt(Buffer.byteLength(value)) } : undefined;
        const type = this.types.resolve(callee, file);
        return type.kind === 'missing' ? undefined : this.converted(value, type);
      }
      case 'operation': {
        const { operator, operands } = expression;
        const [left, right] = operands.map((operand) => this.evaluate(operand, file, iota));
        if (operands.length === 1) return left && this.unary(operator, left);
        const type = left?.type ?? (operator === '<<' || operator === '>>' ? undefined : right?.type);
        const typed = (operand: Evaluated | undefined) => this.converted(operand?.value, type).value;
        return { value: operate(operator, typed(left), typed(right)), type };
      }
      case 'unknown':
        return undefined;
    }
  }
}
