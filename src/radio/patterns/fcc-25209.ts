import { type Dish, type Envelope, type GainSegment, sideLobes } from './envelope.js';

const isKuBand = ({ frequencyMhz }: Dish): boolean => frequencyMhz >= 10_700 && frequencyMhz <= 14_500;

// biome-ignore format: one line for each band
const farLobes = (dish: Dish): GainSegment[] =>
  isKuBand(dish)
    ? [[19.1, sideLobes(32)], [180, 0]]
    : [[48, sideLobes(32)], [180, -10]];

/** The Ka band has paragraphs of its own, which are not modelled. */
const common = { endsInclusive: true, valid: { frequencyMhz: [0, 17_300] } } satisfies Partial<Envelope>;

/** 47 CFR 25.209(a)(4) and (5). The rule has no main lobe, so the peak is held flat up to its first angle. */
export const fccAcrossArc: Envelope = {
  ...common,
  title: '47 CFR 25.209 across the geostationary arc',
  pieces: (dish) => [[3, dish.peakGainDbi], ...farLobes(dish)],
};

/** 47 CFR 25.209(a)(1) and (2). */
export const fccAlongArc: Envelope = {
  ...common,
  title: '47 CFR 25.209 along the geostationary arc',
  pieces: (dish) => [[1.5, dish.peakGainDbi], [7, sideLobes(29)], [9.2, 8], ...farLobes(dish)],
};
