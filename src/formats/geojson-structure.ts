import type { FeatureCollection } from 'geojson';
import validation from 'geojson-validation';

/** Imported as `#geojson-structure`, which gives browsers the module beside this one: this package is LGPL. */
export const structureFaults = (collection: FeatureCollection): string[] =>
  validation.isFeatureCollection(collection, true);
