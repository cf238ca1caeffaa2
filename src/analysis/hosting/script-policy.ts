// Which scripts a page's Content-Security-Policy lets run.
import { attributeOf, type Element } from '../../source/markup.js';
import type { Project } from '../../source/project.js';
import { HOLE } from '../text.js';
import { allowsEveryHost, policiesOver, sourcesFor, type Policy } from './policies.js';

export type ScriptKind = 'file' | 'inline';

const scriptSourcesOf = (policy: Policy): string[] | undefined => sourcesFor(policy, 'script-src-elem', 'script-src');
const isHash = (source: string): boolean => /^sha(256|384|512)-/.test(source);
const isNonce = (source: string): boolean => source.includes('nonce') || source === HOLE;

function isOfKind(script: Element, kind: ScriptKind): boolean {
  const url = attributeOf(script, 'src')?.value;
  if (kind === 'file') return url !== undefined && !url.includes('//');
  return url === undefined && !/json|template|html/.test(attributeOf(script, 'type')?.value ?? '');
}

function allowsNewScript(policy: Policy, kind: ScriptKind, scripts: Element[]): boolean {
  const sources = scriptSourcesOf(policy);
  if (!sources || (sources.some(isNonce) && scripts.some((script) => attributeOf(script, 'nonce')))) return true;
  if (sources.includes('strict-dynamic')) return false;
  if (kind === 'inline' && sources.some(isHash)) return false;
  // A script of this kind that runs today shows that the policy names the site's host, or is not sent with this page.
  const runsToday = scripts.some((script) => isOfKind(script, kind) && !attributeOf(script, 'integrity'));
  if (kind === 'file') return runsToday || sources.includes('self') || allowsEveryHost(sources);
  const hasNonce = sources.some((source) => source.startsWith('nonce-'));
  return (runsToday && !policy.isInPage) || (sources.includes('unsafe-inline') && !hasNonce);
}

/** The policy that would block a new script on the page: a file on its own origin, or inline. It has the page's nonce. */
export function policyAgainst(project: Project, page: string, kind: ScriptKind): Policy | undefined {
  const scripts = project.file(page)?.elements.filter(({ tag }) => tag === 'script') ?? [];
  return policiesOver(project, page).find((policy) => !allowsNewScript(policy, kind, scripts));
}

/** The policy that lets the page's inline scripts run by their hashes. */
export const policyWithHashes = (project: Project, page: string): Policy | undefined =>
  policiesOver(project, page).find((policy) => scriptSourcesOf(policy)?.some(isHash));
