import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { allowedHosts, HostPolicy, RefusedUrlError } from '../../src/publish/host-policy.js';

// These only parse text: nothing here resolves a name or opens a connection.

test.each([
  'http://uss.example/',
  'ftp://uss.example/',
  'file:///etc/hosts',
  '/relative',
  'https://user:secret@uss.example/',
  'https://127.0.0.1/',
  'https://2130706433/',
  'https://0x7f.1/',
  'https://0.0.0.0/',
  'https://10.1.2.3/',
  'https://172.31.0.1/',
  'https://192.168.0.1/',
  'https://100.64.0.1/',
  'https://169.254.0.1/',
  'https://224.0.0.1/',
  'https://[::1]/',
  'https://[::]/',
  'https://[fe80::1]/',
  'https://[fd00::1]/',
  'https://[::ffff:10.0.0.1]/',
  'https://[::10.0.0.1]/',
  'https://[64:ff9b::10.0.0.1]/',
  'https://[2002:a00:1::]/',
])('refuses %s', (url) => {
  expect(() => new HostPolicy().checkUrl(url)).toThrow(RefusedUrlError);
});

test.each(['https://uss.example:8443/a', 'https://172.32.0.1/', 'https://[2a00::1]/'])(
  'accepts %s',
  (url) => {
    expect(new HostPolicy().checkUrl(url).href).toBe(url);
  },
);

test('refuses a name if any of its addresses is private', () => {
  const policy = new HostPolicy();
  expect(() => policy.checkAddresses('uss.example', ['172.32.0.1'])).not.toThrow();
  expect(() => policy.checkAddresses('uss.example', ['172.32.0.1', '10.0.0.1'])).toThrow(/not a public/);
});

test('opens only the names and ranges that are listed', () => {
  const allow = allowedHosts({ BEAMFENCE_ALLOW_HOSTS: '10.1.0.0/16, Hooks.internal,[::1]' });
  const policy = new HostPolicy({ allow });
  for (const url of ['http://10.1.2.3/', 'http://hooks.internal/', 'http://[::1]/']) {
    expect(policy.checkUrl(url).href).toBe(url);
  }
  expect(() => policy.checkAddresses('hooks.internal', ['192.168.0.1'])).not.toThrow();
  expect(() => policy.checkUrl('https://10.2.0.1/')).toThrow(RefusedUrlError);
  expect(() => policy.checkUrl('http://hooks.internal.example/')).toThrow(RefusedUrlError);
});

test("lets the operator's own URLs be private, but not unencrypted beyond loopback", () => {
  const policy = new HostPolicy({ trusted: true });
  expect(policy.checkUrl('https://10.0.0.1/').host).toBe('10.0.0.1');
  expect(policy.checkUrl('http://localhost:8082/').port).toBe('8082');
  expect(() => policy.checkUrl('http://10.0.0.1/')).toThrow(/https/);
});

test.each(['https://hooks.internal', 'hooks.internal:80', '10.0.0.0/33', '*'])(
  'refuses to allow %s',
  (entry) => {
    expect(() => new HostPolicy({ allow: [entry] })).toThrow(InputError);
  },
);
