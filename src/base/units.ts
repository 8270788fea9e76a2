export const RAD_PER_DEG = Math.PI / 180;
export const FULL_TURN_RAD = 2 * Math.PI;
export const M3_PER_KM3 = 1e9;
export const MS_PER_HOUR = 3_600_000;
export const MS_PER_DAY = 24 * MS_PER_HOUR;
export const GRAVITY_MPS2 = 9.80665;
/** A fence's vertices are whole multiples of this part of a degree, so polygon algebra on them is exact. */
export const UNITS_PER_DEG = 1e7;

const SPEED_OF_LIGHT_M_PER_S = 299_792_458;

/** A power ratio from decibels; equally, milliwatts from dBm. */
export const linearFromDb = (db: number): number => Math.exp(db * (Math.LN10 / 10));
export const dbFromLinear = (ratio: number): number => 10 * Math.log10(ratio);
export const wavelengthM = (frequencyMhz: number): number => SPEED_OF_LIGHT_M_PER_S / (frequencyMhz * 1e6);

export const clamp = (value: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, value));

/** `value` brought into [0, period). */
export const wrap = (value: number, period: number): number => value - period * Math.floor(value / period);
