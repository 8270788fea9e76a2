import {
  type Dish,
  type Envelope,
  type GainSegment,
  largeDishPlateauEndDeg,
  mainLobe,
  mainLobeCurve,
  sideLobes,
} from './envelope.js';

const envelope = sideLobes(32);

/** S.465 defines no main lobe. This one is from the Radiocommunication Bureau's receive pattern APEREC026V01. */
function bureauMainLobe(dish: Dish): GainSegment[] {
  const { wavelengths } = dish;
  const lobe = mainLobeCurve(dish);
  if (wavelengths < 33.3) return [[2.5, lobe]];
  if (wavelengths > 54.5) {
    const plateauEndDeg = largeDishPlateauEndDeg(wavelengths);
    return mainLobe(dish, envelope(plateauEndDeg), plateauEndDeg);
  }
  const smallDishStartDeg = 114 * wavelengths ** -1.09;
  const startDeg = wavelengths >= 50 ? 100 / wavelengths : Math.max(2, smallDishStartDeg);
  return [
    [0.9 * smallDishStartDeg, lobe],
    [startDeg, (deg) => Math.max(lobe(deg), envelope(deg))],
  ];
}

export const s465: Envelope = {
  title: 'ITU-R S.465-6',
  valid: { frequencyMhz: [2000, 31_000] },
  pieces: (dish) => [...bureauMainLobe(dish), [48, envelope], [180, -10]],
};
