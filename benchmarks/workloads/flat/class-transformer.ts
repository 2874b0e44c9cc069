import { Expose } from 'class-transformer';
import { IsBoolean, IsNumber, IsString } from 'class-validator';

export class Profile {
  @IsNumber() id!: number;
  @Expose({ name: 'user_name' }) @IsString() userName!: string;
  @IsString() email!: string;
  @Expose({ name: 'display_name' }) @IsString() displayName!: string;
  @IsNumber() age!: number;
  @IsNumber() score!: number;
  @Expose({ name: 'is_active' }) @IsBoolean() isActive!: boolean;
  @Expose({ name: 'is_admin' }) @IsBoolean() isAdmin!: boolean;
}
