import { COMMAND } from '../../mission/flight/mavlink-commands.js';
import { type Item, levelOf, lonLatOf } from '../../mission/flight/mavlink-item.js';
import { checkPosition, mavlinkPlan } from './mavlink.js';
import type { MissionReader } from './reader.js';
import { parseWpl } from './wpl-rows.js';

export const read: MissionReader = ({ text }) => {
  const { version, rows } = parseWpl(text);
  // Planners number the rows by position, whatever the index column says, and leave each jump's target alone.
  // Where the first index is not 0, Mission Planner puts a home row before it, and pymavlink does not.
  const firstId = rows.at(0)?.index === 0 ? 0 : 1;
  const items = rows.map(
    ({ line, command, frame, params, autoContinue }, position): Item => ({
      id: firstId + position,
      place: `line ${line}`,
      command,
      frame,
      params,
      autoContinue,
    }),
  );
  // Real files also start with a take-off. A row of zeros means that home was never set.
  const first = items.at(0);
  const hasHomeRow =
    version === 110 && first?.id === 0 && (first.command === COMMAND.waypoint || first.command === 0);
  if (hasHomeRow) checkPosition(first);
  const home = hasHomeRow ? lonLatOf(first) : undefined;
  const level = hasHomeRow && home ? levelOf(first) : undefined;
  // ArduPilot takes row 0 for home whatever it says. PX4 flies to one that has a height above home or the ground.
  const isFlown = level && level.reference !== 'AMSL' && level.heightM !== 0;
  return mavlinkPlan({
    steps: hasHomeRow && !isFlown ? items.slice(1) : items,
    home,
    homeAmslM: level?.reference === 'AMSL' ? level.heightM : undefined,
    rallyPoints: [],
    defaultSpeedsMps: [],
    mayRenumber: firstId === 1,
  });
};
