import { boolean, number, object, string } from '../checks';
import { Profile } from './model';

export function readProfile(value: unknown): Profile {
  const data = object(value, 'profile');
  const profile = new Profile();
  profile.id = number(data.id, 'id');
  profile.userName = string(data.user_name, 'user_name');
  profile.email = string(data.email, 'email');
  profile.displayName = string(data.display_name, 'display_name');
  profile.age = number(data.age, 'age');
  profile.score = number(data.score, 'score');
  profile.isActive = boolean(data.is_active, 'is_active');
  profile.isAdmin = boolean(data.is_admin, 'is_admin');
  return profile;
}

export function writeProfile(profile: Profile): object {
  return {
    id: number(profile.id, 'id'),
    user_name: string(profile.userName, 'userName'),
    email: string(profile.email, 'email'),
    display_name: string(profile.displayName, 'displayName'),
    age: number(profile.age, 'age'),
    score: number(profile.score, 'score'),
    is_active: boolean(profile.isActive, 'isActive'),
    is_admin: boolean(profile.isAdmin, 'isAdmin'),
  };
}
