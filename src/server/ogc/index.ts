import { boundsOf } from '../../geo/bounds.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import type { Feature, ServerContext } from '../context.js';
import { OPENAPI_TYPE, openApiRoute } from '../http/openapi.js';
import type { Route } from '../http/route.js';
import { COLLECTIONS } from './collections.js';
import { addItemRoutes } from './items.js';
import {
  COLLECTION_IDS,
  type CollectionId,
  collectionParams,
  GEOJSON_TYPE,
  link,
  plainQuery,
} from './links.js';
import { Pages } from './pages.js';
import { SCHEMA_RELATION, SCHEMA_TYPE, schemaOf } from './schema.js';

const classesOf = (part: number, names: string[]): string[] =>
  names.map((name) => `http://www.opengis.net/spec/ogcapi-features-${part}/1.0/conf/${name}`);
const CONFORMANCE = [
  ...classesOf(1, ['core', 'geojson', 'oas30']),
  ...classesOf(5, ['schemas', 'core-roles-features', 'returnables-and-receivables']),
];
const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';

const JSON_GET = {
  method: 'get',
  query: plainQuery,
  responses: { 200: { description: 'As OGC API Features defines it.', mediaTypes: ['application/json'] } },
} satisfies Partial<Route>;

async function describeCollection(id: CollectionId, pages: Pages, baseUrl: string): Promise<object> {
  const { title, description, bounds } = COLLECTIONS[id];
  const corners = (await pages.zones()).flatMap((zone): LonLat[] => {
    const box = bounds(zone);
    return box
      ? [
          [box.westDeg, box.southDeg],
          [box.eastDeg, box.northDeg],
        ]
      : [];
  });
  const { westDeg, southDeg, eastDeg, northDeg } = boundsOf(corners);
  const home = `${baseUrl}/ogc/collections/${id}`;
  return {
    id,
    title,
    description,
    itemType: 'feature',
    crs: [CRS84],
    extent:
      corners.length > 0
        ? { spatial: { bbox: [[westDeg, southDeg, eastDeg, northDeg]], crs: CRS84 } }
        : undefined,
    links: [
      link('self', home),
      link('items', `${home}/items`, GEOJSON_TYPE),
      link(SCHEMA_RELATION, `${home}/schema`, SCHEMA_TYPE),
    ],
  };
}

function addCatalogueRoutes({ route }: ServerContext, pages: Pages): void {
  route({
    ...JSON_GET,
    path: '/ogc',
    operationId: 'getLandingPage',
    summary: 'The landing page of OGC API Features, which is the URL to give a GIS',
    handle: ({ baseUrl }) => ({
      title: 'Beamfence',
      description: 'No-fly zones that protect satellite ground stations from drone interference.',
      links: [
        link('self', `${baseUrl}/ogc`),
        link('service-desc', `${baseUrl}/ogc/api`, OPENAPI_TYPE),
        link('conformance', `${baseUrl}/ogc/conformance`),
        link('data', `${baseUrl}/ogc/collections`),
      ],
    }),
  });
  route({
    ...JSON_GET,
    path: '/ogc/conformance',
    operationId: 'getConformance',
    summary: 'The conformance classes',
    handle: () => ({ conformsTo: CONFORMANCE }),
  });
  route({
    ...JSON_GET,
    path: '/ogc/collections',
    operationId: 'getCollections',
    summary: 'The layers',
    handle: async ({ baseUrl }) => ({
      links: [link('self', `${baseUrl}/ogc/collections`)],
      collections: await Promise.all(COLLECTION_IDS.map((id) => describeCollection(id, pages, baseUrl))),
    }),
  });
  route({
    ...JSON_GET,
    path: '/ogc/collections/{collectionId}',
    operationId: 'getCollection',
    summary: 'One layer',
    params: collectionParams,
    handle: ({ params, baseUrl }) => describeCollection(params.collectionId, pages, baseUrl),
  });
  route({
    ...JSON_GET,
    path: '/ogc/collections/{collectionId}/schema',
    operationId: 'getSchema',
    summary: "The types of a layer's columns",
    params: collectionParams,
    responses: { 200: { description: 'A JSON Schema.', mediaTypes: [SCHEMA_TYPE] } },
    handle({ params: { collectionId }, baseUrl, response }) {
      response.type(SCHEMA_TYPE);
      return schemaOf(`${baseUrl}/ogc/collections/${collectionId}/schema`, COLLECTIONS[collectionId]);
    },
  });
}

/** OGC API Features, Part 1 with GeoJSON and OpenAPI 3.0, and the schemas of Part 5. */
export const feature: Feature = {
  start(context) {
    // The standard wants a document of its own, with paths that start from the landing page.
    const ownRoutes: Route[] = [];
    const route: ServerContext['route'] = (added) => {
      context.route(added);
      ownRoutes.push({ ...added, path: added.path.replace(/^\/ogc\/?/, '/') });
    };
    const pages = new Pages(context.zones);
    addCatalogueRoutes({ ...context, route }, pages);
    addItemRoutes({ ...context, route }, pages);
    route({
      ...openApiRoute(ownRoutes, '/ogc'),
      path: '/ogc/api',
      operationId: 'getOgcApi',
      summary: 'The OpenAPI document of the OGC routes alone',
      query: plainQuery,
    });
  },
};
