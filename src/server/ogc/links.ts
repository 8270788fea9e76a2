import { z } from 'zod';
import { COLLECTIONS } from './collections.js';

export const GEOJSON_TYPE = 'application/geo+json';

export type CollectionId = keyof typeof COLLECTIONS;
export const COLLECTION_IDS = Object.keys(COLLECTIONS) as CollectionId[];

export const collectionParams = z.object({ collectionId: z.enum(COLLECTION_IDS) });

/** No part of the standard, but many clients send it. */
export const plainQuery = z.object({
  f: z.enum(['json', 'geojson']).optional().describe('It changes nothing.'),
});

export const link = (rel: string, href: string, type = 'application/json'): object => ({ rel, type, href });
