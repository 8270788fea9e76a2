import { dbFromLinear, RAD_PER_DEG } from '../../base/units.js';
import type { Pattern } from '../pattern.js';
import { bisect, halfPowerWidthDeg } from './beamwidth.js';

/** The phases u up to `lastPhase` at which |sin Mu / sin u| has a null or a peak. */
function turningPhases(elements: number, lastPhase: number): number[] {
  const step = Math.PI / elements;
  const phases: number[] = [];
  for (let lobe = 0; lobe * step < lastPhase; lobe++) {
    const [from, to] = [lobe * step, (lobe + 1) * step];
    // Multiples of π are the main and grating lobes. Between two nulls, the slope of the logarithm has one root.
    if (lobe % elements !== 0 && (lobe + 1) % elements !== 0) {
      phases.push(bisect(from, to, (u) => elements / Math.tan(elements * u) > 1 / Math.tan(u)));
    }
    phases.push(to);
  }
  return phases.filter((phase) => phase < lastPhase * (1 - 1e-12));
}

/** Eq. 20 of Tu, Saha and Dhillon: the array factor, unsquared, with its peak of M on the boresight. */
export function uniformLinearArray(elements: number, spacingWavelengths: number): Pattern {
  const lastPhase = Math.PI * spacingWavelengths;
  const peakGainDbi = dbFromLinear(elements);
  const gainDbi = (offAxisDeg: number): number => {
    const phase = lastPhase * Math.sin(offAxisDeg * RAD_PER_DEG);
    // Measured from the nearest grating lobe, where the quotient would otherwise be one of rounding errors.
    const u = phase - Math.PI * Math.round(phase / Math.PI);
    if (u === 0) return peakGainDbi;
    return Math.min(peakGainDbi, dbFromLinear(Math.abs(Math.sin(elements * u) / Math.sin(u))));
  };
  const frontDeg = turningPhases(elements, lastPhase).map(
    (phase) => Math.asin(phase / lastPhase) / RAD_PER_DEG,
  );
  const breaksDeg = [...frontDeg, 90, ...frontDeg.map((deg) => 180 - deg).reverse()];
  return {
    description: `Uniform linear array, ${elements} elements ${spacingWavelengths} wavelengths apart`,
    peakGainDbi,
    gainDbi,
    breaksDeg,
    beamwidthDeg: halfPowerWidthDeg(gainDbi, peakGainDbi, breaksDeg),
    sideLobeWidthDeg: Math.asin(Math.min(1, 1 / (elements * spacingWavelengths))) / RAD_PER_DEG,
    warnings: [],
  };
}
