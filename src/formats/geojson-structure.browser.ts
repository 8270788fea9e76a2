import type { FeatureCollection, Polygon } from 'geojson';

/** The one rule of structure that the types of a collection do not already enforce. */
export const structureFaults = ({ features }: FeatureCollection<Polygon>): string[] =>
  features
    .flatMap(({ geometry }) => geometry.coordinates)
    .filter((ring) => ring.length < 4 || String(ring[0]) !== String(ring.at(-1)))
    .map(() => 'a ring must have at least four positions, and end where it starts');
