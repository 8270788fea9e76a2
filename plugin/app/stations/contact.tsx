import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Geofence } from '../../../src/fence/geofence.js';
import type { Restriction } from '../../../src/fence/publication.js';
import { catalog, report, stations } from '../state.js';

const RESTRICTIONS: Record<Restriction, string> = {
  prohibited: 'Flight inside this fence is prohibited.',
  'authorization-required': 'Flight inside this fence needs authorization.',
  conditional: 'Flight inside this fence is allowed on conditions:',
};

/** Who answers for a fence, and how to reach them. On the station's own page it need not be `named`. */
export function Contact({
  geofence: { name, publication = {} },
  named,
}: {
  geofence: Geofence;
  named?: boolean;
}): JSX.Element {
  const {
    authority,
    contact = {},
    restriction = 'authorization-required',
    conditions,
    message,
  } = publication;
  const links = [
    [contact.phone, `tel:${contact.phone?.replace(/[^\d+]/g, '')}`],
    [contact.email, `mailto:${contact.email}`],
    [/^https?:/.test(contact.url ?? '') && contact.url, contact.url],
  ].filter(([text]) => text);
  return (
    <section class="card contact" aria-label={`Authority for ${name}`}>
      <p class="quiet small">Authority{named && ` · ${name}`}</p>
      <strong>{authority ?? 'None is named, so this is not official airspace'}</strong>
      {authority && <p>{[RESTRICTIONS[restriction], conditions, message].filter(Boolean).join(' ')}</p>}
      <p class="row">
        {contact.name}
        {links.map(([text, href]) => (
          <a key={href} href={String(href)} rel="noopener">
            {text}
          </a>
        ))}
      </p>
    </section>
  );
}

const MAX_CONTACTS = 5;

export function Contacts({ zoneIds }: { zoneIds: string[] }): JSX.Element {
  const ids = [...new Set(zoneIds)].filter((id) => catalog.station(id)).slice(0, MAX_CONTACTS);
  const [loaded, setLoaded] = useState<Geofence[]>([]);
  useEffect(() => {
    Promise.all(ids.map((id) => catalog.geofence(id))).then(setLoaded, report);
  }, [ids.join(), stations.value]);
  return (
    <>
      {loaded
        .filter(({ id }) => ids.includes(id))
        .map((geofence) => (
          <Contact key={geofence.id} geofence={geofence} named />
        ))}
    </>
  );
}
