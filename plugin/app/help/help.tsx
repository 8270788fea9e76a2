import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { askForToken, session, signIn } from '../api.js';
import { report } from '../state.js';
import { Dialog } from '../ui/dialog.js';
import { Facts, Verdict } from '../ui/text.js';

export const helpOpen = signal(false);

export const Disclaimer = (): JSX.Element => (
  <p class="quiet small">
    The sample stations are illustrations, not official airspace. Only the stations on this server are
    checked, and all other airspace rules still apply.
  </p>
);

/** A beam, its zone, the fence round it, and a drone in the clear air beneath. */
const Sketch = (): JSX.Element => (
  <svg
    class="sketch"
    viewBox="0 0 360 150"
    role="img"
    aria-label="A fence climbs along a dish's beam, and a drone flies beneath it."
  >
    <path class="fence" d="M34 136V98h24V72h34V46h40V20h120v26h-26v26h-42v26h-46v20h-36v18z" />
    <path class="zone" d="M44 136c-4-20 4-32 22-40L150 24h92L112 106c-14 8-18 18-18 30z" />
    <path class="line" d="M8 136h344M58 118a11 11 0 0 0 16 14zM66 125l5-5M62 131l-3 5" />
    <path class="line" d="M196 116h24M196 116v-4m-6 0h12M220 116v-4m-6 0h12M204 116v4h8v-4" />
    <text x="260" y="37">
      Fence: closed
    </text>
    <text x="236" y="120">
      Clear beneath
    </text>
    <text x="140" y="64">
      Zone
    </text>
  </svg>
);

function Account(): JSX.Element {
  const { name, role } = session.value;
  return (
    <div class="row spread part">
      <p class="quiet">
        {role
          ? `Signed in as ${name}${name === role ? '' : ` (${role})`}.`
          : 'To change stations or follow a fleet, sign in.'}
      </p>
      <button type="button" onClick={() => (role ? signIn('').catch(report) : askForToken())}>
        {role ? 'Sign out' : 'Sign in'}
      </button>
    </div>
  );
}

export function Help(): JSX.Element | null {
  if (!helpOpen.value) return null;
  return (
    <Dialog
      title="How Beamfence works"
      onClose={() => {
        helpOpen.value = false;
      }}
    >
      <Sketch />
      <p>
        A drone's radio can drown the faint signal that a satellite dish listens for. Beamfence works out the
        zone in which that happens, and publishes a fence for it. The rest of the sky stays open.
      </p>
      <div class="stack compact">
        <Verdict look="clear" title="Clear">
          The model looked there, and found no harm.
        </Verdict>
        <Verdict look="inside" title="Closed">
          It is inside a fence. Ask the station's authority before you enter.
        </Verdict>
        <Verdict look="unassessed" title="Not assessed">
          The model did not look there, or then. Do not take it as clear.
        </Verdict>
      </div>
      <Facts
        facts={{
          Fly: 'Tap the map to learn how high you may fly there.',
          Route: 'Draw a route or open a mission. Check it, and take the fence to your planner.',
          Stations: 'Add a station, see what its fence saves, and publish it.',
          Fleet: 'Follow vehicles that report to this server.',
          Keys: 'Arrows move the map, and with Shift turn it. + and − zoom. Enter taps its centre.',
        }}
      />
      <Disclaimer />
      <Account />
    </Dialog>
  );
}
