import { InputError } from '../../base/errors.js';
import type { MavlinkPlan } from '../../mission/flight/mavlink.js';
import { isFenceOrRally } from '../../mission/flight/mavlink-commands.js';
import { type Item, isItem, levelOf, lonLatOf, navigates } from '../../mission/flight/mavlink-item.js';
import { checkedHeightM, checkedLonLat, checkPointCount } from './reader.js';

export function checkPosition(item: Item): void {
  const [lonLat, level] = [lonLatOf(item), levelOf(item)];
  if (lonLat) checkedLonLat(...lonLat, item.place);
  if (level) checkedHeightM(level.heightM, item.place);
}

/** Refuses a list of commands that is no mission, or that leaves the Earth. */
export function mavlinkPlan(plan: Omit<MavlinkPlan, 'kind'>): MavlinkPlan {
  const { steps } = plan;
  checkPointCount(steps.length);
  const fence = steps.find((step) => isItem(step) && isFenceOrRally(step.command));
  if (fence)
    throw new InputError({ place: fence.place, reason: 'holds a fence or rally points, not a mission' });
  for (const item of steps.filter(navigates)) checkPosition(item);
  return { kind: 'mavlink', ...plan };
}
