// Classes with rules, against zod's compiled schema with the same ones.
import * as rule from 'class-validator';
import { Check, Field, Optional, Serializer, serializer, t } from 'tagwire';
import { classValidator } from 'tagwire/class-validator';
import { z } from 'zod';
import type { Duel } from '../support/duel';
import { series } from '../workloads/workload';

const ROLES = ['admin', 'editor', 'viewer'] as const;

const signup = (index: number) => ({
  id: `123e4567-e89b-42d3-a456-4266141740${10 + index}`,
  email: `${index % 2 ? 'ada.lovelace' : 'kit+news'}${index}@${index % 3 ? 'example.com' : 'mail.my-site.org'}`,
  name: `User ${index}`,
  password: `Secret-${index}!`,
  age: 18 + index,
  role: ROLES[index % 3],
  tags: ['news', `tag${index}`],
  active: index % 2 === 0,
  ...(index % 4 ? {} : { bio: 'Likes tea.' }),
});

const signupSchema = z.object({
  id: z.uuid(),
  email: z.email(),
  name: z.string().min(2).max(50),
  password: z.string().min(8).regex(/[A-Z]/),
  age: z.int().min(18).max(130),
  role: z.enum(ROLES),
  tags: z.array(z.string()).max(5),
  active: z.boolean(),
  bio: z.string().max(200).optional(),
});

class Signup {
  @Field(String) @Check({ format: 'uuid' }) id!: string;
  @Field(String) @Check({ format: 'email' }) email!: string;
  @Field(String) @Check({ minLength: 2, maxLength: 50 }) name!: string;
  @Field(String) @Check({ minLength: 8, pattern: '[A-Z]' }) password!: string;
  @Field(t.int) @Check({ minimum: 18, maximum: 130 }) age!: number;
  @Field(t.enum(ROLES)) role!: (typeof ROLES)[number];
  @Field([String]) @Check({ maxItems: 5 }) tags!: string[];
  @Field(Boolean) active!: boolean;
  @Field(String) @Optional() @Check({ maxLength: 200 }) bio?: string;
}

class SignupDto {
  @rule.IsUUID() id!: string;
  @rule.IsEmail() email!: string;
  @rule.IsString() @rule.IsNotEmpty() @rule.Length(2, 50) name!: string;
  @rule.IsString() @rule.MinLength(8) @rule.Matches(/[A-Z]/) password!: string;
  @rule.IsInt() @rule.Min(18) @rule.Max(130) age!: number;
  @rule.IsIn(ROLES) role!: string;
  @rule.IsArray() @rule.ArrayMaxSize(5) @rule.IsString({ each: true }) tags!: string[];
  @rule.IsBoolean() active!: boolean;
  @rule.IsOptional() @rule.IsString() @rule.MaxLength(200) bio?: string;
}

class Confirmed extends Signup {
  @Check((name, { owner }) => name !== owner.password) override name = '';
}

const listing = (index: number) => ({
  site: `https://shop${index}.example.com/items/${index}?ref=home`,
  host: `db-${index}.internal`,
  address: `10.0.${index}.254`,
  day: `2024-0${1 + (index % 9)}-${10 + (index % 18)}`,
  seen: `2024-03-01T09:${10 + index}:00Z`,
  price: (1999 + index) / 100,
  sizes: [index, index + 1, index + 2],
});

class Listing {
  @Field(String) @Check({ format: 'url' }) site!: string;
  @Field(String) @Check({ format: 'hostname' }) host!: string;
  @Field(String) @Check({ format: 'ipv4' }) address!: string;
  @Field(String) @Check({ format: 'date' }) day!: string;
  @Field(String) @Check({ format: 'date-time' }) seen!: string;
  @Field(Number) @Check({ exclusiveMinimum: 0, multipleOf: 0.01 }) price!: number;
  @Field([t.int]) @Check({ uniqueItems: true, minimum: 0 }) sizes!: number[];
}

const listingSchema = z.object({
  site: z.url(),
  host: z.hostname(),
  address: z.ipv4(),
  day: z.iso.date(),
  seen: z.iso.datetime(),
  price: z.number().positive().multipleOf(0.01),
  sizes: z.array(z.int().min(0)).refine((sizes) => new Set(sizes).size === sizes.length),
});

function againstZod(
  limit: number,
  data: (index: number) => object,
  schema: z.ZodType,
  run: (data: object) => unknown,
): Duel {
  return {
    against: 'z.compile',
    limit,
    differs: true,
    sides() {
      const inputs = series(32, (index) => JSON.parse(JSON.stringify(data(index))));
      const compiled = z.compile(schema);
      return { ours: { inputs, run }, theirs: { inputs, run: (input) => compiled.parse(input) } };
    },
  };
}

const validating = new Serializer({ plugins: [classValidator()] });
const confirmedSchema = signupSchema.refine(({ name, password }) => name !== password);

export const ruleDuels: Record<string, Duel> = {
  'keywords with email and uuid': againstZod(2, signup, signupSchema, (data) =>
    serializer.fromJSON(Signup, data),
  ),
  'the other formats': againstZod(2, listing, listingSchema, (data) => serializer.fromJSON(Listing, data)),
  'a function as a rule': againstZod(3, signup, confirmedSchema, (data) =>
    serializer.fromJSON(Confirmed, data),
  ),
  'class-validator': againstZod(3, signup, signupSchema, (data) => validating.fromJSON(SignupDto, data)),
};
