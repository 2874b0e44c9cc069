// A generic base controller. The compiler erases T, so a function hands the class to the pipe.
import { Body, Controller, Post, type Type } from '@nestjs/common';
import { Field } from 'tagwire';
import { TagwirePipe } from 'tagwire/nestjs';

function crudOf<T extends object>(type: Type<T>) {
  class Crud {
    @Post()
    add(@Body(new TagwirePipe(type)) item: T) {
      return item;
    }
  }
  return Crud;
}

class Book {
  @Field() title!: string;
}

@Controller('books')
export class Books extends crudOf(Book) {}
