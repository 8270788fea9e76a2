export type { Geofence, Prism } from '../../src/fence/geofence.js';
export type { Drawing } from '../../src/formats/drawing/types.js';
export type { Flight, Viewpoint } from './camera.js';
export { Catalog } from './catalog.js';
export { COLOURS } from './colours.js';
export type { Switches } from './fence-view.js';
export { BeamfenceLayer, type LayerOptions, type PickedPrism, type Place } from './layer.js';
export { beamfenceMixin, type MixinOptions } from './mixin.js';
export type { FileSource, Source, Station } from './source.js';
