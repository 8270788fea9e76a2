import { dbFromLinear } from '../base/units.js';
import { perMhz } from './emission.js';

export interface Receiver {
  frequencyMhz: number;
  bandwidthMhz: number;
}

/** A level of interference at the receiver's input, and where it comes from. */
export interface Limit {
  dbmPerMhz: number;
  source: string;
  /** The share of time for which the source lets it be exceeded, where it states one. */
  mayExceedFraction?: number;
  /** The frequencies that the source speaks of. */
  bandMhz?: [from: number, to: number];
  /** The source speaks only of links from satellites in low orbits. */
  lowOrbitsOnly?: boolean;
}

const BOLTZMANN_J_PER_K = 1.380649e-23;
const DBM_PER_DBW = 30;

const noiseDbmPerMhz = (temperatureK: number): number =>
  dbFromLinear(BOLTZMANN_J_PER_K * temperatureK * 1e6) + DBM_PER_DBW;

export function noiseLimit(iOverNDb: number, noiseTemperatureK: number): Limit {
  return {
    dbmPerMhz: noiseDbmPerMhz(noiseTemperatureK) + iOverNDb,
    source: `I/N of ${iOverNDb} dB at a noise temperature of ${noiseTemperatureK} K`,
  };
}

const metSat = (term: string, dbw: number, mayExceedFraction: number) => (): Limit => ({
  dbmPerMhz: perMhz(dbw + DBM_PER_DBW, 2.668),
  source: `ITU-R SA.1027, terrestrial path, ${term} term: ${dbw} dBW in 2668 kHz`,
  mayExceedFraction,
  bandMhz: [1675, 1710],
  lowOrbitsOnly: true,
});

/** A tenth of the smallest change in noise that 2000 s of integration can detect, at 22 K. */
const radioAstronomy = ({ bandwidthMhz }: Receiver): Limit => ({
  dbmPerMhz: noiseDbmPerMhz((0.1 * 22) / Math.sqrt(bandwidthMhz * 1e6 * 2000)),
  source: `ITU-R RA.769-2, for 22 K and 2000 s in ${bandwidthMhz} MHz`,
  bandMhz: [1400, 5000],
});

export const NAMED_LIMITS = {
  'metsat-long-term': metSat('long', -151, 0.2),
  'metsat-short-term': metSat('short', -138, 0.000094),
  'c-band': (): Limit => ({
    dbmPerMhz: -129,
    source: '47 CFR 96.17, the median of the aggregate',
    mayExceedFraction: 0.5,
    bandMhz: [3600, 4200],
  }),
  ra769: radioAstronomy,
} satisfies Record<string, (receiver: Receiver) => Limit>;

export type LimitName = keyof typeof NAMED_LIMITS;

/** Sets of limits that a source states together, each with its share of time. */
export const NAMED_CRITERIA = {
  metsat: ['metsat-long-term', 'metsat-short-term'],
  'c-band': ['c-band'],
} as const satisfies Record<string, LimitName[]>;

/** What each name is, and which links it is meant for. */
export const LIMIT_TITLES: Record<LimitName | keyof typeof NAMED_CRITERIA, string> = {
  metsat: 'Weather satellites in low orbits, 1.7 GHz (ITU-R SA.1027)',
  'metsat-long-term': 'Weather satellites in low orbits, long term (ITU-R SA.1027)',
  'metsat-short-term': 'Weather satellites in low orbits, short term (ITU-R SA.1027)',
  'c-band': 'Fixed-satellite downlinks in C band (47 CFR 96.17)',
  ra769: 'Radio astronomy (ITU-R RA.769)',
};
