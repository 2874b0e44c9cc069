import { array, number, numbers, object, string, stringOrNull } from '../checks';
import { readIdMap, writeMap } from './maps';
import { Area, Catalog, Performance, Price, SeatCategory, Show } from './model';

function readShow(value: unknown): Show {
  const data = object(value, 'events');
  const show = new Show();
  show.description = stringOrNull(data.description, 'description');
  show.id = number(data.id, 'id');
  show.logo = stringOrNull(data.logo, 'logo');
  show.name = string(data.name, 'name');
  show.subTopicIds = numbers(data.subTopicIds, 'subTopicIds');
  show.subjectCode = stringOrNull(data.subjectCode, 'subjectCode');
  show.subtitle = stringOrNull(data.subtitle, 'subtitle');
  show.topicIds = numbers(data.topicIds, 'topicIds');
  return show;
}

function readPrice(value: unknown): Price {
  const data = object(value, 'prices');
  const price = new Price();
  price.amount = number(data.amount, 'amount');
  price.audienceSubCategoryId = number(data.audienceSubCategoryId, 'audienceSubCategoryId');
  price.seatCategoryId = number(data.seatCategoryId, 'seatCategoryId');
  return price;
}

function readArea(value: unknown): Area {
  const data = object(value, 'areas');
  const area = new Area();
  area.areaId = number(data.areaId, 'areaId');
  area.blockIds = numbers(data.blockIds, 'blockIds');
  return area;
}

function readSeatCategory(value: unknown): SeatCategory {
  const data = object(value, 'seatCategories');
  const category = new SeatCategory();
  category.areas = array(data.areas, 'areas').map(readArea);
  category.seatCategoryId = number(data.seatCategoryId, 'seatCategoryId');
  return category;
}

function readPerformance(value: unknown): Performance {
  const data = object(value, 'performances');
  const performance = new Performance();
  performance.eventId = number(data.eventId, 'eventId');
  performance.id = number(data.id, 'id');
  performance.logo = stringOrNull(data.logo, 'logo');
  performance.name = stringOrNull(data.name, 'name');
  performance.prices = array(data.prices, 'prices').map(readPrice);
  performance.seatCategories = array(data.seatCategories, 'seatCategories').map(readSeatCategory);
  performance.seatMapImage = stringOrNull(data.seatMapImage, 'seatMapImage');
  performance.start = new Date(number(data.start, 'start'));
  performance.venueCode = string(data.venueCode, 'venueCode');
  return performance;
}

export function readCatalog(value: unknown): Catalog {
  const data = object(value, 'catalog');
  const byId = <Value>(key: string, read: (value: unknown, key: string) => Value): Map<number, Value> =>
    readIdMap(object(data[key], key), read);
  const venues = Object.entries(object(data.venueNames, 'venueNames'));
  const catalog = new Catalog();
  catalog.areaNames = byId('areaNames', string);
  catalog.audienceSubCategoryNames = byId('audienceSubCategoryNames', string);
  catalog.blockNames = byId('blockNames', string);
  catalog.events = byId('events', readShow);
  catalog.performances = array(data.performances, 'performances').map(readPerformance);
  catalog.seatCategoryNames = byId('seatCategoryNames', string);
  catalog.subTopicNames = byId('subTopicNames', string);
  catalog.subjectNames = byId('subjectNames', string);
  catalog.topicNames = byId('topicNames', string);
  catalog.topicSubTopics = byId('topicSubTopics', numbers);
  catalog.venueNames = new Map(venues.map(([code, name]) => [code, string(name, code)]));
  return catalog;
}

function writeShow(show: Show): object {
  return {
    description: stringOrNull(show.description, 'description'),
    id: number(show.id, 'id'),
    logo: stringOrNull(show.logo, 'logo'),
    name: string(show.name, 'name'),
    subTopicIds: numbers(show.subTopicIds, 'subTopicIds'),
    subjectCode: stringOrNull(show.subjectCode, 'subjectCode'),
    subtitle: stringOrNull(show.subtitle, 'subtitle'),
    topicIds: numbers(show.topicIds, 'topicIds'),
  };
}

function writePrice(price: Price): object {
  return {
    amount: number(price.amount, 'amount'),
    audienceSubCategoryId: number(price.audienceSubCategoryId, 'audienceSubCategoryId'),
    seatCategoryId: number(price.seatCategoryId, 'seatCategoryId'),
  };
}

function writeArea(area: Area): object {
  return { areaId: number(area.areaId, 'areaId'), blockIds: numbers(area.blockIds, 'blockIds') };
}

function writeSeatCategory(category: SeatCategory): object {
  return {
    areas: array(category.areas, 'areas').map(writeArea),
    seatCategoryId: number(category.seatCategoryId, 'seatCategoryId'),
  };
}

function writePerformance(performance: Performance): object {
  return {
    eventId: number(performance.eventId, 'eventId'),
    id: number(performance.id, 'id'),
    logo: stringOrNull(performance.logo, 'logo'),
    name: stringOrNull(performance.name, 'name'),
    prices: array(performance.prices, 'prices').map(writePrice),
    seatCategories: array(performance.seatCategories, 'seatCategories').map(writeSeatCategory),
    seatMapImage: stringOrNull(performance.seatMapImage, 'seatMapImage'),
    start: number(performance.start.getTime(), 'start'),
    venueCode: string(performance.venueCode, 'venueCode'),
  };
}

export function writeCatalog(catalog: Catalog): object {
  return {
    areaNames: writeMap(catalog.areaNames, string),
    audienceSubCategoryNames: writeMap(catalog.audienceSubCategoryNames, string),
    blockNames: writeMap(catalog.blockNames, string),
    events: writeMap(catalog.events, writeShow),
    performances: array(catalog.performances, 'performances').map(writePerformance),
    seatCategoryNames: writeMap(catalog.seatCategoryNames, string),
    subTopicNames: writeMap(catalog.subTopicNames, string),
    subjectNames: writeMap(catalog.subjectNames, string),
    topicNames: writeMap(catalog.topicNames, string),
    topicSubTopics: writeMap(catalog.topicSubTopics, numbers),
    venueNames: writeMap(catalog.venueNames, string),
  };
}
