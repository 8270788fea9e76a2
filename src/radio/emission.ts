import { dbFromLinear, linearFromDb } from '../base/units.js';

/** A level that holds from an offset beyond the channel's edge up to the next step, or for ever. */
export interface MaskStep {
  fromMhz: number;
  dbmPerMhz: number;
}

/** The drones' band: equal blocks side by side, and then a guard band before the receiver's. */
export interface BandPlan {
  /** Ascending, from 0. */
  mask: MaskStep[];
  blocks: number;
  blockMhz: number;
  guardBandMhz: number;
}

/** A level measured in some bandwidth, as a density. */
export const perMhz = (dbm: number, measuredInMhz: number): number => dbm - dbFromLinear(measuredInMhz);

function lteMask(channelMhz: number, firstDbmIn30Khz: number): { channelMhz: number; steps: MaskStep[] } {
  const steps = [
    { fromMhz: 0, dbmPerMhz: perMhz(firstDbmIn30Khz, 0.03) },
    { fromMhz: 1, dbmPerMhz: -10 },
    { fromMhz: 5, dbmPerMhz: -13 },
    { fromMhz: Math.max(6, channelMhz), dbmPerMhz: -25 },
    // The spurious limit.
    { fromMhz: channelMhz + 5, dbmPerMhz: -30 },
  ];
  return { channelMhz, steps };
}

export const MASK_SOURCE = '3GPP TS 36.101, Table 6.6.2.1.1-1';

export const MASKS = {
  'lte-5mhz': lteMask(5, -15),
  'lte-10mhz': lteMask(10, -18),
  'lte-15mhz': lteMask(15, -20),
  'lte-20mhz': lteMask(20, -21),
};

function powerBetweenMw(mask: MaskStep[], fromMhz: number, toMhz: number): number {
  return mask.reduce((sumMw, step, index) => {
    const overlapMhz =
      Math.min(toMhz, mask[index + 1]?.fromMhz ?? Infinity) - Math.max(fromMhz, step.fromMhz);
    return sumMw + Math.max(0, overlapMhz) * linearFromDb(step.dbmPerMhz);
  }, 0);
}

/** Eq. 1 of Tu, Saha and Dhillon: what a drone in each block emits, spread over the receiver's band. */
function blockEmissionsMwPerMhz(plan: BandPlan, receiverBandwidthMhz: number): number[] {
  return Array.from({ length: plan.blocks }, (_, between) => {
    const offsetMhz = plan.guardBandMhz + between * plan.blockMhz;
    return powerBetweenMw(plan.mask, offsetMhz, offsetMhz + receiverBandwidthMhz) / receiverBandwidthMhz;
  });
}

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** The emission averaged over the blocks. */
export const maskEmissionDbmPerMhz = (plan: BandPlan, receiverBandwidthMhz: number): number =>
  dbFromLinear(meanOf(blockEmissionsMwPerMhz(plan, receiverBandwidthMhz)));

/** Each block's emission over that average. */
export function blockRatios(plan: BandPlan, receiverBandwidthMhz: number): number[] {
  const emissions = blockEmissionsMwPerMhz(plan, receiverBandwidthMhz);
  const mean = meanOf(emissions);
  return emissions.map((emission) => emission / mean);
}
