import { IsNotEmpty, Max, MaxLength, Min } from 'class-validator';
import { DateTime } from 'luxon';
import { DateFormat, Embedded, Enum, Field, JsonName, Nullable, Optional, Trim, t } from 'tagwire';
import { OmitType, PartialType } from 'tagwire/nestjs';

export enum Priority {
  None,
  Low,
  Medium,
  High,
}

export class Timestamps {
  @JsonName('created_at') created: Date = new Date();
  @JsonName('updated_at') updated: Date = this.created;
}

export class Task {
  @Field(t.int, { example: 1 }) id!: number;

  @Field({ example: 'Water the plants' }) @Trim() @IsNotEmpty() @MaxLength(200) title!: string;

  @Enum(Priority, { names: 'lower' }) priority: Priority = Priority.None;

  @Field() done: boolean = false;

  @Field({ description: 'Keeps the offset that it is sent with.', example: '2020-01-01T02:02:05+07:00' })
  @JsonName('start_at')
  @Nullable(DateTime)
  start: DateTime | null = null;

  @Field({ example: '2020-01-31' })
  @JsonName('due_date')
  @Nullable(Date)
  @DateFormat('date')
  due: Date | null = null;

  @Embedded() stamps: Timestamps = new Timestamps();
}

export class NewTask extends OmitType(Task, ['id', 'stamps']) {}

export class TaskChanges extends PartialType(NewTask) {}

export class TaskFilter {
  @Optional() @Enum(Priority, { names: 'lower' }) priority?: Priority;

  @Optional() done?: boolean;

  @Optional() @JsonName('due_before') @DateFormat('date') dueBefore?: Date;

  @Field(t.int, { description: 'The most tasks to list.' }) @Min(1) @Max(100) limit = 20;
}
