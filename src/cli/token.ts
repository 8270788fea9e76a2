import { type Command, Option } from 'commander';
import { systemClock } from '../server/clock.js';
import { ROLE_NAMES, ROLES, type Role } from '../server/http/roles.js';
import { createLog } from '../server/options.js';
import { CORE_MIGRATIONS } from '../server/store/migrations.js';
import { DEFAULT_DB, nameOf, openDatabase } from '../server/store/open.js';
import { NamedTokens } from '../server/tokens.js';

interface TokenFlags {
  db?: string;
  role: Role;
  json?: boolean;
}

async function withTokens(
  flags: TokenFlags,
  mustExist: boolean,
  work: (tokens: NamedTokens) => Promise<void>,
): Promise<void> {
  const location = flags.db ?? (process.env.BEAMFENCE_DB?.trim() || DEFAULT_DB);
  const db = await openDatabase(location, { core: CORE_MIGRATIONS }, createLog('error'), {
    mustExist,
    onCreated: () =>
      console.error(`warning: ${nameOf(location)} is new. If a server should know this token, check --db.`),
  });
  await work(new NamedTokens(db, systemClock)).finally(() => db.destroy());
}

export function define(command: Command): void {
  const subcommand = (usage: string, description: string): Command =>
    command
      .command(usage)
      .description(description)
      .option('--db <file|url>', `the server's database (default: $BEAMFENCE_DB, else ${DEFAULT_DB})`);

  subcommand('create <name>', 'make a token, and print it once')
    .addOption(new Option('--role <role>', 'what it may do').choices(ROLE_NAMES).makeOptionMandatory())
    .addHelpText(
      'after',
      `\nRoles:\n${ROLE_NAMES.map((role) => `  ${role.padEnd(9)} may ${ROLES[role].may}`).join('\n')}`,
    )
    .action((name: string, flags: TokenFlags) =>
      withTokens(flags, false, async (tokens) => {
        console.log(await tokens.create(name, flags.role));
        console.error(`Made the ${flags.role} token "${name}". Keep it: it cannot be shown again.`);
      }),
    );

  subcommand('list', 'show the names and roles of the tokens')
    .option('--json', 'as JSON')
    .action((flags: TokenFlags) =>
      withTokens(flags, true, async (tokens) => {
        const entries = await tokens.list();
        if (flags.json) return console.log(JSON.stringify(entries, null, 2));
        if (entries.length === 0) console.error('There are no named tokens.');
        const width = Math.max(...entries.map(({ name }) => name.length));
        for (const { name, role, createdAt, revokedAt } of entries) {
          const revoked = revokedAt ? `, revoked ${revokedAt.slice(0, 10)}` : '';
          console.log(`${name.padEnd(width)}  ${role.padEnd(8)}  made ${createdAt.slice(0, 10)}${revoked}`);
        }
      }),
    );

  subcommand('revoke <name>', 'stop a token from working, at once and on every replica').action(
    (name: string, flags: TokenFlags) =>
      withTokens(flags, true, async (tokens) => {
        await tokens.revoke(name);
        console.error(`Revoked the token "${name}".`);
      }),
  );
}
