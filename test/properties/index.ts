import type fc from 'fast-check';
import { properties as bytes } from './bytes';
import { properties as classes } from './classes';
import { properties as dates } from './dates';
import { properties as everyday } from './everyday';
import { properties as generatedText } from './generated-text';
import { properties as json } from './json';
import { properties as query } from './query';
import { properties as stream } from './stream';
import { properties as writers } from './writers';

type Properties = Record<string, fc.IRawProperty<any>>;

/** The properties of the parsers that we wrote, which `npm run fuzz` runs unless told otherwise. */
export const parsers: Record<string, Properties> = {
  json,
  'generated text': generatedText,
  'everyday classes': everyday,
  stream,
  dates,
  query,
  bytes,
};

/** Every group of properties. */
export const groups: Record<string, Properties> = { ...parsers, classes, writers };
