import type { Feature, Polygon } from 'geojson';
import { UNITS_PER_DEG } from '../base/units.js';
import { refuseRepeatedIds } from '../fence/distinct.js';
import type { Geofence, Validity } from '../fence/geofence.js';
import type { AssessedAirspace } from '../fence/index/assessed-airspace.js';
import { BoxTree } from '../fence/index/box-tree.js';
import { cutAt180, overlap } from '../fence/index/boxes.js';
import { CAUSES } from '../fence/index/causes.js';
import { indexZones } from '../fence/index/indexed-zone.js';
import { type Bounds, boundsOf } from '../geo/bounds.js';
import { partition } from '../geo/partition.js';
import { type Box, boxRing, type Point, resolveRings } from '../geo/polygons.js';
import { type HeightLimit, heightLimits } from './ceilings/limits.js';
import { inUnits } from './ceilings/shapes.js';
import type { FormatOptions } from './options.js';
import { type Batch, jsonItems, type Layout, type Surroundings, writerOf } from './stream.js';

const DEFAULT_STEP_M = 30;
/** Shapes are clipped this far outside a tile, so that only the tile's own straight sides cut them. */
const BORDER_UNITS = 100;

interface CeilingProperties extends Validity, Omit<HeightLimit, 'rings'> {
  /** The station that sets the limit. */
  stationId: string;
}

/** A station with all that the map needs of it. */
class MappedStation {
  readonly airspace: AssessedAirspace;
  /** Beyond this it limits nothing. */
  readonly bounds: Bounds;
  /** The time for which its limits hold, unless that has ended. */
  readonly window = { fromMs: -Infinity, toMs: Infinity };
  readonly untimely: 'outside-period' | 'stale-elements' | undefined;
  #limits: HeightLimit[] | undefined;

  constructor(
    readonly geofence: Geofence,
    private readonly stepM: number,
  ) {
    const [{ airspace, bounds }] = indexZones([geofence]);
    const { period, fresh, isLimited } = airspace.time;
    this.airspace = airspace;
    this.bounds = bounds;
    this.untimely = airspace.time.causeNow();
    if (isLimited && !this.untimely)
      this.window = {
        fromMs: Math.max(period.fromMs, fresh.fromMs),
        toMs: Math.min(period.toMs, fresh.toMs),
      };
  }

  /** Its limits within a box, which lies within ±180°. */
  limitsIn(tile: Bounds): (HeightLimit & { stationId: string })[] {
    const { geofence, airspace, bounds, stepM, untimely } = this;
    this.#limits ??= heightLimits(geofence, airspace, { stepM, untimely });
    airspace.ground.release();
    const shiftsDeg = [-360, 0, 360].filter(
      (deg) => bounds.westDeg + deg <= tile.eastDeg && bounds.eastDeg + deg >= tile.westDeg,
    );
    const shifted = (rings: Point[][]): Point[][] =>
      shiftsDeg.flatMap((deg) =>
        rings.map((ring) => ring.map(([x, y]): Point => [x + deg * UNITS_PER_DEG, y])),
      );
    const merged = new Map<string, HeightLimit>();
    for (const limit of this.#limits) {
      const key = `${limit.maxHeightAglM} ${limit.limitedBy}`;
      merged.set(key, { ...limit, rings: [...(merged.get(key)?.rings ?? []), ...shifted(limit.rings)] });
    }
    return [...merged.values()].map((limit) => ({
      ...limit,
      stationId: geofence.id,
      rings: resolveRings(limit.rings, boxOf(tile, BORDER_UNITS)).flat(),
    }));
  }
}

function boxOf({ westDeg, southDeg, eastDeg, northDeg }: Bounds, borderUnits = 0): Box {
  const [[west, south], [east, north]] = [inUnits([westDeg, southDeg]), inUnits([eastDeg, northDeg])];
  return [west - borderUnits, south - borderUnits, east + borderUnits, north + borderUnits];
}

function validityOf(stations: Pick<MappedStation, 'window'>[]): Validity {
  const [from, to] = [
    Math.max(...stations.map(({ window }) => window.fromMs)),
    Math.min(...stations.map(({ window }) => window.toMs)),
  ].map((timeMs) => (Math.abs(timeMs) < 8e15 ? new Date(timeMs).toISOString() : undefined));
  return { ...(from && { validFrom: from }), ...(to && { validTo: to }) };
}

/**
 * The map within one station's box. A station draws the lowest limit of any station there, but leaves out the boxes
 * of those that draw before it. Seams thus run along meridians and parallels, where rounding cannot make them overlap.
 */
function drawTile(
  tile: Bounds,
  near: MappedStation[],
  earlier: MappedStation[],
): Feature<Polygon, CeilingProperties>[] {
  const others = earlier.flatMap(({ bounds }) => cutAt180(bounds)).map((box) => boxRing(boxOf(box)));
  const notOwn = [boxRing(boxOf(tile, 2 * BORDER_UNITS)), boxRing(boxOf(tile)).reverse(), ...others];
  const own = resolveRings([boxRing(boxOf(tile)), ...others.map((ring) => ring.toReversed())]).flat(2);
  if (own.length === 0) return [];
  const left = boundsOf(own.map(([x, y]) => [x / UNITS_PER_DEG, y / UNITS_PER_DEG]));
  const bearing = near.filter(({ bounds }) => overlap(bounds, left));
  const limits = bearing
    .flatMap((station) => station.limitsIn(left))
    .sort((a, b) => a.maxHeightAglM - b.maxHeightAglM);
  const validity = validityOf(bearing);
  const [, ...areas] = partition([notOwn, ...limits.map(({ rings }) => rings)]);
  return limits.flatMap(({ maxHeightAglM, limitedBy, stationId }, i) =>
    areas[i].map((rings) => ({
      type: 'Feature',
      properties: { maxHeightAglM, limitedBy, stationId, ...validity },
      geometry: {
        type: 'Polygon',
        coordinates: rings.map((ring) =>
          [...ring, ring[0]].map(([x, y]) => [x / UNITS_PER_DEG, y / UNITS_PER_DEG]),
        ),
      },
    })),
  );
}

function describe({ geofence: { id, slices }, untimely, window }: MappedStation): string[] {
  if (untimely)
    return [`${id}: the map closes its whole range. ${CAUSES[untimely].reason} ${CAUSES[untimely].remedy}`];
  const { validTo } = validityOf([{ window }]);
  return [
    ...(slices ? [`${id}: the map holds every pass at once.`] : []),
    ...(validTo ? [`${id}: the map holds only until ${validTo}; later times were not assessed.`] : []),
  ];
}

function batch(
  geofences: Geofence[],
  { stepM = DEFAULT_STEP_M }: FormatOptions,
  { neighbours = [], leftOutIds = [] }: Surroundings = {},
): Batch {
  refuseRepeatedIds(geofences);
  const stations = [...geofences, ...neighbours].map((geofence) => new MappedStation(geofence, stepM));
  const tree = new BoxTree(stations.toSorted((a, b) => (a.geofence.id < b.geofence.id ? -1 : 1)));
  const own = stations.slice(0, geofences.length);
  const features = own.flatMap((station) =>
    cutAt180(station.bounds).flatMap((tile) => {
      const near = tree.over(tile);
      const earlier = near.filter(
        ({ geofence: { id } }) => id < station.geofence.id && !leftOutIds.includes(id),
      );
      return jsonItems(drawTile(tile, near, earlier)) || [];
    }),
  );
  return { lists: [features.join(layout.separator)], warnings: own.flatMap(describe) };
}

/** Polygons that do not overlap, each with the greatest height above the ground that is clear from the ground up. */
export const layout: Layout = {
  frame: () => ['{"type":"FeatureCollection","features":[', ']}\n'],
  separator: ',\n',
  batch,
};

export const write = writerOf(layout);
