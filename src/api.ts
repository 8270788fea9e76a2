// What the library offers alike in Node and in a browser.
export { InputError, type Problem } from './base/errors.js';
export type { BuildOptions, Built } from './build/build.js';
export type {
  ElementAges,
  Exposure,
  ExposureCone,
  FenceAirspace,
  FenceStation,
  Geofence,
  Polygon,
  Prism,
  Ring,
  Slice,
  TrackPoint,
  Validity,
} from './fence/geofence.js';
export { CAUSES, type CauseText } from './fence/index/causes.js';
export { describeColumn } from './fence/index/describe-column.js';
export { FenceIndex } from './fence/index/fence-index.js';
export type * from './fence/index/types.js';
export { STATUSES } from './fence/index/types.js';
export type { Publication } from './fence/publication.js';
export { type CzmlPacket, toCzml } from './formats/czml.js';
export type { Written, ZoneSource } from './formats/format.js';
export { type FenceCollection, toGeoJson } from './formats/geojson.js';
export type { FormatOptions } from './formats/options.js';
export { FORMATS, writeFormat } from './formats/table.js';
export type { Geodetic } from './geo/ellipsoid.js';
export { type Direction, type Spherical, StationFrame } from './geo/frame.js';
export { geoidHeightM } from './geo/geoid.js';
export { fromGeoJson } from './input/geofence.js';
export { MISSION_FORMATS, readMission } from './input/mission/table.js';
export { parseScenario, type Scenario, type ScenarioInput } from './input/scenario/schema.js';
export { type CheckOptions, checkMission } from './mission/check.js';
export { describeCheck } from './mission/describe.js';
export { drawnMission } from './mission/drawn.js';
export type { FlightSettings, Mission } from './mission/mission.js';
export type { MissionCheck } from './mission/result.js';
export { type SuggestOptions, suggestForRoute } from './mission/suggestions/for-route.js';
export type { Suggestion } from './mission/suggestions/types.js';
