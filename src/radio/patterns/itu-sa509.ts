import { type Envelope, mainLobe, sideLobes } from './envelope.js';

/** Large space-research dishes, in the form for many interferers. It rises again from 80° to 120°. */
export const sa509: Envelope = {
  title: 'ITU-R SA.509-3',
  efficiency: 1,
  valid: { minWavelengths: 100, frequencyMhz: [1000, 30_000] },
  pieces: (dish) => [
    // Its G0 − 3(φ/φ0)² with φ0 = 20√3 λ/D is the usual main lobe.
    ...mainLobe(dish, dish.peakGainDbi - 20, 10 ** ((49 - dish.peakGainDbi) / 25)),
    [48, sideLobes(29)],
    [80, -13],
    [120, -8],
    [180, -13],
  ],
};
