import type { PlanePoint } from '../../geo/frame.js';
import { scaleRings } from '../../geo/polygons.js';
import type { Demands } from '../../zone/zone.js';
import type { Budget } from '../budget.js';
import type { Extent } from '../cover/bands.js';
import { clearanceOfM, coverBands } from '../cover/cover.js';
import type { CoarseWedges } from '../cover/footprint.js';
import { growOutline, MM_PER_M, resolvedMm } from '../cover/outline.js';
import { type FittedFence, fitPrisms, type TracedLayer, tracedVolumeM3 } from '../cover/prisms.js';
import { closedBands } from './closed-bands.js';
import { leastPassing, type Trial } from './least-passing.js';

/** A vertex must save this share of the volume, so that the file stays small. */
const NEGLIGIBLE_SHARE = 1e-5;
/** A polygon's corners remove interference too, so a smaller size wins back all but this share of what they add. */
const UNRECOVERED_SHARE = 0.25;

/** What every direct fence of one zone must do. */
export interface DirectTask {
  /** What one drone forbids. */
  required: CoarseWedges;
  excess: Demands['excess'];
  budget: Budget;
  groundKnown: boolean;
}

/** A layer whose area grows about as e^size. Its heights include the margin, and its rings do not. */
export interface SizedLayer extends Extent {
  ringsAt(size: number): PlanePoint[][];
}

const resolved = (rings: PlanePoint[][]): PlanePoint[][] => scaleRings(resolvedMm(rings, true), 1 / MM_PER_M);

/** A layer that holds a required one, and a sized one with its margin. */
function join(required: TracedLayer, sized: SizedLayer, size: number, marginM: number): TracedLayer {
  const traced = sized.ringsAt(size);
  if (traced.length === 0) return required;
  // Either way the rings are resolved first, so that a loop which winds backward cannot cancel required air.
  const rings = marginM > 0 ? growOutline(traced, marginM) : resolved(traced);
  return {
    rings: required.rings.length > 0 ? resolved([...required.rings, ...rings]) : rings,
    bottomM: Math.min(required.bottomM, sized.bottomM),
    topM: Math.max(required.topM, sized.topM),
    onSurface: required.onSurface || sized.onSurface,
    atCeiling: required.atCeiling || sized.atCeiling,
  };
}

/**
 * The fence of some layers at the least size that meets the limits, judged on the prisms as they would be published.
 * Each layer also holds the required air from its bottom to that of the next, so at any size the fence holds it all.
 */
export function checkedFence(task: DirectTask, layers: SizedLayer[]): Trial | undefined {
  const { frame } = task.required.zone.airspace;
  const { maxVertices, marginM } = task.budget;
  const edgesM = [-Infinity, ...layers.slice(1).map(({ bottomM }) => bottomM), Infinity];
  const required = coverBands(task.required, edgesM, task.budget);
  const requiredM3 = tracedVolumeM3(required);
  const fitting = {
    frame,
    maxVertices,
    // Joining the two outlines of a layer rounds them to millimetres once more.
    clearanceM: clearanceOfM(task.required) + 0.001,
    negligibleShare: NEGLIGIBLE_SHARE,
    groundKnown: task.groundKnown,
  };
  const fenceAt = (size: number): FittedFence | undefined => {
    const joined = layers.map((layer, index) => join(required[index], layer, size, marginM));
    const fence = fitPrisms(
      joined.filter(({ rings }) => rings.length > 0),
      fitting,
    );
    if (!fence) return undefined;
    const lostShare = Math.min(1, UNRECOVERED_SHARE + requiredM3 / fence.volumeM3);
    return { ...fence, polygonCostM3: lostShare * fence.polygonCostM3 };
  };
  return leastPassing(fenceAt, ({ prisms }) => task.excess(closedBands(frame, prisms, marginM)));
}
