import { isDeepStrictEqual } from 'node:util';
import type { Feature, FeatureCollection, Polygon } from 'geojson';
import { UNITS_PER_DEG } from '../../base/units.js';
import type { Geofence, Prism } from '../../fence/geofence.js';
import { metresPerDeg } from '../../fence/index/leg.js';
import { type Point, resolveRings, scaleRings, signedArea } from '../../geo/polygons.js';
import { isRecord } from '../../input/text/json.js';

/** Longer text, such as a file's, is given by its length. */
const LONGEST_SHOWN = 200;

export interface ScenarioChange {
  path: string;
  before?: unknown;
  after?: unknown;
}

export interface FenceDifference {
  /** Airspace that only the later fence closes. */
  addedM3: number;
  /** Airspace that only the earlier fence closes. */
  removedM3: number;
  footprint: FeatureCollection<Polygon, { change: 'added' | 'removed' | 'kept' }>;
  notes: string[];
}

type Footprint = Point[][][];

const unite = (prisms: Prism[]): Footprint =>
  resolveRings(prisms.flatMap(({ rings }) => scaleRings(rings, UNITS_PER_DEG)));

/** A reversed ring cancels what it covers. */
const subtract = (area: Footprint, other: Footprint): Footprint =>
  resolveRings([...area.flat(), ...other.flat().map((ring) => ring.toReversed())]);

function areaM2(area: Footprint): number {
  return area.flat().reduce((sum, ring) => {
    const [eastM, northM] = metresPerDeg(
      ring.reduce((lat, [, y]) => lat + y, 0) / ring.length / UNITS_PER_DEG,
    );
    return sum + (signedArea(ring) * eastM * northM) / UNITS_PER_DEG ** 2;
  }, 0);
}

function featuresOf(
  area: Footprint,
  change: 'added' | 'removed' | 'kept',
): Feature<Polygon, { change: typeof change }>[] {
  const inDegrees = (ring: Point[]): Point[] =>
    [...ring, ring[0]].map(([x, y]) => [x / UNITS_PER_DEG, y / UNITS_PER_DEG]);
  return area.map((rings) => ({
    type: 'Feature',
    properties: { change },
    geometry: { type: 'Polygon', coordinates: rings.map(inDegrees) },
  }));
}

/** What a change closes and opens. Either fence is absent where there is no zone. */
export function compareFences(before: Geofence | undefined, after: Geofence | undefined): FenceDifference {
  const fences = [before, after].filter((geofence) => geofence !== undefined);
  const byStation = fences.some(({ station }) => !station.groundKnown);
  const [old, next] = [before, after].map((geofence) => {
    const groundM = byStation ? (geofence?.station.groundAmslM ?? 0) : 0;
    return (geofence?.prisms ?? []).map((prism) => ({
      ...prism,
      lowerM: prism.lowerAmslM - groundM,
      upperM: prism.upperAmslM - groundM,
    }));
  });

  // Between two neighbouring heights, neither fence changes its outline.
  const heightsM = [...new Set([...old, ...next].flatMap(({ lowerM, upperM }) => [lowerM, upperM]))];
  heightsM.sort((a, b) => a - b);
  let [addedM3, removedM3] = [0, 0];
  for (let band = 1; band < heightsM.length; band++) {
    const [lowM, highM] = [heightsM[band - 1], heightsM[band]];
    const [was, is] = [old, next].map((prisms) =>
      unite(prisms.filter(({ lowerM, upperM }) => lowerM <= lowM && upperM >= highM)),
    );
    addedM3 += (highM - lowM) * areaM2(subtract(is, was));
    removedM3 += (highM - lowM) * areaM2(subtract(was, is));
  }

  const [was, is] = [unite(old), unite(next)];
  const added = subtract(is, was);
  const features = [
    ...featuresOf(subtract(is, added), 'kept'),
    ...featuresOf(added, 'added'),
    ...featuresOf(subtract(was, is), 'removed'),
  ];
  const notes = [
    fences.some(({ slices }) => slices) &&
      'Airspace counts as closed if it is closed at any time in the schedule.',
    byStation &&
      fences.some(({ station }) => station.groundKnown) &&
      "One fence has no known ground, so heights are compared above each station's foot.",
    before &&
      after &&
      !isDeepStrictEqual(before.period, after.period) &&
      'The fences are for different periods.',
  ].filter((note) => typeof note === 'string');
  return { addedM3, removedM3, footprint: { type: 'FeatureCollection', features }, notes };
}

const shown = (value: unknown): unknown => {
  const length = JSON.stringify(value)?.length ?? 0;
  return length > LONGEST_SHOWN ? `(${typeof value === 'string' ? value.length : length} characters)` : value;
};

/** The keys whose values differ. A list counts as one value. */
export function compareScenarios(before: unknown, after: unknown, path: string[] = []): ScenarioChange[] {
  if (isDeepStrictEqual(before, after)) return [];
  const [was, is] = [before ?? {}, after ?? {}];
  if (!isRecord(was) || !isRecord(is))
    return [{ path: path.join('.'), before: shown(before), after: shown(after) }];
  const [wasEntries, isEntries] = [was, is].map((record) => new Map(Object.entries(record)));
  return [...new Set([...wasEntries.keys(), ...isEntries.keys()])].flatMap((key) =>
    compareScenarios(wasEntries.get(key), isEntries.get(key), [...path, key]),
  );
}
