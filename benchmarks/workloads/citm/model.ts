import { DateFormat, Field, Nullable, t } from 'tagwire';

export class Show {
  @Nullable(String) description!: string | null;
  @Field() id!: number;
  @Nullable(String) logo!: string | null;
  @Field() name!: string;
  @Field([Number]) subTopicIds!: number[];
  @Nullable(String) subjectCode!: string | null;
  @Nullable(String) subtitle!: string | null;
  @Field([Number]) topicIds!: number[];
}

export class Price {
  @Field() amount!: number;
  @Field() audienceSubCategoryId!: number;
  @Field() seatCategoryId!: number;
}

export class Area {
  @Field() areaId!: number;
  @Field([Number]) blockIds!: number[];
}

export class SeatCategory {
  @Field([Area]) areas!: Area[];
  @Field() seatCategoryId!: number;
}

export class Performance {
  @Field() eventId!: number;
  @Field() id!: number;
  @Nullable(String) logo!: string | null;
  @Nullable(String) name!: string | null;
  @Field([Price]) prices!: Price[];
  @Field([SeatCategory]) seatCategories!: SeatCategory[];
  @Nullable(String) seatMapImage!: string | null;
  @DateFormat('unix-ms') start!: Date;
  @Field() venueCode!: string;
}

const namesById = t.map(Number, String);

export class Catalog {
  @Field(namesById) areaNames!: Map<number, string>;
  @Field(namesById) audienceSubCategoryNames!: Map<number, string>;
  @Field(namesById) blockNames!: Map<number, string>;
  @Field(t.map(Number, Show)) events!: Map<number, Show>;
  @Field([Performance]) performances!: Performance[];
  @Field(namesById) seatCategoryNames!: Map<number, string>;
  @Field(namesById) subTopicNames!: Map<number, string>;
  @Field(namesById) subjectNames!: Map<number, string>;
  @Field(namesById) topicNames!: Map<number, string>;
  @Field(t.map(Number, [Number])) topicSubTopics!: Map<number, number[]>;
  @Field(t.map(String, String)) venueNames!: Map<string, string>;
}
