import { Injectable, NotFoundException } from '@nestjs/common';
import { type NewTask, Task, type TaskChanges, type TaskFilter } from './task.js';

/** Keeps the tasks in memory. */
@Injectable()
export class TasksService {
  private readonly tasks = new Map<number, Task>();
  private lastId = 0;

  add(fields: NewTask): Task {
    const task = Object.assign(new Task(), fields, { id: ++this.lastId });
    this.tasks.set(task.id, task);
    return task;
  }

  find(id: number): Task {
    const task = this.tasks.get(id);
    if (!task) throw new NotFoundException(`There is no task ${id}.`);
    return task;
  }

  list({ priority, done, dueBefore, limit }: TaskFilter): Task[] {
    return [...this.tasks.values()]
      .filter((task) => priority === undefined || task.priority === priority)
      .filter((task) => done === undefined || task.done === done)
      .filter((task) => !dueBefore || (task.due !== null && task.due < dueBefore))
      .slice(0, limit);
  }

  change(id: number, changes: TaskChanges): Task {
    const task = Object.assign(this.find(id), changes);
    task.stamps.updated = new Date();
    return task;
  }

  remove(id: number): void {
    this.tasks.delete(this.find(id).id);
  }
}
