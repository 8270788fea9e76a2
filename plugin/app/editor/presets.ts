import type { ScenarioInput } from '../../../src/input/scenario/schema.js';

type Radio = Required<Pick<ScenarioInput, 'antenna' | 'receiver' | 'drones' | 'propagation' | 'protection'>>;

/** Drones on LTE in the next band, with a guard band between. The traffic is illustrative. */
const lteDrones = (guardBandMhz: number): Radio['drones'] => ({
  emission: { type: 'mask', mask: 'lte-10mhz', blocks: 1, guardBandMhz },
  density: { type: 'uniform', perKm3: 0.05 },
});

/** The named limits for weather satellites are for low orbits, so a geostationary link is judged against its noise. */
const GEOSTATIONARY_LIMITS: Radio['protection'] = {
  criteria: [{ iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }],
  single: { iOverNDb: 6, noiseTemperatureK: 120 },
};

/** What a new station starts with, whatever its preset. */
export const USUAL_SETTINGS: Pick<ScenarioInput, 'airspace' | 'fence'> = {
  airspace: { rangeM: 30_000, ceilingAglM: 3000 },
  fence: { layers: 'auto', method: 'direct' },
};

/** Starting points for a station. A preset says nothing of the place or the airspace. */
export const PRESETS: Record<string, { label: string; radio: Radio }> = {
  'weather-large': {
    label: '13 m dish, geostationary weather satellite',
    radio: {
      antenna: {
        pattern: { type: 'itu-ap8', diameterM: 13 },
        pointing: { type: 'geostationary', longitudeDeg: 0 },
      },
      receiver: { frequencyMhz: 1686.6, bandwidthMhz: 10.9 },
      drones: lteDrones(18),
      propagation: { type: 'free-space' },
      protection: GEOSTATIONARY_LIMITS,
    },
  },
  'weather-small': {
    label: '4.5 m dish, geostationary weather satellite',
    radio: {
      antenna: {
        pattern: { type: 'itu-ap8', diameterM: 4.5 },
        pointing: { type: 'geostationary', longitudeDeg: 0 },
      },
      receiver: { frequencyMhz: 1686.6, bandwidthMhz: 10.9 },
      drones: lteDrones(18),
      propagation: { type: 'free-space' },
      protection: GEOSTATIONARY_LIMITS,
    },
  },
  'weather-polar': {
    label: '1.8 m tracking dish, polar weather satellite',
    radio: {
      antenna: {
        pattern: { type: 'itu-ap8', diameterM: 1.8, peakGainDbi: 29.8 },
        pointing: { type: 'tracking', minElevationDeg: 5 },
      },
      receiver: { frequencyMhz: 1701.3, bandwidthMhz: 4.5 },
      drones: { ...lteDrones(0), emission: { type: 'flat', dbmPerMhz: -40 } },
      propagation: { type: 'free-space' },
      protection: { criteria: 'metsat', single: 'metsat-short-term' },
    },
  },
  'c-band': {
    label: '3.8 m dish, C-band earth station',
    radio: {
      antenna: {
        pattern: { type: 'fcc-25.209', diameterM: 3.8 },
        pointing: { type: 'geostationary', longitudeDeg: 0 },
      },
      receiver: { frequencyMhz: 4018, bandwidthMhz: 36 },
      drones: lteDrones(20),
      propagation: { type: 'free-space' },
      protection: { criteria: 'c-band', single: 'c-band' },
    },
  },
};
