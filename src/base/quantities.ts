import { M3_PER_KM3 } from './units.js';

/** Not by `Intl`, which takes a tenth of a short command's time to start. */
const inThousands = (value: number): string =>
  String(value).replace(/^\d{4,}/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ','));

/** A number for people to read: three significant digits, grouped in thousands. */
export const formatNumber = (value: number): string => inThousands(Number(value.toPrecision(3)));

export const formatCount = (count: number, one: string, many = `${one}s`): string =>
  `${inThousands(count)} ${count === 1 ? one : many}`;

export const formatLength = (lengthM: number): string =>
  Math.abs(lengthM) < 1000 ? `${formatNumber(lengthM)} m` : `${formatNumber(lengthM / 1000)} km`;

export const formatVolume = (volumeM3: number): string =>
  volumeM3 < 1e6 ? `${formatNumber(volumeM3)} m³` : `${formatNumber(volumeM3 / M3_PER_KM3)} km³`;
