import { M3_PER_KM3 } from './units.js';

/** A number for people to read: three significant digits, grouped in thousands. */
export const formatNumber = (value: number): string =>
  String(Number(value.toPrecision(3))).replace(/^\d{4,}/, (digits) =>
    digits.replace(/\B(?=(\d{3})+$)/g, ','),
  );

export const formatLength = (lengthM: number): string =>
  Math.abs(lengthM) < 1000 ? `${formatNumber(lengthM)} m` : `${formatNumber(lengthM / 1000)} km`;

export const formatVolume = (volumeM3: number): string =>
  volumeM3 < 1e6 ? `${formatNumber(volumeM3)} m³` : `${formatNumber(volumeM3 / M3_PER_KM3)} km³`;
