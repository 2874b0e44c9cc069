import { type Class, DefinitionError, type FieldFacts, type Plugin } from '../../index.js';
import { accessorOf, ancestry } from '../../internal.js';
import { apiProperties } from '../api-properties.js';

/** The undecorated properties of each `PartialType`. With no initial value, an instance does not show them. */
export const undecoratedOfPartial: WeakMap<Class, readonly string[]> = new WeakMap();

export function undecoratedOf(type: Class): string[] {
  return ancestry(type).flatMap((owner) => undecoratedOfPartial.get(owner) ?? []);
}

/**
 * Where the whitelist is off, makes fields of the properties that an instance may not show: those of a `PartialType`,
 * and, as below ES2022, those that only swagger knows of.
 */
export const undecoratedPartialFields: Plugin = {
  name: 'PartialType',
  declare(type, { reading }) {
    if (!reading) return undefined;
    const documented = [...apiProperties(type).keys()].filter((property) => !accessorOf(type, property));
    const fields = new Map<string, FieldFacts>(
      [...undecoratedOf(type), ...documented].map((property) => [property, {}]),
    );
    return fields.size ? { fields, rulesOnly: true } : undefined;
  },
};

/** What a minifier leaves of such a class: a constructor that hands `this` and its source class to one function. */
const MINIFIED =
  /^class[\w$ ]{0,4}\{constructor\(\)\{(?:[\w$]+\.forEach\(\(?[\w$]+\)?=>\{?)?[\w$]{1,3}\(this(?:,[\w$]{1,3}){1,2}\)(?:\}?\))?\}\}$/;

function isNests(type: Class): boolean {
  const source = `${type}`;
  return /inheritPropertyInitializers\)?\(this/.test(source) || MINIFIED.test(source);
}

/** Nest's mapped types carry tagwire's decorators by way of class-validator, so without it they are refused. */
export const nestMappedTypesGuard: Plugin = {
  name: 'mapped-types',
  declare(type) {
    if (!ancestry(type).some(isNests)) return undefined;
    throw new DefinitionError(
      `${type.name} is made with one of Nest's mapped types, which drop tagwire's decorators unless class-validator is installed; import PartialType and its kin from 'tagwire/nestjs'`,
    );
  },
};
