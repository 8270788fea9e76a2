import { type Dish, type Envelope, type GainSegment, sideLobes } from './envelope.js';

// The rule names the bands in which a station transmits. A station that receives in the band paired with one counts too.
// biome-ignore format: one line for each band
const BANDS_MHZ = {
  ku: [[10_700, 14_500]],
  ka: [[17_300, 20_200], [24_750, 25_250], [27_500, 30_000]],
};

const isIn = (band: keyof typeof BANDS_MHZ, { frequencyMhz }: Dish): boolean =>
  BANDS_MHZ[band].some(([fromMhz, toMhz]) => frequencyMhz >= fromMhz && frequencyMhz <= toMhz);

// biome-ignore format: one line for each band
const farLobes = (dish: Dish): GainSegment[] =>
  isIn('ku', dish) || isIn('ka', dish)
    ? [[19.1, sideLobes(32)], [180, 0]]
    : [[48, sideLobes(32)], [180, -10]];

const common = { endsInclusive: true, valid: {} } satisfies Partial<Envelope>;

/** 47 CFR 25.209(a)(4) to (6). The rule has no main lobe, so the peak is held flat up to its first angle. */
export const fccAcrossArc: Envelope = {
  ...common,
  title: '47 CFR 25.209 across the geostationary arc',
  // biome-ignore format: one line for each band
  pieces: (dish) =>
    isIn('ka', dish)
      ? [[3.5, dish.peakGainDbi], [7, sideLobes(32)], [9.2, 10.9], [19.1, sideLobes(35)], [180, 3]]
      : [[3, dish.peakGainDbi], ...farLobes(dish)],
};

/** 47 CFR 25.209(a)(1) to (3). */
export const fccAlongArc: Envelope = {
  ...common,
  title: '47 CFR 25.209 along the geostationary arc',
  pieces: (dish) => [
    [isIn('ka', dish) ? 2 : 1.5, dish.peakGainDbi],
    [7, sideLobes(29)],
    [9.2, 8],
    ...farLobes(dish),
  ],
};
