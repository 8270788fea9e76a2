import { flyMavlink } from './mavlink.js';
import { COMMAND } from './mavlink-commands.js';
import { type Item, levelOf, lonLatOf } from './mavlink-item.js';
import type { MissionReader } from './reader.js';
import { parseWpl } from './wpl-rows.js';

export const read: MissionReader = ({ text }, settings) => {
  const { version, rows } = parseWpl(text);
  const items = rows.map(
    ({ index, line, command, frame, params, autoContinue }): Item => ({
      id: index,
      place: `line ${line}`,
      command,
      frame,
      params,
      autoContinue,
    }),
  );
  // Real files also start at index 1, or with a take-off. A row of zeros means that home was never set.
  const first = items.at(0);
  const hasHomeRow =
    version === 110 && first?.id === 0 && (first.command === COMMAND.waypoint || first.command === 0);
  const home = hasHomeRow ? lonLatOf(first) : undefined;
  const level = hasHomeRow && home ? levelOf(first) : undefined;
  // ArduPilot takes row 0 for home whatever it says. PX4 flies to one that has a height above home or the ground.
  const isFlown = level && level.reference !== 'AMSL' && level.heightM !== 0;
  return flyMavlink(
    {
      steps: hasHomeRow && !isFlown ? items.slice(1) : items,
      home,
      homeAmslM: level?.reference === 'AMSL' ? level.heightM : undefined,
      airframe: undefined,
      firmware: undefined,
      rallyPoints: [],
      defaultSpeedsMps: [],
    },
    settings,
  );
};
