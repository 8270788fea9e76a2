import { cutsBetween, pairs } from '../../base/sorted.js';
import { type Density, type DensityPatch, EVERYWHERE } from '../density.js';

export interface Layer {
  heightAglM: [number, number];
  perM3: number;
  /** It covers only some of the ground in question, so a later layer may apply instead. */
  partial?: boolean;
}

function densityAt(layers: Layer[], otherwisePerM3: number, heightAglM: number): number {
  let greatest = 0;
  for (const {
    heightAglM: [low, high],
    perM3,
    partial,
  } of layers) {
    if (heightAglM < low || heightAglM > high) continue;
    greatest = Math.max(greatest, perM3);
    if (!partial) return greatest;
  }
  return Math.max(greatest, otherwisePerM3);
}

/**
 * Where the ground is known only to within `reliefM`, so is a point's height above it, and the point gets the
 * greatest density that it could have. No drone is underground, so heights below 0 have none of their own.
 */
export function greatestOf(
  layers: Layer[],
  otherwisePerM3: number,
  heightAglM: number,
  reliefM: number,
): number {
  const topM = Math.max(0, heightAglM + reliefM);
  let lowM = Math.max(0, heightAglM - reliefM);
  let greatest = 0;
  do {
    let highM = topM;
    for (const layer of layers)
      for (const edgeM of layer.heightAglM) if (edgeM > lowM && edgeM < highM) highM = edgeM;
    greatest = Math.max(greatest, densityAt(layers, otherwisePerM3, (lowM + highM) / 2));
    lowM = highM;
  } while (lowM < topM);
  return greatest;
}

/** A height strictly between two cuts, either of which may be infinite. */
const between = (low: number, high: number): number =>
  low === -Infinity ? Math.min(high, 0) - 1 : high === Infinity ? low + 1 : (low + high) / 2;

/** The first layer that holds a height gives its density. */
export function layerDensity(layers: Layer[], otherwisePerM3: number, reliefM: number): Density {
  const stepsM = layers.flatMap((layer) =>
    layer.heightAglM.flatMap((edgeM) => [edgeM - reliefM, edgeM + reliefM]),
  );
  const patches: DensityPatch[] = [];
  for (const [floorAglM, ceilingAglM] of pairs(cutsBetween(-Infinity, Infinity, stepsM))) {
    const perM3 = greatestOf(layers, otherwisePerM3, between(floorAglM, ceilingAglM), reliefM);
    const below = patches.at(-1);
    if (below?.perM3 === perM3) below.ceilingAglM = ceilingAglM;
    else patches.push({ ...EVERYWHERE, floorAglM, ceilingAglM, perM3 });
  }
  return {
    azimuthBreaksRad: [],
    patches: () => patches,
    perM3At: ({ heightAglM }) => greatestOf(layers, otherwisePerM3, heightAglM, reliefM),
  };
}
