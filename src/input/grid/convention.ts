export const CONVENTION_VALUES = {
  theta: ['elevation', 'from-zenith'],
  phi: ['clockwise-from-north', 'counterclockwise-from-east', 'counterclockwise-from-north'],
  angleUnit: ['deg', 'rad'],
  rangeUnit: ['m', 'km', 'ft'],
} as const;

/** How a grid's numbers are meant. None of it has a default. */
export type Convention = {
  -readonly [Key in keyof typeof CONVENTION_VALUES]: (typeof CONVENTION_VALUES)[Key][number];
};
