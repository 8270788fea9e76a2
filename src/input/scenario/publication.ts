import { z } from 'zod';
import { type Publication, RESTRICTIONS } from '../../fence/publication.js';
import { instantSchema } from '../text/instant.js';

/** ED-269 and ED-318 both stop at 200 characters. */
const text = z.string().trim().min(1).max(200);

const instant = instantSchema.overwrite((value) => new Date(value).toISOString().replace('.000Z', 'Z'));

const contactSchema = z.strictObject({
  name: text.optional().describe('The person or desk to ask.'),
  email: z.email().max(200).optional().describe('An e-mail address.'),
  phone: text.optional().describe('A telephone number, with its country code.'),
  url: z
    .url({ protocol: /^https?$/, normalize: true })
    .max(200)
    .optional()
    .describe('A web page about the zone, or where to ask for authorization.'),
});

export const publicationSchema = z
  .strictObject({
    authority: text.optional().describe('The body that answers for the zone. ED-318 and ED-269 need it.'),
    contact: contactSchema.optional().describe('Whom a pilot asks about the zone.'),
    restriction: z
      .enum(RESTRICTIONS)
      .optional()
      .describe('What the zone means for a drone. Default: authorization-required.'),
    conditions: text
      .optional()
      .describe('The terms on which a drone may enter. A conditional restriction needs them.'),
    message: text.optional().describe('Shown to pilots. Default: a sentence on what the zone protects.'),
    language: z
      .string()
      .regex(/^[a-z]{2,3}$|^[a-z]{2}-[A-Z]{2}$/, 'expected a language tag such as en or nb-NO')
      .optional()
      .describe('The language of the name and the texts. Default: en.'),
    identifier: z
      .string()
      .regex(/^[A-Za-z0-9_-]{1,7}$/, 'expected 1 to 7 letters, digits, hyphens or underscores')
      .optional()
      .describe("The zone's code in its State's list. Default: 7 characters derived from the id."),
    validFrom: instant.optional().describe('When the zone takes effect, in RFC 3339. Default: always has.'),
    validTo: instant.optional().describe('When the zone ends, in RFC 3339. Default: never.'),
  })
  .refine(({ validFrom, validTo }) => !(Date.parse(validFrom ?? '') >= Date.parse(validTo ?? '')), {
    path: ['validTo'],
    error: 'expected a time after validFrom',
  })
  .refine(({ restriction, conditions }) => restriction !== 'conditional' || conditions !== undefined, {
    path: ['conditions'],
    error: 'a conditional restriction must state its conditions',
  })
  .describe('What UTM formats say about the zone besides its shape.') satisfies z.ZodType<Publication>;
