import { type Envelope, sideLobes } from './envelope.js';
import { appendix7MainLobe } from './itu-ap7.js';
import { appendix8 } from './itu-ap8.js';

/** Where 32 − 25 log φ reaches −10 dBi. */
const BACK_LOBE_DEG = 10 ** (42 / 25);

/** ITU-R S.580-6 as the Radiocommunication Bureau completes it in APEREC015V01. */
export const s580: Envelope = {
  title: 'ITU-R S.580-6',
  valid: { minWavelengths: 50 },
  pieces(dish) {
    if (dish.wavelengths < 50) {
      return appendix8
        .pieces(dish)
        .map(([untilDeg, gain]) => [untilDeg === 48 ? BACK_LOBE_DEG : untilDeg, gain]);
    }
    return [
      ...appendix7MainLobe(dish),
      [19.95, sideLobes(29)],
      [BACK_LOBE_DEG, (deg) => Math.min(-3.5, 32 - 25 * Math.log10(deg))],
      [180, -10],
    ];
  },
};
