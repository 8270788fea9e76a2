import type { Envelope } from './envelope.js';
import { fccAcrossArc, fccAlongArc } from './fcc-25209.js';
import { appendix7 } from './itu-ap7.js';
import { appendix8 } from './itu-ap8.js';
import { f699 } from './itu-f699.js';
import { ra1631 } from './itu-ra1631.js';
import { s465 } from './itu-s465.js';
import { s580 } from './itu-s580.js';
import { sa509 } from './itu-sa509.js';

/** The reference patterns for dishes, by their `type` in a scenario. */
export const DISH_PATTERNS = {
  'itu-ap8': appendix8,
  'itu-ap7': appendix7,
  'itu-f699': f699,
  'itu-s465': s465,
  'itu-s580': s580,
  'itu-ra1631': ra1631,
  'itu-sa509': sa509,
  'fcc-25.209': fccAcrossArc,
  'fcc-25.209-along-arc': fccAlongArc,
} satisfies Record<string, Envelope>;

export type DishPatternName = keyof typeof DISH_PATTERNS;
