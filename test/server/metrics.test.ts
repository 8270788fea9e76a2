import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../src/node/package.js';
import { startUtm } from '../publish/f3548/stand-in-dss.js';
import { scratchFolder } from '../support/cli.js';
import { boxFence } from '../support/made-up-fences.js';
import { testWith } from '../support/needs.js';
import { fakeClock, newDatabase, startServer, TOKEN } from '../support/server.js';
import { startReceiver } from './fleet/fleet.js';

const HOUR_MS = 3_600_000;
const RULES = packagePath('samples/deploy/alerts.yml');
const rules = parse(readFileSync(RULES, 'utf8')).groups[0].rules;

const samplesOf = (text) =>
  Object.fromEntries(
    [...text.matchAll(/^(beamfence_\S+) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );

/** Scrapes a server when all is well, and again 30 hours after its DSS and its webhook began to fail. */
async function scrapeTwice() {
  const clock = fakeClock('2027-01-01T00:00:00Z');
  const utm = await startUtm({ nowMs: clock.nowMs });
  let status = 204;
  const receiver = await startReceiver(() => status);
  const settings = { ...utm.settings, allowHosts: '127.0.0.1' };
  const server = await startServer({ db: await newDatabase(), clock, settings });
  await server.request('POST', '/api/webhooks', { token: TOKEN, body: { url: receiver.url } });
  const until = (validTo) => ({ period: { validFrom: '2027-01-01T00:00:00Z', validTo } });
  const elements = {
    earliestEpoch: '2026-12-28T00:00:00Z',
    latestEpoch: '2026-12-31T00:00:00Z',
    maxAgeDays: 7,
  };
  await server.store(boxFence('standing', 10, { elements }));
  await server.store(boxFence('ending', 11, until('2027-01-02T12:00:00Z')));
  await server.store(boxFence('ended', 12, until('2027-01-02T00:00:00Z')));
  await clock.advance(1000);
  const well = (await server.get('/metrics')).text;

  status = 500;
  await server.store(boxFence('late', 13));
  // From here on no replica looks after the DSS.
  await server.context.db
    .updateTable('leases')
    .set({ holder: 'gone', expiresMs: 2 ** 50 })
    .where('name', '=', 'f3548')
    .execute();
  clock.jump(30 * HOUR_MS - 1000);
  await vi.waitFor(async () => {
    await clock.advance(0);
    expect((await server.get('/metrics')).text).toContain('beamfence_webhooks_failing 1');
  }, 20_000);
  return { well, ill: (await server.get('/metrics')).text };
}

test('the metrics count down to what will lapse', async () => {
  const { well, ill } = await scrapeTwice();
  expect(samplesOf(well)).toMatchObject({
    beamfence_ready: 1,
    beamfence_zones: 3,
    beamfence_lapsed_zones: 0,
  });
  const samples = samplesOf(ill);
  expect(samples).toMatchObject({
    beamfence_store_revision: 4,
    beamfence_lapsed_zones: 1,
    'beamfence_schedule_remaining_seconds{zone="ending"}': 6 * 3600,
    'beamfence_elements_remaining_seconds{zone="standing"}': 42 * 3600,
    'beamfence_utm_zones{state="failing"}': 3,
    'beamfence_http_requests_total{operation="createWebhook",status="201"}': 1,
  });
  expect(samples['beamfence_utm_cover_remaining_seconds{zone="standing"}'] / 3600).toBeCloseTo(18, 2);
  // Its cover ends when its fence does.
  expect(ill).not.toContain('cover_remaining_seconds{zone="ending"}');
});

testWith('promtool')('Prometheus reads the metrics, and each alert fires only when it should', async () => {
  const { well, ill } = await scrapeTwice();
  const promtool = (args, input = '') => {
    const { status, stdout, stderr } = spawnSync('promtool', args, { input, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
  };
  promtool(['check', 'metrics'], ill);
  promtool(['check', 'rules', RULES]);

  /** Two replicas give the same samples for half an hour. `changes` gives other values, in promtool's notation. */
  function caseOf(text, changes, firing) {
    const steady = Object.entries(samplesOf(text)).map(([name, value]) => [name, `${value}+0x30`]);
    const named = Object.entries({ ...Object.fromEntries(steady), up: '1+0x30', ...changes });
    const input_series = named.flatMap(([name, values]) =>
      ['a', 'b'].map((instance) => ({
        series: name.replace(/{|$/, (brace) => `{job="beamfence",instance="${instance}"${brace ? ',' : '}'}`),
        values,
      })),
    );
    const exp_samples = firing.map((name) => ({ labels: `{alertname="Beamfence${name}"}`, value: 1 }));
    const expr = 'group by (alertname) (ALERTS{alertstate="firing"})';
    return { interval: '1m', input_series, promql_expr_test: [{ expr, eval_time: '30m', exp_samples }] };
  }
  const lapses = [
    'ElementsGoingStale',
    'ScheduleLapsing',
    'ZoneLapsed',
    'UtmFailing',
    'UtmCoverLapsing',
    'WebhookFailing',
  ];
  const faults = {
    Down: { up: '0+0x30' },
    NotReady: { beamfence_ready: '0+0x30' },
    ReplicaLagging: { beamfence_replica_lag_seconds: '0+60x30' },
    LostWrites: { beamfence_lost_histories_total: '0+0x20 1+0x9' },
    DamagedZone: { beamfence_damaged_zones: '1+0x30' },
    ElementSourceFailing: { beamfence_element_sources_failing: '1+0x30' },
    ServerErrors: { beamfence_faults_total: '0+0x20 1+0x9' },
  };
  expect([...lapses, ...Object.keys(faults)].map((name) => `Beamfence${name}`).sort()).toEqual(
    rules.map(({ alert }) => alert).sort(),
  );
  for (const [name] of rules.flatMap(({ expr }) => [...expr.matchAll(/beamfence_\w+/g)]))
    expect(ill).toMatch(new RegExp(`^${name}\\b`, 'm'));
  const tests = [
    caseOf(well, {}, []),
    caseOf(ill, {}, lapses),
    ...Object.entries(faults).map(([name, changes]) => caseOf(well, changes, [name])),
  ];
  const path = join(scratchFolder(), 'tests.yml');
  writeFileSync(path, JSON.stringify({ rule_files: [RULES], tests }));
  promtool(['test', 'rules', path]);
});
