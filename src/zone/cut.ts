import type { Spans } from '../base/spans.js';

/** Part of a section: within a range of the antenna, between two distances and between two heights. */
export interface SectionBounds {
  rangeM: number;
  nearM: number;
  farM: number;
  floorM: number;
  ceilingM: number;
}

/** Such a part, as rays from the antenna meet it. */
export interface SectionPart {
  /** Elevations of its corners, where the length of ray inside it changes abruptly. */
  breaksRad: number[];
  /** The ranges at which a ray is inside. Nothing shields, so a ray may leave and come back. */
  segmentsM(sin: number, cos: number): Spans;
}
