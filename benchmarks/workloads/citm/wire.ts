import { z } from 'zod';
import type { Mapper } from '../mapper';
import { readIdMap, writeMap } from './maps';
import { Area, Catalog, Performance, Price, SeatCategory, Show } from './model';

const ids = z.array(z.number());
const names = z.record(z.string(), z.string());
const stringOrNull = z.string().nullable();

const showSchema = z.object({
  description: stringOrNull,
  id: z.number(),
  logo: stringOrNull,
  name: z.string(),
  subTopicIds: ids,
  subjectCode: stringOrNull,
  subtitle: stringOrNull,
  topicIds: ids,
});

const performanceSchema = z.object({
  eventId: z.number(),
  id: z.number(),
  logo: stringOrNull,
  name: stringOrNull,
  prices: z.array(
    z.object({ amount: z.number(), audienceSubCategoryId: z.number(), seatCategoryId: z.number() }),
  ),
  seatCategories: z.array(
    z.object({ areas: z.array(z.object({ areaId: z.number(), blockIds: ids })), seatCategoryId: z.number() }),
  ),
  seatMapImage: stringOrNull,
  start: z.number(),
  venueCode: z.string(),
});

export const catalogSchema = z.object({
  areaNames: names,
  audienceSubCategoryNames: names,
  blockNames: names,
  events: z.record(z.string(), showSchema),
  performances: z.array(performanceSchema),
  seatCategoryNames: names,
  subTopicNames: names,
  subjectNames: names,
  topicNames: names,
  topicSubTopics: z.record(z.string(), ids),
  venueNames: names,
});

export type CatalogWire = z.infer<typeof catalogSchema>;
type PerformanceWire = z.infer<typeof performanceSchema>;

const same = <Value>(value: Value): Value => value;

function buildPrice(wire: Price): Price {
  const price = new Price();
  price.amount = wire.amount;
  price.audienceSubCategoryId = wire.audienceSubCategoryId;
  price.seatCategoryId = wire.seatCategoryId;
  return price;
}

function buildArea(wire: Area): Area {
  const area = new Area();
  area.areaId = wire.areaId;
  area.blockIds = wire.blockIds;
  return area;
}

function buildSeatCategory(wire: SeatCategory): SeatCategory {
  const category = new SeatCategory();
  category.areas = wire.areas.map(buildArea);
  category.seatCategoryId = wire.seatCategoryId;
  return category;
}

function buildPerformance(wire: PerformanceWire): Performance {
  const performance: Performance = Object.assign(new Performance(), wire);
  performance.prices = wire.prices.map(buildPrice);
  performance.seatCategories = wire.seatCategories.map(buildSeatCategory);
  performance.start = new Date(wire.start);
  return performance;
}

function flattenPerformance(performance: Performance): PerformanceWire {
  return {
    ...performance,
    prices: performance.prices.map((price) => ({ ...price })),
    seatCategories: performance.seatCategories.map(({ areas, seatCategoryId }) => ({
      areas: areas.map(({ areaId, blockIds }) => ({ areaId, blockIds })),
      seatCategoryId,
    })),
    start: performance.start.getTime(),
  };
}

export const uncheckedCatalog: Mapper<Catalog, CatalogWire> = {
  read(wire) {
    const catalog = new Catalog();
    catalog.areaNames = readIdMap(wire.areaNames, same);
    catalog.audienceSubCategoryNames = readIdMap(wire.audienceSubCategoryNames, same);
    catalog.blockNames = readIdMap(wire.blockNames, same);
    catalog.events = readIdMap(wire.events, (show) => Object.assign(new Show(), show));
    catalog.performances = wire.performances.map(buildPerformance);
    catalog.seatCategoryNames = readIdMap(wire.seatCategoryNames, same);
    catalog.subTopicNames = readIdMap(wire.subTopicNames, same);
    catalog.subjectNames = readIdMap(wire.subjectNames, same);
    catalog.topicNames = readIdMap(wire.topicNames, same);
    catalog.topicSubTopics = readIdMap(wire.topicSubTopics, same);
    catalog.venueNames = new Map(Object.entries(wire.venueNames));
    return catalog;
  },
  write: (catalog) => ({
    areaNames: writeMap(catalog.areaNames, same),
    audienceSubCategoryNames: writeMap(catalog.audienceSubCategoryNames, same),
    blockNames: writeMap(catalog.blockNames, same),
    events: writeMap(catalog.events, (show) => ({ ...show })),
    performances: catalog.performances.map(flattenPerformance),
    seatCategoryNames: writeMap(catalog.seatCategoryNames, same),
    subTopicNames: writeMap(catalog.subTopicNames, same),
    subjectNames: writeMap(catalog.subjectNames, same),
    topicNames: writeMap(catalog.topicNames, same),
    topicSubTopics: writeMap(catalog.topicSubTopics, same),
    venueNames: writeMap(catalog.venueNames, same),
  }),
};
