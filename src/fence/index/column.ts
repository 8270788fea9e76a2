import { cutsBetween, pairs } from '../../base/sorted.js';
import { clamp } from '../../base/units.js';
import type { LonLat } from '../../geo/ellipsoid.js';
import { HIGHEST_FLIGHT_M } from './assessed-airspace.js';
import { boxAt } from './boxes.js';
import type { IndexedZone } from './indexed-zone.js';
import { floorM, roofM } from './prism-table.js';
import type { Column, ColumnBand, HeightReference, Position, PositionCheck } from './types.js';
import { halfChordM } from './vertical.js';

/** A height at which a verdict may change. Each reference has its own, since the ground is uncertain. */
type BandEdge = [aglM: number, amslM: number];

/** The heights at which one zone's verdict may change above a point. Each reference gives them in the same order. */
function edgesM(zone: IndexedZone, lonLat: LonLat, reference: HeightReference): number[] {
  const { airspace } = zone;
  const box = boxAt(lonLat);
  const vertical = airspace.verticalAt(lonLat);
  const [lowOffsetM, highOffsetM] = zone.offsetM(box, reference);
  const [datumLowM, datumHighM] = airspace.datumM(box, reference);
  const [beyondLowM, beyondHighM] = airspace.datumBeyondM(lonLat, reference);
  const inRangeM = halfChordM(vertical, airspace.rangeM);
  return [
    ...zone
      .prismsOver(lonLat)
      .flatMap((prism) => [floorM(prism, reference) - highOffsetM, roofM(prism, reference) - lowOffsetM]),
    airspace.ceilingWithin(box, reference)[0],
    vertical.closestEllipsoidM - inRangeM - datumHighM,
    vertical.closestEllipsoidM + inRangeM - datumLowM,
    ...airspace.beyond
      .heightsOn(vertical, airspace.slackM)
      .map((endM, i) => endM - (i % 2 === 0 ? beyondHighM : beyondLowM)),
  ];
}

const verdictText = ({ inside, unassessed }: PositionCheck): string => JSON.stringify([inside, unassessed]);

/**
 * The verdicts above a point, from the ground up.
 * @param zones Those that bear on the point.
 * @param judge The verdict at a height above the ground.
 */
function bandsAbove(
  zones: IndexedZone[],
  lonLat: LonLat,
  judge: (aglM: number) => PositionCheck,
): ColumnBand[] {
  const edges = zones.flatMap((zone) => {
    const amslM = zone.airspace.groundKnown ? edgesM(zone, lonLat, 'AMSL') : [];
    return edgesM(zone, lonLat, 'AGL').map((aglM, i): BandEdge => [aglM, amslM[i]]);
  });
  const bands: ColumnBand[] = [];
  // The last band is the one at the height of the highest flight, or just over a fence that is higher still.
  const roofsM = zones.flatMap((zone) =>
    zone.prismsOver(lonLat).map((prism) => prism.upperEllipsoidM - zone.offsetM(boxAt(lonLat), 'AGL')[0] + 1),
  );
  const topM = roofsM.reduce((a, b) => Math.max(a, b), HIGHEST_FLIGHT_M);
  const cutsM = cutsBetween(
    0,
    topM,
    edges.map(([aglM]) => aglM),
  );
  for (const [fromAglM, toAglM] of pairs(cutsM)) {
    const check = judge((fromAglM + toAglM) / 2);
    const below = bands.at(-1);
    const top = toAglM === topM ? null : toAglM;
    if (below && verdictText(below) === verdictText(check)) below.toAglM = top;
    else bands.push({ ...check, fromAglM, toAglM: top, fromAmslM: null, toAmslM: null });
  }
  const groundM = groundAmslM(zones, lonLat);
  if (groundM) placeAboveSeaLevel(bands, edges, groundM);
  return bands;
}

/** Bounds on the ground, by every zone in range. There are none unless each of those knows it. */
function groundAmslM(zones: IndexedZone[], lonLat: LonLat): [number, number] | undefined {
  const box = boxAt(lonLat);
  const inRange = zones.map(({ airspace }) => airspace).filter((airspace) => airspace.isOverRange(lonLat));
  if (inRange.length === 0 || inRange.some(({ groundKnown }) => !groundKnown)) return undefined;
  const heightsM = inRange.flatMap((airspace) => {
    const [geoidLowM, geoidHighM] = airspace.datumM(box, 'AMSL');
    return airspace.datumM(box, 'AGL').map((ellipsoidM) => ellipsoidM - (geoidLowM + geoidHighM) / 2);
  });
  return [Math.min(...heightsM), Math.max(...heightsM)];
}

/** A clear band starts above every edge beneath it and ends below every edge over it, whichever zone's they are. */
function placeAboveSeaLevel(
  bands: ColumnBand[],
  edges: BandEdge[],
  [groundLowM, groundHighM]: [number, number],
): void {
  const amslOf = (some: BandEdge[]): number[] => some.map(([, amslM]) => amslM).filter(Number.isFinite);
  let fromAmslM = bands[0].status === 'clear' ? groundHighM : groundLowM;
  for (const [i, band] of bands.entries()) {
    const { toAglM } = band;
    band.fromAmslM = fromAmslM;
    if (toAglM === null) return;
    const edgeM =
      band.status === 'clear'
        ? Math.min(...amslOf(edges.filter(([aglM]) => aglM >= toAglM)))
        : bands[i + 1].status === 'clear'
          ? Math.max(...amslOf(edges.filter(([aglM]) => aglM <= toAglM)))
          : Math.max(...amslOf(edges.filter(([aglM]) => aglM === toAglM)));
    fromAmslM = clamp(edgeM, fromAmslM, Infinity);
    band.toAmslM = fromAmslM;
  }
}

/** The instants after a time at which a zone's verdict above a point may change, in no order. */
function changesAfter(zone: IndexedZone, lonLat: LonLat, timeMs: number): number[] {
  const { period, fresh, receiving } = zone.airspace.time;
  // A window holds its last instant, so the change comes with the next.
  return [period, fresh, ...receiving, ...zone.prismsOver(lonLat)]
    .flatMap(({ fromMs, toMs }) => [Math.ceil(fromMs), Math.floor(toMs) + 1])
    .filter((changeMs) => changeMs > timeMs && !Number.isNaN(new Date(changeMs).getTime()));
}

/**
 * @param zones Those that bear on the point.
 * @param locate The verdict on a position above the ground, when it is a given time now.
 */
export function columnOver(
  { lonDeg, latDeg, timeMs }: Position,
  zones: IndexedZone[],
  nowMs: number,
  locate: (position: Position, nowMs: number) => PositionCheck,
): Omit<Column, 'warnings'> {
  const lonLat: LonLat = [lonDeg, latDeg];
  const bandsAt = (atMs: number): ColumnBand[] =>
    bandsAbove(zones, lonLat, (heightM) =>
      locate({ lonDeg, latDeg, heightM, timeMs: timeMs === undefined ? undefined : atMs }, atMs),
    );
  const startMs = timeMs ?? nowMs;
  const bands = bandsAt(startMs);
  const changeMs = [...new Set(zones.flatMap((zone) => changesAfter(zone, lonLat, startMs)))]
    .sort((a, b) => a - b)
    .find((atMs) => JSON.stringify(bandsAt(atMs)) !== JSON.stringify(bands));
  const impliedMs = zones
    .filter(({ airspace }) => airspace.isOverRange(lonLat))
    .reduce((latestMs, { airspace }) => airspace.time.impliedMs(latestMs), nowMs);
  return {
    lonDeg,
    latDeg,
    time: timeMs === undefined ? null : new Date(timeMs).toISOString(),
    ...(timeMs === undefined && impliedMs > nowMs && { holdsFrom: new Date(impliedMs).toISOString() }),
    bands,
    clearUpToAglM: bands[0].status === 'clear' ? bands[0].toAglM : 0,
    nextChange: changeMs === undefined ? null : new Date(changeMs).toISOString(),
  };
}
