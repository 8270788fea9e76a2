import type { HeightReference } from '../../fence/index/types.js';

/** Flying some waypoints no higher than a height. It was checked for every height from the ground up to that. */
export interface HeightSuggestion {
  kind: 'height';
  /** The suggestion as a sentence. */
  text: string;
  /** The legs that it lowers, by their positions in the mission or route. */
  legs: number[];
  /** What the mission calls the waypoints to lower. A route's are `position 0` and so on. */
  waypoints: string[];
  maxHeightM: number;
  reference: HeightReference | 'home';
  /** Set when the vehicle's return height, above home, must also be no more than this. */
  returnHeightM?: number;
}

/** Starting later. It was checked for every start from `start` to `latestStart`, which are in RFC 3339. */
export interface StartSuggestion {
  kind: 'start';
  /** The suggestion as a sentence. */
  text: string;
  start: string;
  latestStart: string;
}

/** One change that makes a whole flight clear. */
export type Suggestion = HeightSuggestion | StartSuggestion;
