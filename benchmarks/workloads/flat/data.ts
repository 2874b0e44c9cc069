import type { ProfileWire } from './wire';

export function flatData(index: number): ProfileWire {
  return {
    id: 1000 + index,
    user_name: `user${index}`,
    email: `user${index}@example.com`,
    display_name: `User number ${index}`,
    age: 18 + (index % 60),
    score: 50.5 + index * 1.25,
    is_active: index % 3 !== 0,
    is_admin: index % 8 === 0,
  };
}
