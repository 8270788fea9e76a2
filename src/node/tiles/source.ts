/** Terrain Tiles on AWS Open Data, in the Skadi layout: gzipped SRTM tiles of 1″, in metres above EGM96. */
export const PUBLIC_TILES_URL = 'https://s3.amazonaws.com/elevation-tiles-prod/skadi';

/** Where a service in that layout keeps a tile, as in `N49/N49E011.hgt.gz`. */
export const tileUrl = (baseUrl: string, name: string): string => `${baseUrl}/${name.slice(0, 3)}/${name}.gz`;

export const ATTRIBUTION_FILE = 'ATTRIBUTION.txt';

export const ATTRIBUTION =
  'Terrain: Mapzen Terrain Tiles, from the U.S. Geological Survey (3DEP, SRTM, GMTED2010), NOAA (ETOPO1) and national mapping agencies.';

/** It stays with the tiles, for whoever finds the folder later. */
export const attributionText = (baseUrl: string): string => `${ATTRIBUTION}

Credit these sources wherever you publish the terrain, or a fence that was built on it. Depending on the place,
the tiles also hold data of ArcticDEM, Copernicus (EU-DEM), Geoscience Australia, INEGI, Kartverket, Land
Information New Zealand, the Environment Agency of England, and the governments of Austria and Canada.
The wording that each asks for is at https://github.com/tilezen/joerd/blob/master/docs/attribution.md.

The tiles came from ${new URL(baseUrl).host}. A mirror that holds other data has terms of its own.
Beamfence raised heights below sea level to 0, unless it was told to keep them.
`;
