import { type Dish, type Envelope, type GainSegment, mainLobe, sideLobes } from './envelope.js';

/** Outside the main lobe, the form for one interferer is this much above that for many. */
const SINGLE_ENTRY_DB = 3;

const pieces = (dish: Dish, raisedDb: number): GainSegment[] => [
  // Its G0 − 3(φ/φ0)² with φ0 = 20√3 λ/D is the usual main lobe.
  ...mainLobe(dish, dish.peakGainDbi - 20 + raisedDb, 10 ** ((49 - dish.peakGainDbi) / 25)),
  [48, sideLobes(29 + raisedDb)],
  [80, -13 + raisedDb],
  [120, -8 + raisedDb],
  [180, -13 + raisedDb],
];

/** Large space-research dishes. It rises again from 80° to 120°. */
export const sa509: Envelope = {
  title: 'ITU-R SA.509-3',
  efficiency: 1,
  valid: { minWavelengths: 100, frequencyMhz: [1000, 30_000] },
  pieces: (dish) => pieces(dish, 0),
  singleEntryPieces: (dish) => pieces(dish, SINGLE_ENTRY_DB),
};
