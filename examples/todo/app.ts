import { type INestApplication, Module } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { TagwireModule } from 'tagwire/nestjs';
import { createOpenApiDocument } from 'tagwire/nestjs/swagger';
import { TasksController } from './tasks.controller.js';
import { TasksService } from './tasks.service.js';

@Module({
  imports: [TagwireModule.forRoot({ unknownKeys: 'reject' })],
  controllers: [TasksController],
  providers: [TasksService],
})
export class TodoModule {}

/** Serves Swagger UI at /docs, and the document at /docs-json. */
export function serveDocs(app: INestApplication): void {
  const config = new DocumentBuilder().setTitle('To-Do').setVersion('1').build();
  SwaggerModule.setup('docs', app, createOpenApiDocument(app, config));
}
