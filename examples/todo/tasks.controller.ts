import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { Serialize } from 'tagwire/nestjs';
import { NewTask, Task, TaskChanges, TaskFilter } from './task.js';
import { TasksService } from './tasks.service.js';

@Controller('tasks')
export class TasksController {
  constructor(private readonly tasks: TasksService) {}

  @Post()
  @ApiOperation({ summary: 'Create a task' })
  create(@Body() task: NewTask): Task {
    return this.tasks.add(task);
  }

  @Get()
  @ApiOperation({ summary: 'List tasks' })
  @Serialize({ type: [Task] })
  list(@Query() filter: TaskFilter): Task[] {
    return this.tasks.list(filter);
  }

  @Get(':id')
  @ApiOperation({ summary: 'Read a task' })
  read(@Param('id') id: number): Task {
    return this.tasks.find(id);
  }

  @Patch(':id')
  @ApiOperation({ summary: 'Change some fields of a task' })
  change(@Param('id') id: number, @Body() changes: TaskChanges): Task {
    return this.tasks.change(id, changes);
  }

  @Delete(':id')
  @ApiOperation({ summary: 'Delete a task' })
  @HttpCode(204)
  remove(@Param('id') id: number): void {
    this.tasks.remove(id);
  }
}
