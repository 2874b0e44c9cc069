export { bsonProfile } from './profile.js';
export { decimal128, objectId, type TextType } from './types.js';
