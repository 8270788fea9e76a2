import { type Density, EVERYWHERE } from '../density.js';

export const uniformDensity = (perM3: number): Density => ({
  azimuthBreaksRad: [],
  patches: () => [{ ...EVERYWHERE, perM3 }],
  perM3At: () => perM3,
});
