import { Check, decorate, Field, Nullable, Optional, type RuleInfo, t } from 'tagwire';
import { z } from 'zod';

const isFree = async (email: string): Promise<true | string> => email !== 'a@b.co' || 'is taken';
const isAfterStart = (end: Date, { owner }: RuleInfo<{ start: Date }>) => !owner.start || end > owner.start;
const notBlank = Check((text: string) => text.trim() !== '');

export class Signup {
  @Field(String) @Check({ format: 'email' }) @Check(isFree) email!: string;
  @Field(String) @Check({ pattern: '[A-Z]' }) @notBlank password!: string;
  @Field(String) @Check((again, { owner }) => again === owner.password || 'must match') again!: string;
  @Optional() @Field(String, { absent: [null, ''] }) @Check(z.url()) site?: string;
  @Nullable(String) @Check((name) => name.length > 2, { message: 'too short' }) name!: string | null;
  @Field([t.int]) @Check({ uniqueItems: true }) @Check((ids) => ids.every((id) => id > 0)) ids: number[] = [];
  @Field(Date) @Check({ minimum: new Date(0) }) start!: Date;
  @Field(Date) @Check(isAfterStart) end!: Date;
  @Field(Number) @Check({ multipleOf: 0.01 }) @Check((price) => price.toFixed() !== '13') accessor price = 1;
  @Field(String) @Check((code) => code.startsWith('a')) private code = '';
  @Field(String) @Check((pin) => pin.length === 4) set pin(pin: string) {
    this.code += pin;
  }
  @Field(String) @Check((nick) => nick.length > 1) get nick(): string {
    return this.code;
  }
}

export const Plain = decorate(
  class {
    name = '';
  },
  {
    name: [
      Field(String),
      Check((name: string) => name !== ''),
      Check((name, { owner }) => name !== owner.other),
    ],
  },
);
