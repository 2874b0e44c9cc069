import { Check, Field } from 'tagwire';

const isFree = (email: string): boolean => email !== '';

export class Signup {
  // error: decoratorWants: string … propertyIs: number
  @Field(Number) @Check(isFree) age!: number;
  // error: 'toFixed' does not exist on type 'string'
  @Field(String) @Check((name) => name.toFixed() === '') name!: string;
  // error: 'pasword' does not exist
  @Field(String) @Check((again, { owner }) => again === owner.pasword) again!: string;
  // error: "e-mail"
  @Field(String) @Check({ format: 'e-mail' }) email!: string;
  // error: propertyIs: number
  @Field(Number) @Check({ format: 'uuid' }) id!: number;
  // error: propertyIs: string
  @Field(String) @Check({ minimum: new Date(0) }) day!: string;
}
