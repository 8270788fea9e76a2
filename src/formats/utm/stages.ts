import type { Geofence, Prism, Validity } from '../../fence/geofence.js';

/** Prisms that are in force together. */
export interface Stage extends Validity {
  /** Names the stage among those of all stations, and stays the same when the fence is built again. */
  key: string;
  /** False for a time slice. */
  standing: boolean;
  prisms: Prism[];
}

const timeKey = ({ validFrom = '', validTo = '' }: Validity): string => `${validFrom}/${validTo}`;

/** A standing zone lasts for the whole period, and keeps the station's own key as that period moves on. */
export function stagesOf({ id, prisms, period = {} }: Geofence): Stage[] {
  const stages = new Map<string, Stage>();
  for (const prism of prisms) {
    const time = timeKey(prism);
    let stage = stages.get(time);
    if (!stage) {
      const standing = time === timeKey(period);
      const { validFrom, validTo } = prism;
      stage = { key: standing ? id : `${id}@${time}`, standing, validFrom, validTo, prisms: [] };
      stages.set(time, stage);
    }
    stage.prisms.push(prism);
  }
  return [...stages.values()];
}
