import { type Envelope, largeDishPlateauEndDeg, mainLobe, sideLobes } from './envelope.js';

/** The average side lobes of a radio telescope. They rise again from 80° to 120°. */
export const ra1631: Envelope = {
  title: 'ITU-R RA.1631',
  efficiency: 1,
  valid: { minWavelengths: 100 },
  pieces: (dish) => [
    ...mainLobe(dish, -1 + 15 * Math.log10(dish.wavelengths), largeDishPlateauEndDeg(dish.wavelengths)),
    [10, sideLobes(29)],
    [34.1, sideLobes(34, 30)],
    [80, -12],
    [120, -7],
    [180, -12],
  ],
};
