import { type Class, DefinitionError, type FieldFacts, type Plugin } from '../../../index.js';
import { ancestry } from '../classes.js';

/** The undecorated properties of each `PartialType`. With no initial value, an instance does not show them. */
export const undecoratedOfPartial: WeakMap<Class, readonly string[]> = new WeakMap();

export function undecoratedOf(type: Class): string[] {
  return ancestry(type).flatMap((owner) => undecoratedOfPartial.get(owner) ?? []);
}

/** Makes them fields again, where the whitelist is off. */
export const undecoratedPartialFields: Plugin = {
  name: 'PartialType',
  declare(type, { reading }) {
    const fields = new Map<string, FieldFacts>(undecoratedOf(type).map((property) => [property, {}]));
    return reading && fields.size ? { fields, rulesOnly: true } : undefined;
  },
};

/** Nest's mapped types carry tagwire's decorators by way of class-validator, so without it they are refused. */
export const nestMappedTypesGuard: Plugin = {
  name: 'mapped-types',
  declare(type) {
    const isNests = (owner: Class): boolean => /inheritPropertyInitializers\)?\(this/.test(`${owner}`);
    if (!ancestry(type).some(isNests)) return undefined;
    throw new DefinitionError(
      `${type.name} is made with one of Nest's mapped types, which drop tagwire's decorators unless class-validator is installed; import PartialType and its kin from 'tagwire/nestjs'`,
    );
  },
};
