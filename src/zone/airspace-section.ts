import { Section } from '../geo/section.js';
import type { Patch } from '../radio/density.js';
import type { SectionPart } from './cut.js';
import { levelCut } from './level-cut.js';
import type { Airspace } from './model.js';
import { type GroundProfile, groundProfile, terrainCut } from './terrain-cut.js';

/** The airspace at one azimuth. */
export interface AirspaceSection {
  section: Section;
  /** Absent over level ground. */
  profile?: GroundProfile;
  cut(patch: Patch): SectionPart;
}

export function sectionAt(airspace: Airspace, azimuthRad: number): AirspaceSection {
  const { frame, terrain, rangeM, reliefM } = airspace;
  const section = new Section(frame, azimuthRad);
  const profile = terrain && groundProfile(frame, terrain, azimuthRad, rangeM);
  const groundHeightM = airspace.groundEllipsoidM - frame.origin.heightEllipsoidM;
  return {
    section,
    profile,
    cut({ nearM, farM, ...patch }) {
      const floorM = Math.max(patch.floorAglM, -reliefM);
      const ceilingM = Math.min(patch.ceilingAglM, airspace.ceilingAglM + reliefM);
      if (floorM >= ceilingM) return { breaksRad: [], segmentsM: () => [] };
      return profile
        ? terrainCut(section, profile, { rangeM, nearM, farM, floorM, ceilingM })
        : levelCut(section, {
            rangeM,
            nearM,
            farM,
            floorM: groundHeightM + floorM,
            ceilingM: groundHeightM + ceilingM,
          });
    },
  };
}
