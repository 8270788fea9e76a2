import { type Envelope, mainLobe, sideLobes } from './envelope.js';
import { appendix8 } from './itu-ap8.js';

/** ITU-R F.699-7, which from 1 GHz has the numbers of Appendix 8. */
export const f699: Envelope = {
  title: 'ITU-R F.699-7',
  valid: { minWavelengths: 0.63, frequencyMhz: [100, 70_000] },
  pieces(dish) {
    if (dish.frequencyMhz >= 1000) return appendix8.pieces(dish);
    const log = Math.log10(dish.wavelengths);
    return [
      ...mainLobe(dish, 2 + 15 * log, 100 / dish.wavelengths),
      [144.5 * dish.wavelengths ** -0.2, sideLobes(52 - 10 * log)],
      [180, -2 - 5 * log],
    ];
  },
};
