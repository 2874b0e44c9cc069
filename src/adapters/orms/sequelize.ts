// Sequelize's models keep their data in `dataValues`.
import type { Class, Properties } from '../../core/json/values.js';
import type { Orm } from '../../core/orms/hook.js';
import { entityOrm } from './entity.js';

interface Model extends Properties {
  readonly dataValues: Properties;
  get(property?: string): Properties;
}

interface ModelClass {
  readonly primaryKeyAttribute?: string;
  readonly rawAttributes?: Properties;
  readonly associations?: Properties;
}

const isModel = (value: object): boolean => 'getDataValue' in value && 'sequelize' in value;

export const isModelInternal = (property: string, instance: object): boolean =>
  /^(_|(dataValues|isNewRecord|uniqno)$)/.test(property) && isModel(instance);

export function sequelize(type: Class & ModelClass): Orm | undefined {
  if (!isModel(type.prototype)) return undefined;
  let base = type.prototype;
  while (!Object.hasOwn(base, 'getDataValue')) base = Object.getPrototypeOf(base);
  return {
    ...entityOrm<Model>({
      columns: (model) => model.dataValues,
      // A class field may shadow the column's getter.
      read: (model, property) =>
        Object.hasOwn(model.dataValues, property) ? model.get(property) : model[property],
      toJSON: (model) => model.get(),
      // Sequelize's own would copy each value, and pass over the `toJSON()` of relations.
      skippedToJson: base.toJSON,
      primaryKey: () => type.primaryKeyAttribute ?? 'id',
    }),
    fills: (property, model) => !!model || property in { ...type.rawAttributes, ...type.associations },
  };
}
