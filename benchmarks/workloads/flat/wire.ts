import { z } from 'zod';
import type { Mapper } from '../mapper';
import { Profile } from './model';

export const profileSchema = z.object({
  id: z.number(),
  user_name: z.string(),
  email: z.string(),
  display_name: z.string(),
  age: z.number(),
  score: z.number(),
  is_active: z.boolean(),
  is_admin: z.boolean(),
});

export type ProfileWire = z.infer<typeof profileSchema>;

export const uncheckedProfile: Mapper<Profile, ProfileWire> = {
  read(wire) {
    const profile = new Profile();
    profile.id = wire.id;
    profile.userName = wire.user_name;
    profile.email = wire.email;
    profile.displayName = wire.display_name;
    profile.age = wire.age;
    profile.score = wire.score;
    profile.isActive = wire.is_active;
    profile.isAdmin = wire.is_admin;
    return profile;
  },
  write: (profile) => ({
    id: profile.id,
    user_name: profile.userName,
    email: profile.email,
    display_name: profile.displayName,
    age: profile.age,
    score: profile.score,
    is_active: profile.isActive,
    is_admin: profile.isAdmin,
  }),
};
