import { IMPLICIT_GRANT_ENDS } from '../providers/dates.js';
import type { Colors } from '../report/colors.js';
import { terminalText } from '../report/escape.js';
import { shellWord } from '../report/next.js';
import { wrap } from '../report/terminal-layout.js';
import { count, longDate } from '../report/wording.js';
import { STATUSES_BY_URGENCY } from './match.js';
import type { ClientStatus, ClientUse, ClientsReport, MatchedClient } from './types.js';

const MOST_LISTED = 5;

const GROUPS: Record<ClientStatus, { title: string; advice: string; dangerous?: true }> = {
  'client-not-switched': {
    title: 'Migrated code, but the client is still TOKEN',
    advice: "This code cannot sign in. Give it the id of the client's twin, with fix --client-id.",
    dangerous: true,
  },
  'code-not-migrated': {
    title: 'Implicit code, but the client is already CODE',
    advice: 'This code cannot sign in. Run pkce-migrate fix on it and deploy.',
    dangerous: true,
  },
  'grant-unknown': {
    title: 'Grant not known',
    advice: 'These may be implicit. Look each up in Genesys Cloud, or with: gc oauth clients get ID',
    dangerous: true,
  },
  'no-code-found': {
    title: 'Implicit client with no code found',
    advice:
      'Whatever uses it will stop unnoticed. Find the app by its redirect URIs. An id that arrives at run time is in no file.',
    dangerous: true,
  },
  'embeddable-framework': {
    title: 'Implicit client of the Embeddable Framework',
    advice:
      "This is live code, whose login is Genesys's own. Put the twin's id in the framework's clientIds. It reportedly also needs dedicatedLoginWindow: true, and the redirect URI https://apps.REGION/crm/authWindow.html on the twin.",
  },
  'to-migrate': {
    title: 'Implicit client and implicit code',
    advice: "Create the client's twin, run fix or pr with --client-id, and deploy.",
  },
  'not-searched': {
    title: 'Implicit clients',
    advice: 'No code was searched. Add paths or --repos FILE to see which app uses each.',
  },
  replaced: {
    title: 'Implicit client whose twin has taken over',
    advice:
      'The code that was searched uses the twin. Once that has been deployed for some days, set this client to inactive, then delete it.',
  },
};

function useLine({ repository, files, foundIn, grant }: ClientUse): string {
  const login = grant === 'code' ? 'a PKCE login' : 'an implicit login';
  const note = {
    login,
    setting: `probably sets the id of ${login}`,
    framework: 'the Embeddable Framework',
    text: 'names the id; no login found',
  }[foundIn];
  return `found in  ${repository}: ${files.join(', ')} (${note})`;
}

const atMost = (lines: string[]): string[] =>
  lines.length > MOST_LISTED
    ? [...lines.slice(0, MOST_LISTED), `          and ${lines.length - MOST_LISTED} more`]
    : lines;

function twinLines({ twin, newClient }: MatchedClient): string[] {
  if (twin)
    return [`twin      ${twin.name}  ${twin.id}`, ...twin.faults.map((fault) => `          not ready: it ${fault}`)];
  return (newClient?.notes ?? []).map((note) => `twin      ${note}`);
}

function clientLines(client: MatchedClient, colors: Colors): string[] {
  const { id, name, grant, state, status, redirectUris, uses } = client;
  const details = [
    ...(status === 'grant-unknown' ? [`grant     ${grant || 'not in the list'}`] : []),
    ...atMost(redirectUris.map((uri) => `redirect  ${uri}`)),
    ...atMost(uses.map(useLine)),
    ...twinLines(client),
  ];
  const label = terminalText(state === 'active' ? id : `${id} (${state})`);
  return [
    '',
    `  ${colors.bold(terminalText(name || '(no name)'))}  ${colors.dim(label)}`,
    ...details.map((detail) => `    ${terminalText(detail)}`),
  ];
}

function headline({ total, clients }: ClientsReport): string {
  const implicit = clients.filter((client) => client.grant === 'TOKEN').length;
  const unknown = clients.filter((client) => client.status === 'grant-unknown').length;
  if (implicit === 0 && unknown > 0) return `The grant of ${unknown} of ${count(total, 'OAuth client')} is not known.`;
  if (implicit === 0) return `No OAuth client uses the implicit grant (${total} checked).`;
  const share = `${implicit} of ${count(total, 'OAuth client')} ${implicit === 1 ? 'uses' : 'use'}`;
  return `${share} the implicit grant, which Genesys Cloud removes on ${longDate(IMPLICIT_GRANT_ENDS.genesys)}.`;
}

/** Commands are not wrapped, so that they can be copied. */
function section(text: string, commands: string[], colors: Colors): string[] {
  return ['', ...wrap(text), ...commands.map((command) => `  ${colors.bold(terminalText(command))}`)];
}

function nextSteps({ clients, clientIds, clientIdsFile }: ClientsReport, colors: Colors): string[] {
  const creations = clients.flatMap(({ newClient }) => newClient?.command ?? []);
  const lacksTwin = clients.some(({ grant, twin }) => grant === 'TOKEN' && !twin);
  const pairs = Object.entries(clientIds).map((pair) => `--client-id ${pair.join('=')}`);
  const lines: string[] = [];
  if (creations.length > 0) {
    const text =
      'Create the twins with these commands, or from the .tf files beside them, then list the clients again. gc prints a secret that the app does not need. Each other organisation that uses an app must authorise its new id.';
    lines.push(...section(text, creations, colors));
  } else if (lacksTwin) {
    const text = 'Switching a client stops its deployed code at once. For a PKCE twin of each, run this again with:';
    lines.push(...section(text, ['--new-clients FOLDER'], colors));
  }
  if (clients.some(({ id, status }) => id in clientIds && status !== 'replaced')) {
    lines.push(...section('Move the code to the twins: run fix or pr with', pairs, colors));
    if (clientIdsFile) lines.push(...section('or with', [`--client-id ${shellWord(clientIdsFile)}`], colors).slice(1));
  }
  return lines;
}

export function printClients(report: ClientsReport, colors: Colors): string {
  const lines = wrap(headline(report)).map(colors.bold);
  for (const status of STATUSES_BY_URGENCY) {
    const clients = report.clients.filter((client) => client.status === status);
    if (clients.length === 0) continue;
    const { title, advice, dangerous } = GROUPS[status];
    const heading = dangerous ? colors.red(`✖ ${title}`) : colors.yellow(`▲ ${title}`);
    lines.push('', `${colors.bold(heading)} (${clients.length})`, ...wrap(advice, 2).map((line) => `  ${line}`));
    lines.push(...clients.flatMap((client) => clientLines(client, colors)));
  }
  lines.push(...nextSteps(report, colors));
  if (report.failures.length > 0) {
    lines.push('', colors.red('Not searched, so their code is missing above:'));
    lines.push(...report.failures.map(({ name, reason }) => terminalText(`  ${name}: ${reason}`)));
  }
  return `${lines.join('\n')}\n`;
}
