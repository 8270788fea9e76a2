import {
  type Dish,
  type Envelope,
  type GainSegment,
  largeDishPlateauEndDeg,
  mainLobe,
  sideLobes,
} from './envelope.js';

export function appendix7MainLobe(dish: Dish): GainSegment[] {
  const log = Math.log10(dish.wavelengths);
  return dish.wavelengths >= 100
    ? mainLobe(dish, -1 + 15 * log, largeDishPlateauEndDeg(dish.wavelengths))
    : mainLobe(dish, -21 + 25 * log, 100 / dish.wavelengths);
}

/** Radio Regulations Appendix 7, Annex 3. */
export const appendix7: Envelope = {
  title: 'ITU Radio Regulations Appendix 7',
  valid: { minWavelengths: 35 },
  pieces: (dish) => [...appendix7MainLobe(dish), [36, sideLobes(29)], [180, -10]],
};
