import type { Response } from 'express';
import { z } from 'zod';
import type { ServerContext } from '../context.js';
import { HttpError } from '../http/problem.js';
import { COLLECTIONS } from './collections.js';
import { bboxSchema, datetimeSchema, makeFilter } from './filter.js';
import { collectionParams, GEOJSON_TYPE, link, plainQuery } from './links.js';
import { CURSOR, type Pages } from './pages.js';

const DEFAULT_LIMIT = 100;
const MAX_FEATURES = 1000;

const itemsQuery = plainQuery.extend({
  // The standard has a limit above the maximum capped, not refused.
  limit: z
    .preprocess(
      (text) => (/^\d+$/.test(String(text)) ? Math.min(Number(text), MAX_FEATURES) : text),
      z.int().min(1).max(MAX_FEATURES),
    )
    .default(DEFAULT_LIMIT)
    .meta({ description: 'Features a page.', default: DEFAULT_LIMIT }),
  bbox: bboxSchema.optional(),
  datetime: datetimeSchema.optional(),
  cursor: z.string().max(400).regex(CURSOR).optional().describe('Where to go on from, as in a `next` link.'),
});

/**
 * GDAL types each column by the first page. If every height there looks whole, it cuts the later ones down to
 * whole metres, and so lowers ceilings. Lengths and volumes therefore always have a decimal point.
 */
function sendGeoJson(response: Response, document: object): void {
  response.type(GEOJSON_TYPE).send(JSON.stringify(document).replace(/M3?":-?\d+(?=[,}])/g, '$&.0'));
}

export function addItemRoutes({ route, clock }: ServerContext, pages: Pages): void {
  route({
    method: 'get',
    path: '/ogc/collections/{collectionId}/items',
    operationId: 'getFeatures',
    summary: 'A page of features',
    params: collectionParams,
    query: itemsQuery,
    responses: { 200: { description: 'A feature collection.', mediaTypes: [GEOJSON_TYPE] } },
    async handle({ params: { collectionId }, query, baseUrl, signal, response, mayReadPrivate }) {
      const { limit, bbox, datetime, cursor } = query;
      const collection = COLLECTIONS[collectionId];
      const home = `${baseUrl}/ogc/collections/${collectionId}`;
      const urlOf = (start: string | undefined): string => {
        const given = Object.entries({ ...query, cursor: start }).filter(([, value]) => value !== undefined);
        return `${home}/items?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
      };
      const filter = makeFilter(bbox, datetime);
      const { features, next } = await pages.page(collection, {
        filter,
        limit,
        cursor,
        signal,
        mayReadPrivate,
      });
      // To count the matches of a filter, every zone would have to be read for every page.
      const numberMatched =
        bbox || datetime
          ? undefined
          : (await pages.zones()).reduce((sum, zone) => sum + collection.count(zone), 0);
      sendGeoJson(response, {
        type: 'FeatureCollection',
        timeStamp: new Date(clock.nowMs()).toISOString(),
        numberMatched,
        numberReturned: features.length,
        links: [
          link('self', urlOf(cursor), GEOJSON_TYPE),
          link('collection', home),
          ...(next === undefined ? [] : [link('next', urlOf(next), GEOJSON_TYPE)]),
        ],
        features,
      });
    },
  });

  route({
    method: 'get',
    path: '/ogc/collections/{collectionId}/items/{featureId}',
    operationId: 'getFeature',
    summary: 'One feature',
    params: collectionParams.extend({ featureId: z.string() }),
    query: plainQuery,
    responses: {
      200: { description: 'The feature.', mediaTypes: [GEOJSON_TYPE] },
      404: { description: 'There is no such feature.' },
    },
    async handle({ params: { collectionId, featureId }, baseUrl, response }) {
      const feature = await pages.find(COLLECTIONS[collectionId], featureId);
      if (feature === undefined)
        throw new HttpError(404, `There is no feature "${featureId}" in ${collectionId}.`);
      const home = `${baseUrl}/ogc/collections/${collectionId}`;
      sendGeoJson(response, {
        ...feature,
        links: [link('self', `${home}/items/${featureId}`, GEOJSON_TYPE), link('collection', home)],
      });
    },
  });
}
