// Takes and returns one small class, written for class-validator. Under `gradual` it has not moved.
import { Body, Controller, HttpCode, Module, Post } from '@nestjs/common';
import { IsBoolean, IsEmail, IsInt, IsString } from 'class-validator';
import { listen, moduleFor } from './listen';

class Member {
  @IsString() name!: string;
  @IsEmail() email!: string;
  @IsInt() age!: number;
  @IsBoolean() active!: boolean;
}

@Controller()
class Members {
  @Post()
  @HttpCode(200)
  echo(@Body() member: Member): Member {
    return member;
  }
}

@Module({ imports: moduleFor(), controllers: [Members] })
class Root {}

listen(Root, () => {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
});
