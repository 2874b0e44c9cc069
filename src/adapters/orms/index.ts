// The ORMs that tagwire knows. None of them is imported.
import { type OrmAdapters } from '../../core/orms/hook.js';
import { isMikroContainer, isMikroSetter, mikroOrm, START_MARK, unwrapMikro } from './mikro-orm.js';
import { isDocumentInternal, isMongooseMap, mongoose } from './mongoose.js';
import { isModelInternal, sequelize } from './sequelize.js';
import { isLazyData, typeorm } from './typeorm.js';

export const knownOrms: OrmAdapters = {
  ormOf: (type) => sequelize(type) ?? mikroOrm(type) ?? mongoose(type) ?? typeorm(type),
  isInternal: (property, instance) =>
    Object.hasOwn(instance, property) &&
    (isLazyData(property, instance) ||
      isModelInternal(property, instance) ||
      isDocumentInternal(property, instance)),
  isSetter: isMikroSetter,
  isContainer: (value) => isMikroContainer(value) || isMongooseMap(value),
  unwrap: (value) => (isMongooseMap(value) ? Object.fromEntries(value) : unwrapMikro(value as never)),

  startMark: START_MARK,
};
