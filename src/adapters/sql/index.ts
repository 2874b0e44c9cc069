export type { Dialect, JsonColumns } from './drivers.js';
export { type SqlOptions, sqlArray, sqlProfile } from './profile.js';
export { type ColumnOptions, type ColumnTransformer, columnTransformer } from './typeorm.js';
