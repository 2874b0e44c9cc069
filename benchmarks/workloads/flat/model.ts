import { Field } from 'tagwire';

export class Profile {
  @Field() id!: number;
  @Field() userName!: string;
  @Field() email!: string;
  @Field() displayName!: string;
  @Field() age!: number;
  @Field() score!: number;
  @Field() isActive!: boolean;
  @Field() isAdmin!: boolean;
}
