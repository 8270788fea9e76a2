import { pairs } from '../../base/sorted.js';
import { commonSpans, type Spans } from '../../base/spans.js';
import { clamp } from '../../base/units.js';
import { sectionErrorM } from '../../geo/section.js';
import type { Bands } from './bands.js';
import { Sector } from './sector.js';
import { type Coverable, Wedge, type WedgePart } from './wedge.js';

/** For each band, the distances that the zone takes up between two azimuths. */
export interface Footprint {
  fromRad: number;
  toRad: number;
  spans: Spans[];
}

// These trade time for size. The footprints hold the zone whatever their values.
/** A bound on the reach may exceed the reach itself by this share. */
const REACH_EXCESS = 0.005;
/** The same, in pieces that serve to estimate the zone, and in those that only start a search for its bound. */
const ESTIMATE_RATIO = 1.2;
const START_RATIO = 4;
/** The same, in the pieces of a sample, which takes the place of this many wedges. */
const SAMPLE_RATIO = 1.05;
const SAMPLE_STRIDE = 6;
/** Wedges are split until their width adds this share to the volume, or a round's number is reached. */
const WEDGE_EXCESS = 0.006;
const EXTRA_WEDGES_BY_ROUND = [120, 60];
/** Gaps narrower than this share of their distance are not worth their vertices. */
const MIN_GAP = 0.01;

/** The work grows with the number of bands, so a few, as in a flat fence, can afford tighter excesses. */
const loosenessFor = ({ bands }: Bands): number => clamp(bands.length / 8, 0.4, 1);

/** A zone's first wedges, and bounds on what their sections get wrong. */
export interface CoarseWedges {
  zone: Coverable;
  wedges: Wedge[];
  verticalM: number;
  horizontalM: number;
}

export function coarseWedges(zone: Coverable): CoarseWedges {
  const wedges = pairs(zone.shape.azimuthsRad).map(
    (sidesRad) => new Wedge(zone, sidesRad, { ratio: ESTIMATE_RATIO }),
  );
  let distanceM = 0;
  let heightM = 0;
  for (const { pieces } of wedges) {
    for (const piece of pieces) {
      const { low, high } = piece;
      // The errors grow with the distance along the ground, which for a steep beam is far less than its reach.
      distanceM = Math.max(
        distanceM,
        piece.reachM * (low.sin * high.sin < 0 ? 1 : Math.max(low.cos, high.cos)),
      );
      heightM = Math.max(heightM, Math.min(piece.reachM, Math.max(piece.slab.ceilingM, -piece.slab.floorM)));
    }
  }
  // Below the antenna, the map stretches a distance by R / (R − depth), which is under 1.01 down to 60 km.
  return { zone, wedges, ...sectionErrorM(1.01 * distanceM, heightM) };
}

/**
 * Fewer wedges in finer pieces, each taken at its middle azimuth. They bound nothing, but show the zone's slopes,
 * which the steps between coarse pieces hide from a tall stack.
 */
export function sampledWedges(zone: Coverable): Wedge[] {
  const azimuthsRad = zone.shape.azimuthsRad.filter(
    (_, index, all) => index % SAMPLE_STRIDE === 0 || index === all.length - 1,
  );
  return pairs(azimuthsRad).map(
    (sidesRad) => new Wedge(zone, sidesRad, { ratio: SAMPLE_RATIO, isSample: true }),
  );
}

function cutToTerrain({ fromRad, toRad, terrainSlab }: Wedge, bands: Bands, spans: Spans[]): Footprint {
  const slackM = bands.errorM + bands.marginM;
  const inAirspace = bands.bands.map(({ lowM, highM }, index) =>
    terrainSlab && spans[index].length > 0
      ? commonSpans(spans[index], terrainSlab.distancesBetween(lowM - slackM, highM + slackM))
      : spans[index],
  );
  return { fromRad, toRad, spans: inAirspace };
}

/** Close to the zone but not a bound on it: good for choosing layers. */
export function estimateFootprint(wedge: Wedge, bands: Bands): Footprint {
  const spans = bands.bands.map((): Spans => []);
  const sector = new Sector(wedge.section);
  for (const piece of wedge.pieces) {
    const likelyM = Math.min(1.1 * piece.leastM, (piece.leastM + piece.reachM) / 2);
    bands.add(spans, sector.of(piece, likelyM), 0);
  }
  return cutToTerrain(wedge, bands, spans);
}

/**
 * Branch and bound. Each piece first adds what its rays show to be needed. It is then dropped if its bound
 * lies within what has been added, and otherwise split, so that only the pieces at a span's ends get fine.
 */
function boundFootprint(wedge: Wedge, bands: Bands): Footprint {
  const sector = new Sector(wedge.section);
  const spans = bands.bands.map((): Spans => []);
  const fineRatio = 1 + REACH_EXCESS * loosenessFor(bands);
  const addNeeded = (piece: WedgePart, heldM: number): number => {
    const neededM = Math.min(piece.reachM, fineRatio * piece.leastM);
    bands.add(spans, sector.of(piece, neededM), heldM);
    return Math.max(heldM, neededM);
  };
  for (let open = wedge.pieces.map((piece) => ({ piece, heldM: addNeeded(piece, 0) })); open.length > 0; ) {
    const halved: typeof open = [];
    for (const { piece, heldM: beforeM } of open) {
      if (bands.holds(spans, sector.of(piece, piece.reachM), beforeM)) continue;
      const heldM = addNeeded(piece, beforeM);
      const halves = piece.reachM > heldM && wedge.split(piece);
      if (halves) halved.push({ piece: halves[0], heldM }, { piece: halves[1], heldM });
      else bands.add(spans, sector.of(piece, piece.reachM), heldM);
    }
    open = halved;
  }
  const footprint = cutToTerrain(wedge, bands, spans);
  return { ...footprint, spans: footprint.spans.map(closeNarrowGaps) };
}

function closeNarrowGaps(spans: Spans): Spans {
  const closed: Spans = spans.slice(0, 2);
  for (let index = 2; index < spans.length; index += 2) {
    if (spans[index] - spans[index - 1] < MIN_GAP * spans[index])
      closed[closed.length - 1] = spans[index + 1];
    else closed.push(spans[index], spans[index + 1]);
  }
  return closed;
}

/** Area for each radian of azimuth. */
export function areaM2(spans: Spans): number {
  let sum = 0;
  for (let index = 0; index < spans.length; index += 2) sum += spans[index + 1] ** 2 - spans[index] ** 2;
  return sum / 2;
}

/**
 * How many parts to split each wedge into. A wedge's bound adds about its width times its difference from its
 * neighbours. Splitting in n divides that by n, so the best n goes as its square root.
 */
function partsNeeded(footprints: Footprint[], bands: Bands, extraWedges: number): number[] {
  const weights = bands.bands.map(({ bottomM, topM }) => Math.max(0, topM - bottomM));
  const total = (measure: (band: number) => number): number =>
    weights.reduce((sum, weight, band) => sum + weight * measure(band), 0);
  const steps = footprints.map(({ spans }, index) => {
    const next = footprints[(index + 1) % footprints.length].spans;
    return total((band) =>
      Math.max(
        0,
        areaM2(spans[band]) + areaM2(next[band]) - 2 * areaM2(commonSpans(spans[band], next[band])),
      ),
    );
  });
  const roots = footprints.map(({ fromRad, toRad }, index) =>
    Math.sqrt(((toRad - fromRad) * (steps[index] + steps[(index || steps.length) - 1])) / 2),
  );
  const volumeM3 = footprints.reduce(
    (sum, { fromRad, toRad, spans }) => sum + (toRad - fromRad) * total((band) => areaM2(spans[band])),
    0,
  );
  const rootSum = roots.reduce((sum, root) => sum + root, 0);
  const factor =
    Math.min(rootSum / (WEDGE_EXCESS * volumeM3), (1.5 * extraWedges) / rootSum) / loosenessFor(bands);
  return roots.map((root) => Math.max(1, Math.round(factor * root) || 1));
}

/** Footprints all round that hold the zone, in wedges that are narrow where the zone changes quickly. */
export function boundFootprints(zone: Coverable, wedges: Wedge[], bands: Bands): Footprint[] {
  let footprints = wedges.map((wedge) => boundFootprint(wedge, bands));
  for (const extraWedges of EXTRA_WEDGES_BY_ROUND) {
    const parts = partsNeeded(footprints, bands, extraWedges);
    footprints = footprints.flatMap((footprint, index) => {
      const { fromRad, toRad } = footprint;
      if (parts[index] === 1) return [footprint];
      const cutsRad = Array.from(
        { length: parts[index] },
        (_, part) => fromRad + ((toRad - fromRad) * part) / parts[index],
      );
      return pairs([...cutsRad, toRad]).map((sidesRad) =>
        boundFootprint(new Wedge(zone, sidesRad, { ratio: START_RATIO }), bands),
      );
    });
  }
  return footprints;
}
