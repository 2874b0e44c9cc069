// Entities of ORMs, as their users see them. No ORM is imported: each is known by its shape.
export { isOrmInternal, unwrapRelation } from './orms/shapes.js';
export { callToJson } from './orms/stand-ins.js';
export { type EntityView, entityView, type FieldRole } from './orms/view.js';
