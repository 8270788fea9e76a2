import type { Airframe } from '../../mission/mission.js';

/** Room for a fence, and what each part of one takes, in the same unit. */
export interface Storage {
  unit: string;
  capacity: number;
  perVertex: number;
  perPolygon: number;
  perCircle: number;
  perReturnPoint: number;
}

export type Firmware = 'px4' | 'ardupilot';

export interface Vehicle {
  title: string;
  firmware: Firmware;
  /** Absent where one firmware flies every kind. */
  airframe?: Airframe;
  storage: Storage;
}

/** ArduPilot's AC_PolyFence_loader, less its 4-byte header and 1-byte end marker. */
const ardupilot = (title: string, bytes: number, airframe: Airframe): Vehicle => ({
  title,
  firmware: 'ardupilot',
  airframe,
  storage: {
    unit: 'byte',
    capacity: bytes - 5,
    perVertex: 8,
    perPolygon: 2,
    perCircle: 13,
    perReturnPoint: 9,
  },
});

/** Room in which every vertex, circle and return point is one item. */
export const countingItems = (capacity: number): Storage => ({
  unit: 'item',
  capacity,
  perVertex: 1,
  perPolygon: 0,
  perCircle: 1,
  perReturnPoint: 1,
});

/** Older PX4 versions keep a header in the first of their slots. */
const px4 = (title: string, slots: number): Vehicle => ({
  title,
  firmware: 'px4',
  storage: countingItems(slots - 1),
});

/** The suffix of a small board is the size of its parameter storage. */
export const VEHICLES = {
  px4: px4('PX4', 64),
  'px4-legacy': px4('PX4, older versions', 16),
  'ardupilot-copter': ardupilot('ArduPilot Copter', 560, 'multirotor'),
  'ardupilot-copter-8k': ardupilot('ArduPilot Copter, 8 KB board', 304, 'multirotor'),
  'ardupilot-copter-4k': ardupilot('ArduPilot Copter, 4 KB board', 48, 'multirotor'),
  'ardupilot-plane': ardupilot('ArduPilot Plane', 672, 'fixed-wing'),
  'ardupilot-plane-8k': ardupilot('ArduPilot Plane, 8 KB board', 416, 'fixed-wing'),
  'ardupilot-plane-4k': ardupilot('ArduPilot Plane, 4 KB board', 160, 'fixed-wing'),
};

export type VehicleName = keyof typeof VEHICLES;
