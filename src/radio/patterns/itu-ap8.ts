import { type Envelope, largeDishPlateauEndDeg, mainLobe, sideLobes } from './envelope.js';

/** Radio Regulations Appendix 8, Annex 3. */
export const appendix8: Envelope = {
  title: 'ITU Radio Regulations Appendix 8',
  valid: {},
  pieces(dish) {
    const log = Math.log10(dish.wavelengths);
    const plateauDbi = 2 + 15 * log;
    if (dish.wavelengths >= 100) {
      return [
        ...mainLobe(dish, plateauDbi, largeDishPlateauEndDeg(dish.wavelengths)),
        [48, sideLobes(32)],
        [180, -10],
      ];
    }
    return [
      // Under about two wavelengths the plateau would run on past 48°, where the back lobe is the higher.
      ...mainLobe(dish, plateauDbi, Math.min(48, 100 / dish.wavelengths)),
      [48, sideLobes(52 - 10 * log)],
      [180, 10 - 10 * log],
    ];
  },
};
