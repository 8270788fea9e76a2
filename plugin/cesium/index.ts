export type { Geofence, Prism } from '../../src/fence/geofence.js';
