import { Transform, Type } from 'class-transformer';
import { IsArray, IsNumber, IsOptional, IsString, ValidateNested } from 'class-validator';
import { all, NestedArray, WrittenDate } from '../peer-decorators';

const Ids = all(IsArray(), IsNumber({}, { each: true }));
const StringOrNull = all(IsOptional(), IsString());
const Names = all(
  Type(() => String),
  IsString({ each: true }),
);
const NumericKeys = Transform(
  ({ value }) => new Map(Array.from(value as Map<string, unknown>, ([id, entry]) => [Number(id), entry])),
  { toClassOnly: true },
);

class Show {
  @StringOrNull description!: string | null;
  @IsNumber() id!: number;
  @StringOrNull logo!: string | null;
  @IsString() name!: string;
  @Ids subTopicIds!: number[];
  @StringOrNull subjectCode!: string | null;
  @StringOrNull subtitle!: string | null;
  @Ids topicIds!: number[];
}

class Price {
  @IsNumber() amount!: number;
  @IsNumber() audienceSubCategoryId!: number;
  @IsNumber() seatCategoryId!: number;
}

class Area {
  @IsNumber() areaId!: number;
  @Ids blockIds!: number[];
}

class SeatCategory {
  @NestedArray(Area) areas!: Area[];
  @IsNumber() seatCategoryId!: number;
}

class Performance {
  @IsNumber() eventId!: number;
  @IsNumber() id!: number;
  @StringOrNull logo!: string | null;
  @StringOrNull name!: string | null;
  @NestedArray(Price) prices!: Price[];
  @NestedArray(SeatCategory) seatCategories!: SeatCategory[];
  @StringOrNull seatMapImage!: string | null;
  @WrittenDate((date) => date.getTime()) start!: Date;
  @IsString() venueCode!: string;
}

export class Catalog {
  @NumericKeys @Names areaNames!: Map<number, string>;
  @NumericKeys @Names audienceSubCategoryNames!: Map<number, string>;
  @NumericKeys @Names blockNames!: Map<number, string>;
  @NumericKeys @Type(() => Show) @ValidateNested() events!: Map<number, Show>;
  @NestedArray(Performance) performances!: Performance[];
  @NumericKeys @Names seatCategoryNames!: Map<number, string>;
  @NumericKeys @Names subTopicNames!: Map<number, string>;
  @NumericKeys @Names subjectNames!: Map<number, string>;
  @NumericKeys @Names topicNames!: Map<number, string>;
  @NumericKeys @Type(() => Number) @IsArray({ each: true }) topicSubTopics!: Map<number, number[]>;
  @Names venueNames!: Map<string, string>;
}
