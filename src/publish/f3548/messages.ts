import { z } from 'zod';

export const MANAGEMENT_SCOPE = 'utm.constraint_management';
export const PROCESSING_SCOPE = 'utm.constraint_processing';

const timeSchema = z.object({ value: z.iso.datetime({ offset: true }), format: z.literal('RFC3339') });

export const referenceSchema = z.object({
  id: z.string(),
  manager: z.string(),
  uss_availability: z.string(),
  version: z.number().int(),
  ovn: z.string().min(1),
  time_start: timeSchema,
  time_end: timeSchema,
  uss_base_url: z.string(),
});

const subscriberSchema = z.object({
  uss_base_url: z.string(),
  subscriptions: z.array(
    z.object({ subscription_id: z.string(), notification_index: z.number().int().default(0) }),
  ),
});

export const lookupSchema = z.object({ constraint_reference: referenceSchema });
export const changeSchema = lookupSchema.extend({
  subscribers: z
    .array(subscriberSchema)
    .nullish()
    .transform((subscribers) => subscribers ?? []),
});

export type Time = z.infer<typeof timeSchema>;
export type Reference = z.infer<typeof referenceSchema>;
export type Subscriber = z.infer<typeof subscriberSchema>;
export type Change = z.infer<typeof changeSchema>;

interface Altitude {
  value: number;
  reference: 'W84';
  units: 'M';
}

export interface Volume3D {
  outline_polygon: { vertices: { lat: number; lng: number }[] };
  altitude_lower: Altitude;
  altitude_upper: Altitude;
}

export interface Volume4D {
  volume: Volume3D;
  time_start: Time;
  time_end: Time;
}

export interface Details {
  volumes: Volume4D[];
  type: string;
  geozone?: object;
}

export interface Constraint {
  reference: Reference;
  details: Details;
}

export const timeOf = (timeMs: number): Time => ({
  value: new Date(timeMs).toISOString(),
  format: 'RFC3339',
});
export const altitudeOf = (value: number): Altitude => ({ value, reference: 'W84', units: 'M' });
