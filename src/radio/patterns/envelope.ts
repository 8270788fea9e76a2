import { InputError } from '../../base/errors.js';
import { formatNumber } from '../../base/quantities.js';
import { dbFromLinear, linearFromDb, wavelengthM } from '../../base/units.js';
import type { Pattern } from '../pattern.js';
import { halfPowerWidthDeg } from './beamwidth.js';

/** A dish as the recommendations see it. */
export interface Dish {
  /** D/λ. */
  wavelengths: number;
  peakGainDbi: number;
  frequencyMhz: number;
}

/** Gain up to an angle: a level, or a curve that does not rise. The first piece that reaches an angle holds there. */
export type GainSegment = [untilDeg: number, gainDbi: number | ((offAxisDeg: number) => number)];

/** A reference pattern for dishes: an envelope over the peaks of the side lobes. */
export interface Envelope {
  title: string;
  pieces(dish: Dish): GainSegment[];
  /** The form for one interferer, where the source has one. */
  singleEntryPieces?(dish: Dish): GainSegment[];
  /** An angle at the end of a piece belongs to that piece, not to the next. */
  endsInclusive?: boolean;
  /** Aperture efficiency when no peak gain is given. By default that of the ITU's rule, 20 log D/λ + 7.7. */
  efficiency?: number;
  /** Where its source defines it. */
  valid: { minWavelengths?: number; frequencyMhz?: [from: number, to: number] };
}

/** At least one of the diameter and the peak gain. */
export interface DishSize {
  diameterM?: number;
  peakGainDbi?: number;
  efficiency?: number;
}

const ITU_EFFICIENCY = 10 ** 0.77 / Math.PI ** 2;

export const mainLobeCurve =
  ({ wavelengths, peakGainDbi }: Dish) =>
  (offAxisDeg: number): number =>
    peakGainDbi - 0.0025 * (wavelengths * offAxisDeg) ** 2;

/** The main lobe down to the first side lobe's level, and that level up to `plateauEndDeg` if it is farther. */
export function mainLobe(dish: Dish, plateauDbi: number, plateauEndDeg: number): GainSegment[] {
  const endDeg = (20 / dish.wavelengths) * Math.sqrt(Math.max(0, dish.peakGainDbi - plateauDbi));
  return [
    [endDeg, mainLobeCurve(dish)],
    [plateauEndDeg, plateauDbi],
  ];
}

/** The side-lobe law `atOneDegreeDbi` − `perDecadeDb` · log φ. */
export const sideLobes =
  (atOneDegreeDbi: number, perDecadeDb = 25) =>
  (offAxisDeg: number): number =>
    atOneDegreeDbi - perDecadeDb * Math.log10(offAxisDeg);

/** φr of a large dish, where its first side lobe ends. */
export const largeDishPlateauEndDeg = (wavelengths: number): number => 15.85 * wavelengths ** -0.6;

function sizeDish(envelope: Envelope, size: DishSize, frequencyMhz: number): Dish {
  const unitGainDbi = dbFromLinear((size.efficiency ?? envelope.efficiency ?? ITU_EFFICIENCY) * Math.PI ** 2);
  const wavelengths =
    size.diameterM === undefined
      ? 10 ** ((Number(size.peakGainDbi) - unitGainDbi) / 20)
      : size.diameterM / wavelengthM(frequencyMhz);
  const peakGainDbi = size.peakGainDbi ?? unitGainDbi + 20 * Math.log10(wavelengths);
  return { wavelengths, peakGainDbi, frequencyMhz };
}

function rangeWarnings(
  { title, valid }: Envelope,
  { wavelengths, peakGainDbi, frequencyMhz }: Dish,
): string[] {
  const warnings: string[] = [];
  const [fromMhz, toMhz] = valid.frequencyMhz ?? [0, Infinity];
  if (frequencyMhz < fromMhz || frequencyMhz > toMhz) {
    warnings.push(
      `${title} is meant for ${fromMhz} to ${toMhz} MHz, and the receiver is at ${frequencyMhz} MHz. Choose another antenna.pattern.type.`,
    );
  }
  if (wavelengths < (valid.minWavelengths ?? 0)) {
    warnings.push(
      `${title} is meant for dishes at least ${valid.minWavelengths} wavelengths across, and this one is ` +
        `${formatNumber(wavelengths)}. Set antenna.pattern.type to itu-ap8, which covers small dishes.`,
    );
  }
  const idealDbi = 20 * Math.log10(Math.PI * wavelengths);
  if (peakGainDbi > idealDbi + 0.05) {
    warnings.push(
      `A peak gain of ${peakGainDbi} dBi is more than a perfect dish of this size gives at ${frequencyMhz} MHz ` +
        `(${idealDbi.toFixed(1)} dBi). Check antenna.pattern.diameterM and receiver.frequencyMhz.`,
    );
  }
  return warnings;
}

/** Some pieces as one curve, with the level at which each starts. */
function join(
  pieces: GainSegment[],
  endsInclusive = false,
): Pick<Pattern, 'gainDbi' | 'breaksDeg'> & { startsDbi: number[] } {
  const endsDeg: number[] = [];
  const curves: Pattern['gainDbi'][] = [];
  for (const [untilDeg, gain] of pieces) {
    if (Math.min(untilDeg, 180) <= (endsDeg.at(-1) ?? 0)) continue;
    endsDeg.push(Math.min(untilDeg, 180));
    curves.push(typeof gain === 'number' ? () => gain : gain);
  }
  const breaksDeg = endsDeg.slice(0, -1);
  return {
    breaksDeg,
    startsDbi: curves.map((curve, index) => curve(endsDeg[index - 1] ?? 0)),
    gainDbi(offAxisDeg) {
      let piece = 0;
      while (offAxisDeg > breaksDeg[piece] || (offAxisDeg === breaksDeg[piece] && !endsInclusive)) piece++;
      return curves[piece](offAxisDeg);
    },
  };
}

/** An envelope that starts this far under the main lobe has cut it off. */
const CUT_OFF_DB = 3;

export function dishPattern(envelope: Envelope, size: DishSize, frequencyMhz: number): Pattern {
  const dish = sizeDish(envelope, size, frequencyMhz);
  const { peakGainDbi } = dish;
  const diameterM = dish.wavelengths * wavelengthM(frequencyMhz);
  const { gainDbi, breaksDeg, startsDbi } = join(envelope.pieces(dish), envelope.endsInclusive);
  if (Math.max(...startsDbi) > peakGainDbi) {
    throw new InputError({
      place: 'antenna.pattern',
      reason:
        `${envelope.title} gives a ${formatNumber(diameterM)} m dish at ${frequencyMhz} MHz side lobes of ` +
        `${Math.max(...startsDbi).toFixed(1)} dBi, above its peak gain of ${peakGainDbi.toFixed(1)} dBi; ` +
        'check diameterM and peakGainDbi, or give a pattern file',
    });
  }
  const pattern: Pattern = {
    description: `${envelope.title}, ${formatNumber(diameterM)} m dish`,
    peakGainDbi,
    gainDbi,
    breaksDeg,
    beamwidthDeg: halfPowerWidthDeg(gainDbi, peakGainDbi, breaksDeg),
    ...apertureOf(diameterM, frequencyMhz),
    warnings: rangeWarnings(envelope, dish),
  };
  const mainLobeDbi = mainLobeCurve(dish);
  const shortfallDb = mainLobeDbi(breaksDeg[0]) - startsDbi[1];
  const single = envelope.singleEntryPieces && join(envelope.singleEntryPieces(dish), envelope.endsInclusive);
  if (single) {
    // The bound on a cell takes no gain to be above the peak.
    const gainDbi = (offAxisDeg: number): number => Math.min(peakGainDbi, single.gainDbi(offAxisDeg));
    return { ...pattern, singleEntry: { ...pattern, gainDbi, breaksDeg: single.breaksDeg } };
  }
  if (!(shortfallDb > CUT_OFF_DB)) return pattern;
  pattern.warnings.push(
    `${envelope.title} cuts this dish's main lobe off at ${formatNumber(breaksDeg[0])}°, and understates the ` +
      `gain there by about ${shortfallDb.toFixed(0)} dB. One drone is judged with the whole main lobe, and totals are ` +
      'not. Set antenna.pattern.type to itu-ap8, which keeps it.',
  );
  return {
    ...pattern,
    singleEntry: {
      ...pattern,
      gainDbi: (offAxisDeg) => Math.max(gainDbi(offAxisDeg), mainLobeDbi(offAxisDeg)),
    },
  };
}

export const apertureOf = (
  diameterM: number,
  frequencyMhz: number,
): Pick<Pattern, 'diameterM' | 'farFieldM'> => ({
  diameterM,
  farFieldM: (2 * diameterM * diameterM) / wavelengthM(frequencyMhz),
});

/** The width of a dish of usual efficiency that has this gain. */
export const usualDiameterM = (peakGainDbi: number, frequencyMhz: number): number =>
  (wavelengthM(frequencyMhz) * Math.sqrt(linearFromDb(peakGainDbi) / ITU_EFFICIENCY)) / Math.PI;
