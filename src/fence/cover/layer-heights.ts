import { countBelow, cutsBetween } from '../../base/sorted.js';
import type { Airspace } from '../../zone/model.js';
import { Bands } from './bands.js';
import { estimateFootprint } from './footprint.js';
import type { Wedge } from './wedge.js';

/** The area of the shadow of bands i to j, at [i · count + j], for every i ≤ j. */
function shadowAreasM2(wedges: Wedge[], bands: Bands): Float64Array {
  const count = bands.bands.length;
  // At [j · count + i]: area that band j takes up, that band i − 1 did, and that none between them does.
  const freshM2 = new Float64Array(count * count);
  for (const wedge of wedges) {
    const { spans } = estimateFootprint(wedge, bands);
    const endsM = new Float64Array(([] as number[]).concat(...spans)).sort();
    const freeSince = new Int32Array(endsM.length);
    const halfWidthRad = (wedge.toRad - wedge.fromRad) / 2;
    for (let band = 0; band < count; band++) {
      for (let index = 0; index < spans[band].length; index += 2) {
        const toM = spans[band][index + 1];
        for (let end = countBelow(endsM, spans[band][index]); endsM[end] < toM; end++) {
          freshM2[band * count + freeSince[end]] += halfWidthRad * (endsM[end + 1] ** 2 - endsM[end] ** 2);
          freeSince[end] = band + 1;
        }
      }
    }
  }
  const areasM2 = new Float64Array(count * count);
  for (let last = 0; last < count; last++) {
    let addedM2 = 0;
    for (let first = 0; first <= last; first++) {
      addedM2 += freshM2[last * count + first];
      areasM2[first * count + last] = addedM2 + (first < last ? areasM2[first * count + last - 1] : 0);
    }
  }
  return areasM2;
}

/** The area of a regular polygon drawn round a circle, over the circle's. */
const polygonExcess = (vertices: number): number => (Math.tan(Math.PI / vertices) * vertices) / Math.PI;

/**
 * Dynamic programming over the candidate heights, for each number of layers. More layers leave each fewer
 * vertices, so the most is not always best. Returns the indices of the heights between layers.
 */
function bestCuts(edgesM: number[], areasM2: Float64Array, layers: number, maxVertices: number): number[] {
  const count = edgesM.length - 1;
  // Least volume up to each height with the layers so far, and the cuts that give it. Empty air is free.
  let plans = edgesM.map((_, end) => ({
    volumeM3: end === 0 || areasM2[end - 1] === 0 ? 0 : Infinity,
    cuts: end === 0 ? [] : [end],
  }));
  let best = { volumeM3: Infinity, cuts: [] as number[] };
  for (let used = 1; used <= layers; used++) {
    const fewer = plans;
    plans = [...fewer];
    for (let end = 1; end <= count; end++) {
      let [leastM3, base] = [fewer[end].volumeM3, fewer[end]];
      for (let start = 0; start < end; start++) {
        const areaM2 = areasM2[start * count + end - 1];
        const below = areaM2 === 0 ? plans[start] : fewer[start];
        const volumeM3 = below.volumeM3 + areaM2 * (edgesM[end] - edgesM[start]);
        if (volumeM3 < leastM3) [leastM3, base] = [volumeM3, below];
      }
      if (base !== fewer[end]) plans[end] = { volumeM3: leastM3, cuts: [...base.cuts, end] };
    }
    const volumeM3 = plans[count].volumeM3 * polygonExcess(maxVertices / used);
    if (volumeM3 < best.volumeM3) best = { volumeM3, cuts: plans[count].cuts.slice(0, -1) };
  }
  return best.cuts;
}

/** Rises above the antenna at which to cut a zone, so that at most `layers` prisms high hold it best. */
export function chooseCutsM(
  wedges: Wedge[],
  airspace: Airspace,
  layers: number,
  maxVertices: number,
  marginM: number,
): number[] {
  if (layers === 1) return [];
  const whole = new Bands([-Infinity, Infinity], 0, marginM);
  for (const wedge of wedges) estimateFootprint(wedge, whole);
  const { bottomM, topM } = whole.bands[0];
  if (!(bottomM < topM)) return [];

  const antennaM = airspace.frame.origin.heightEllipsoidM;
  const groundM = airspace.groundEllipsoidM - antennaM;
  // Whole decimetres let layers meet exactly after rounding. None is wholly under level ground.
  const candidates = (risesM: number[]): number[] =>
    cutsBetween(
      bottomM,
      topM,
      risesM
        .map((riseM) => Math.round((antennaM + riseM) * 10) / 10 - antennaM)
        .filter((riseM) => airspace.terrain || riseM > groundM + 0.05),
    );
  const solve = (edgesM: number[]): number[] =>
    bestCuts(edgesM, shadowAreasM2(wedges, new Bands(edgesM, 0, marginM)), layers, maxVertices);

  const count = Math.max(24, 2 * layers);
  const slabEdgesM = new Set(
    wedges.flatMap(({ pieces }) =>
      airspace.terrain ? [] : pieces.flatMap(({ slab }) => [slab.floorM, slab.ceilingM]),
    ),
  );
  const coarseM = candidates([
    ...Array.from({ length: count }, (_, index) => bottomM + ((topM - bottomM) * index) / count),
    // Side lobes make a low, wide skirt round a tall beam.
    ...Array.from({ length: 10 }, (_, index) => (topM / count) * 2 ** (1.5 - index / 2)),
    ...[...slabEdgesM].flatMap((riseM) => [riseM - marginM - 0.1, riseM + marginM + 0.1]),
  ]);
  const fineM = candidates(
    solve(coarseM).flatMap((cut) =>
      [-2, -1, 0, 1, 2].map(
        (third) => coarseM[cut] + (Math.abs(third) / 3) * (coarseM[cut + Math.sign(third)] - coarseM[cut]),
      ),
    ),
  );
  return solve(fineM).map((cut) => fineM[cut]);
}
