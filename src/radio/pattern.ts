/** An antenna's gain, the same all round its boresight. */
export interface Pattern {
  /** What it is, for people: `ITU Radio Regulations Appendix 8, 4.5 m dish`. */
  description: string;
  peakGainDbi: number;
  /** Gain from 0° to 180° off boresight. It may be -Infinity in a null, and is never NaN. */
  gainDbi(offAxisDeg: number): number;
  /**
   * Ascending angles that include every step and every local maximum. The cover's bound rests on this: over
   * any range, the greatest gain lies at an end of the range or on either side of one of these.
   */
  breaksDeg: number[];
  /** Width of the main lobe at half power, which sets how finely directions are sampled near the boresight. */
  beamwidthDeg: number;
  /** Width of the narrowest side lobe, for a pattern that has lobes and is not an envelope of them. */
  sideLobeWidthDeg?: number;
  /** 2D²/λ, where the size of the aperture is known. The pattern holds only beyond it. */
  farFieldM?: number;
  /** The width of the aperture, where it is known. Within `farFieldM` the beam is a column this wide. */
  diameterM?: number;
  /** The form for one interferer, where the source gives higher side lobes for one than for many. */
  singleEntry?: Pattern;
  /** Such as use outside its valid range. */
  warnings: string[];
}
