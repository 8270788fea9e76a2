/** MAV_CMD numbers, from MAVLink's common and ArduPilot dialects. */
export const COMMAND = {
  waypoint: 16,
  loiterForever: 17,
  loiterTurns: 18,
  loiterTime: 19,
  returnToLaunch: 20,
  land: 21,
  takeOff: 22,
  loiterToAltitude: 31,
  spline: 82,
  vtolTakeOff: 84,
  vtolLand: 85,
  navDelay: 93,
  placePayload: 94,
  conditionDelay: 112,
  jump: 177,
  changeSpeed: 178,
  landStart: 189,
  vtolTransition: 3000,
  jumpTag: 600,
  jumpToTag: 601,
} as const;

/** These work a camera, gimbal, payload or switch, or mark a place, and leave the path alone. */
export const STILL_COMMANDS = new Set([
  ...[80, 195, 196, 197, 198, 201], // where the camera looks
  ...[114, 115], // distance condition, yaw
  ...[181, 182, 183, 184, 187], // relays, servos, actuators
  ...[200, 202, 203, 206, 214, 530, 531, 532, 534, 2000, 2001, 2003, 2500, 2501, 2502, 2503], // camera
  ...[204, 205, 220, 1000, 1001], // gimbal
  ...[207, 211, 212, 215, 216, 222, 223, 42600], // fence, gripper, tuning, resume, sprayer, limits, engine, winch
  ...[188, COMMAND.landStart, COMMAND.jumpTag, COMMAND.vtolTransition],
]);

/** These move the aircraft, or change how later items are flown, in ways that the file does not fix. */
export const UNFIXED_COMMANDS: Record<number, string | undefined> = {
  30: 'continue and change altitude',
  34: 'orbit',
  35: 'figure of eight',
  36: 'arc',
  92: 'guided control',
  113: 'change altitude',
  176: 'set mode',
  179: 'set home',
  186: 'change altitude',
  192: 'reposition',
  218: 'auxiliary function',
  42702: 'script',
};

export const isFenceOrRally = (command: number): boolean =>
  (command >= 5000 && command <= 5005) || command === 5100;

/** MAV_FRAME numbers. The rest are local frames, or carry no position. */
export const REFERENCE_OF_FRAME: Record<number, 'AMSL' | 'home' | 'AGL' | undefined> = {
  0: 'AMSL',
  5: 'AMSL',
  3: 'home',
  6: 'home',
  10: 'AGL',
  11: 'AGL',
};
