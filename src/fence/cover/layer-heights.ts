// Where to cut a zone into layers. This rests on estimates: it affects the fence's size, and never what it holds.
import { countBelow, cutsBetween } from '../../base/sorted.js';
import type { Airspace } from '../../zone/model.js';
import type { Budget } from '../budget.js';
import { Bands } from './bands.js';
import { estimateFootprint } from './footprint.js';
import { cheapestStacks, cutsOf } from './stacks.js';
import type { Wedge } from './wedge.js';

/** At [j · count + i]: the area under band j that lies under band i − 1 too, and under no band between them. */
function areasFirstShadedM2(wedges: Wedge[], bands: Bands): Float64Array {
  const count = bands.bands.length;
  const areasM2 = new Float64Array(count * count);
  for (const wedge of wedges) {
    const { spans } = estimateFootprint(wedge, bands);
    // The ends of all spans divide the wedge into strips, each wholly in or out of every band.
    const endsM = new Float64Array(([] as number[]).concat(...spans)).sort();
    const unshadedSince = new Int32Array(endsM.length);
    const halfWidthRad = (wedge.toRad - wedge.fromRad) / 2;
    spans.forEach((own, band) => {
      for (let at = 0; at < own.length; at += 2) {
        for (let strip = countBelow(endsM, own[at]); endsM[strip] < own[at + 1]; strip++) {
          areasM2[band * count + unshadedSince[strip]] +=
            halfWidthRad * (endsM[strip + 1] ** 2 - endsM[strip] ** 2);
          unshadedSince[strip] = band + 1;
        }
      }
    });
  }
  return areasM2;
}

/** At [i · count + j]: the volume of one layer that holds the zone in bands i to j. */
function layerVolumesM3(wedges: Wedge[], edgesM: number[], marginM: number): Float64Array {
  const count = edgesM.length - 1;
  const firstShadedM2 = areasFirstShadedM2(wedges, new Bands(edgesM, 0, marginM));
  const volumesM3 = new Float64Array(count * count);
  // For each first band, the area under it and the bands above it so far.
  const areasM2 = new Float64Array(count);
  for (let last = 0; last < count; last++) {
    let addedM2 = 0;
    for (let first = 0; first <= last; first++) {
      addedM2 += firstShadedM2[last * count + first];
      areasM2[first] += addedM2;
      volumesM3[first * count + last] = areasM2[first] * (edgesM[last + 1] - edgesM[first]);
    }
  }
  return volumesM3;
}

/** The area of a regular polygon drawn round a circle, over the circle's. */
const polygonExcess = (vertices: number): number => (Math.tan(Math.PI / vertices) * vertices) / Math.PI;

/** Even steps, shorter ones for the low skirt that side lobes make, and the levels at which the density changes. */
function firstCandidatesM(
  wedges: Wedge[],
  bottomM: number,
  topM: number,
  { layers, marginM }: Budget,
): number[] {
  const count = Math.max(24, 2 * layers);
  const slabs = wedges.flatMap(({ pieces, terrainSlab }) =>
    terrainSlab ? [] : pieces.map(({ slab }) => slab),
  );
  const levelsM = new Set(slabs.flatMap(({ floorM, ceilingM }) => [floorM, ceilingM]));
  return [
    ...Array.from({ length: count }, (_, index) => bottomM + ((topM - bottomM) * index) / count),
    ...Array.from({ length: 10 }, (_, index) => (topM / count) * 2 ** (1.5 - index / 2)),
    ...[...levelsM].flatMap((heightM) => [heightM - marginM - 0.1, heightM + marginM + 0.1]),
  ];
}

/** A candidate, and the heights a third and two thirds of the way to each of its neighbours. */
const heightsRoundM = (edgesM: number[], cut: number): number[] =>
  [-2, -1, 0, 1, 2].map(
    (third) => edgesM[cut] + (Math.abs(third) / 3) * (edgesM[cut + Math.sign(third)] - edgesM[cut]),
  );

/** The heights at which to cut a zone for the least fence: the best of a coarse set, then of a finer one round those. */
export function chooseCutsM(wedges: Wedge[], airspace: Airspace, budget: Budget): number[] {
  const { layers, maxVertices, marginM } = budget;
  if (layers === 1) return [];
  const whole = new Bands([-Infinity, Infinity], 0, marginM);
  for (const wedge of wedges) estimateFootprint(wedge, whole);
  const { bottomM, topM } = whole.bands[0];
  if (!(bottomM < topM)) return [];

  const antennaM = airspace.frame.origin.heightEllipsoidM;
  const lowestCutM = airspace.terrain ? -Infinity : airspace.groundEllipsoidM - antennaM + 0.05;
  // Whole decimetres let layers meet exactly after rounding. No layer is wholly under level ground.
  const edgesAt = (heightsM: number[]): number[] => {
    const roundedM = heightsM.map((heightM) => Math.round((antennaM + heightM) * 10) / 10 - antennaM);
    return cutsBetween(
      bottomM,
      topM,
      roundedM.filter((heightM) => heightM > lowestCutM),
    );
  };
  // More layers leave each fewer vertices, so the greatest number is not always best.
  const bestCuts = (edgesM: number[]): number[] => {
    const stacks = cheapestStacks(layerVolumesM3(wedges, edgesM, marginM), edgesM.length - 1, layers);
    const volumesM3 = stacks.map(({ costM3 }, index) => costM3 * polygonExcess(maxVertices / (index + 1)));
    return cutsOf(stacks[volumesM3.indexOf(Math.min(...volumesM3))]);
  };
  const coarseM = edgesAt(firstCandidatesM(wedges, bottomM, topM, budget));
  const fineM = edgesAt(bestCuts(coarseM).flatMap((cut) => heightsRoundM(coarseM, cut)));
  return bestCuts(fineM).map((cut) => fineM[cut]);
}
