import { UserError, messageOf } from '../model/errors.js';
import type { GitHubApi } from './github-api.js';
import { push } from './push.js';
import type { Forge, Outcome, Proposal } from './types.js';

interface PullRequest {
  number: number;
  html_url: string;
  body: string | null;
  merged_at: string | null;
  head?: { ref: string };
  base?: { ref: string; repo?: { fork: boolean } };
}

/** The repository that gets the request, and the owner of the one that holds the branch. */
interface Destination extends GitHubApi {
  headOwner: string;
}

const START = '<!-- pkce-migrate: each run rewrites the text from here -->';
const END = '<!-- pkce-migrate: to here -->';
const OWN_SECTION = new RegExp(`^${START}$[^]*?^${END}$`, 'm');

/** Puts the generated text in a description, and keeps what people wrote around it. */
function withSection(description: string, body: string): string {
  const section = `${START}\n\n${body}\n\n${END}`;
  if (OWN_SECTION.test(description)) return description.replace(OWN_SECTION, () => section);
  return description.trim() === '' ? section : `${description}\n\n${section}`;
}

async function find(api: Destination, branch: string, state: 'open' | 'closed'): Promise<PullRequest | undefined> {
  const parameters = { head: `${api.headOwner}:${branch}`, state, per_page: 100 };
  const pulls = await api.call<PullRequest[]>('GET /repos/{owner}/{repo}/pulls', parameters);
  // Checked again here, since editing someone else's request is worse than missing our own.
  return pulls.find((pull) => (pull.head?.ref ?? branch) === branch);
}

function forkNote({ owner, repo, headOwner }: Destination, { base }: PullRequest): string | undefined {
  if (headOwner !== owner)
    return `The request goes to the upstream, ${owner}/${repo}. To keep it in the fork, use --base-remote origin.`;
  if (!base?.repo?.fork) return undefined;
  return `${owner}/${repo} is a fork, and the request goes to the fork itself. To send it to the original, add a remote named upstream.`;
}

async function create(api: Destination, proposal: Proposal, draft: boolean): Promise<Outcome> {
  const { base, title, body } = proposal;
  const { branch } = proposal.push;
  const head = api.headOwner === api.owner ? branch : `${api.headOwner}:${branch}`;
  try {
    const parameters = { head, base, draft, title: draft ? title : `Draft: ${title}`, body: withSection('', body) };
    const pull = await api.call<PullRequest>('POST /repos/{owner}/{repo}/pulls', parameters);
    const draftNote = draft
      ? undefined
      : 'This repository has no draft pull requests, so only the title marks it as one.';
    const note = [forkNote(api, pull), draftNote].filter(Boolean).join(' ');
    return { status: 'opened', url: pull.html_url, ...(note && { note }) };
  } catch (error) {
    if (draft && /draft pull requests are not supported/i.test(messageOf(error))) return create(api, proposal, false);
    // Another run, or an attempt whose reply was lost, got there first.
    const existing = /already exists/i.test(messageOf(error)) && (await find(api, branch, 'open'));
    if (existing) return update(api, existing, proposal);
    throw error;
  }
}

async function update(api: Destination, pull: PullRequest, proposal: Proposal): Promise<Outcome> {
  const description = (pull.body ?? '').replaceAll('\r\n', '\n');
  const body = withSection(description, proposal.body);
  const retarget = pull.base?.ref !== proposal.base && proposal.baseIsChosen;
  const edited = body !== description || retarget;
  if (edited) {
    const parameters = { pull_number: pull.number, body, ...(retarget && { base: proposal.base }) };
    await api.call('PATCH /repos/{owner}/{repo}/pulls/{pull_number}', parameters);
  }
  const pushed = proposal.push.commit !== proposal.push.expected;
  return { status: edited || pushed ? 'updated' : 'up-to-date', url: pull.html_url };
}

/** A choice that a person made on GitHub, which this run would undo. */
async function objection(api: Destination, proposal: Proposal, open?: PullRequest): Promise<Outcome | undefined> {
  const { branch, expected } = proposal.push;
  if (open?.base && open.base.ref !== proposal.base && !proposal.baseIsChosen) {
    const note = `The pull request is against ${open.base.ref}, not ${proposal.base}. Say which with --base.`;
    return { status: 'left-alone', url: open.html_url, note };
  }
  const closed = !open && expected ? await find(api, branch, 'closed') : undefined;
  if (!closed || closed.merged_at) return undefined;
  const note = `The pull request was closed without merging. Reopen it, or delete the branch ${branch} for a new one.`;
  return { status: 'left-alone', url: closed.html_url, note };
}

export const gitHubForge =
  (api: Destination): Forge =>
  async (proposal) => {
    const { branch, commit, expected } = proposal.push;
    // Asking first finds a bad token before anything is pushed.
    const open = await find(api, branch, 'open');
    const refusal = await objection(api, proposal, open);
    if (refusal) return refusal;
    if (commit !== expected) await push(proposal.push);
    try {
      return await (open ? update(api, open, proposal) : create(api, proposal, true));
    } catch (error) {
      const undone = `its pull request was not ${open ? 'updated' : 'opened'}`;
      throw new UserError(
        `The branch ${branch} is pushed, but ${undone}; a later run will do that. ${messageOf(error)}`,
      );
    }
  };
