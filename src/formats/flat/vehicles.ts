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
  firmware: Firmware;
  /** Absent where one firmware flies every kind. */
  airframe?: Airframe;
  storage: Storage;
}

/** ArduPilot's AC_PolyFence_loader, less its 4-byte header and 1-byte end marker. */
const ardupilot = (bytes: number, airframe: Airframe): Vehicle => ({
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
const px4 = (slots: number): Vehicle => ({
  firmware: 'px4',
  storage: countingItems(slots - 1),
});

/** The suffix of a small board is the size of its parameter storage. */
export const VEHICLES = {
  px4: px4(64),
  'px4-legacy': px4(16),
  'ardupilot-copter': ardupilot(560, 'multirotor'),
  'ardupilot-copter-8k': ardupilot(304, 'multirotor'),
  'ardupilot-copter-4k': ardupilot(48, 'multirotor'),
  'ardupilot-plane': ardupilot(672, 'fixed-wing'),
  'ardupilot-plane-8k': ardupilot(416, 'fixed-wing'),
  'ardupilot-plane-4k': ardupilot(160, 'fixed-wing'),
};

export type VehicleName = keyof typeof VEHICLES;
