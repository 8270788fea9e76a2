// Where to cut a zone into layers. This rests on estimates: it affects the fence's size, and never what it holds.
import { cutsBetween } from '../../base/sorted.js';
import type { Airspace } from '../../zone/model.js';
import { Bands } from './bands.js';
import { estimateFootprint } from './footprint.js';
import { cheapestStacks, type LayerCosts } from './stacks.js';
import type { Wedge } from './wedge.js';

/** The heights at which a zone is cut, and which of the bands between them are meant to be layers. */
export interface Layering {
  /** From -Infinity to Infinity. */
  edgesM: number[];
  isLayer: boolean[];
}

const ONE_LAYER: Layering = { edgesM: [-Infinity, Infinity], isLayer: [true] };
/** With more layers than this, the first candidates are so close together that finer ones gain nothing. */
const MAX_REFINED_LAYERS = 16;

/** A candidate, and the heights a third and two thirds of the way to each of its neighbours. */
const heightsRoundM = (edgesM: number[], cut: number): number[] =>
  [-2, -1, 0, 1, 2].map(
    (third) => edgesM[cut] + (Math.abs(third) / 3) * (edgesM[cut + Math.sign(third)] - edgesM[cut]),
  );

/** The numbers of the candidates, other than the first and the last, at which some layers begin or end. */
const cutsOf = (layers: number[][], edgesM: number[]): number[] =>
  [...new Set(layers.flat())].filter((cut) => cut > 0 && cut < edgesM.length - 1);

/** Chooses the cheapest layers among candidate heights: first a coarse set, then a finer one round the best of those. */
export class LayerHeights {
  readonly #bottomM: number;
  readonly #topM: number;
  /** By the number of even steps, which several numbers of layers share. */
  readonly #coarseCosts = new Map<number, { edgesM: number[]; costs: LayerCosts }>();

  constructor(
    readonly airspace: Airspace,
    readonly wedges: Wedge[],
    readonly marginM: number,
    readonly costsOver: (edgesM: number[]) => LayerCosts,
  ) {
    const whole = new Bands(ONE_LAYER.edgesM, 0, marginM);
    for (const wedge of wedges) estimateFootprint(wedge, whole);
    this.#bottomM = whole.bands[0].bottomM;
    this.#topM = whole.bands[0].topM;
  }

  /** The likely volumes of the best stacks of at most 1, 2, … `layers` layers, with unlimited vertices. */
  likelyVolumesM3(layers: number): number[] {
    if (!(this.#bottomM < this.#topM)) return new Array(layers).fill(0);
    const { costs } = this.#coarseFor(layers);
    return cheapestStacks(costs, layers).map(({ costM3 }) => costs.baseM3 + costM3);
  }

  choose(layers: number): Layering {
    if (!(this.#bottomM < this.#topM)) return ONE_LAYER;
    let { edgesM, costs } = this.#coarseFor(layers);
    let stack = cheapestStacks(costs, layers)[layers - 1];
    const coarseCuts = cutsOf(stack.layers, edgesM);
    if (coarseCuts.length > 0 && layers <= MAX_REFINED_LAYERS) {
      edgesM = this.#edgesAt(coarseCuts.flatMap((cut) => heightsRoundM(edgesM, cut)));
      stack = cheapestStacks(this.costsOver(edgesM), layers)[layers - 1];
    }
    const cuts = cutsOf(stack.layers, edgesM);
    return {
      edgesM: [-Infinity, ...cuts.map((cut) => edgesM[cut]), Infinity],
      isLayer: [0, ...cuts].map((cut) => stack.layers.some(([bottom]) => bottom === cut)),
    };
  }

  #coarseFor(layers: number): { edgesM: number[]; costs: LayerCosts } {
    const steps = Math.max(24, 2 * layers);
    let found = this.#coarseCosts.get(steps);
    if (!found) {
      const edgesM = this.#edgesAt(this.#firstCandidatesM(steps));
      found = { edgesM, costs: this.costsOver(edgesM) };
      this.#coarseCosts.set(steps, found);
    }
    return found;
  }

  /** Even steps, shorter ones for the low skirt that side lobes make, and the levels at which the density changes. */
  #firstCandidatesM(steps: number): number[] {
    const [bottomM, topM, { marginM }] = [this.#bottomM, this.#topM, this];
    const levelsM = new Set<number>();
    for (const { slabs, terrainSlab } of this.wedges)
      for (const { floorM, ceilingM } of terrainSlab ? [] : slabs) levelsM.add(floorM).add(ceilingM);
    return [
      ...Array.from({ length: steps }, (_, index) => bottomM + ((topM - bottomM) * index) / steps),
      ...Array.from({ length: 10 }, (_, index) => (topM / steps) * 2 ** (1.5 - index / 2)),
      ...[...levelsM].flatMap((heightM) => [heightM - marginM - 0.1, heightM + marginM + 0.1]),
    ];
  }

  /** Whole decimetres let layers meet exactly after rounding. No layer is wholly under level ground. */
  #edgesAt(heightsM: number[]): number[] {
    const { frame, terrain, groundEllipsoidM } = this.airspace;
    const antennaM = frame.origin.heightEllipsoidM;
    const lowestCutM = terrain ? -Infinity : groundEllipsoidM - antennaM + 0.05;
    const roundedM = heightsM.map((heightM) => Math.round((antennaM + heightM) * 10) / 10 - antennaM);
    return cutsBetween(
      this.#bottomM,
      this.#topM,
      roundedM.filter((heightM) => heightM > lowestCutM),
    );
  }
}
