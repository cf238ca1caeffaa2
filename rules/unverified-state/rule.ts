import type { Node } from '@babel/types';
import { filesOfFlow, parsedMatching } from '../../src/analysis/app-files.js';
import { placeOf } from '../../src/analysis/ast.js';
import type { Flow } from '../../src/analysis/flows.js';
import { parametersNamed } from '../../src/analysis/sites/parameters.js';
import { cryptoSourceOf, isRandom } from '../../src/analysis/sites/randomness.js';
import { goesThroughHelper } from '../../src/analysis/sites/requests.js';
import {
  comparisonsNearStateIn,
  stateCheckAt,
  stateLookUpsIn,
  type StateCheck,
} from '../../src/analysis/sites/state-checks.js';
import { constantOf } from '../../src/analysis/text.js';
import { packageFolderOf } from '../../src/source/manifest.js';
import type { SourceFile } from '../../src/source/parse.js';
import { defineRule, type Detection } from '../rule.js';
import { requireState } from './repair.js';

/** Another package of the workspace has states of its own, which are not the login's. */
function filesWithState(flow: Flow): SourceFile[] {
  const { project } = flow.siteFiles[0]!;
  const packages = new Set(flow.siteFiles.map(({ path }) => packageFolderOf(project, path)));
  const mayCheck = (path: string): boolean =>
    packages.has(packageFolderOf(project, path)) || /auth|pkce|login/i.test(path);
  return parsedMatching(project, filesOfFlow(flow).filter(mayCheck), /['"`.?&#{, ]state\b/);
}

/** A comparison with a constant checks the login only if that constant is what the request sends. */
function checksOf(flow: Flow): StateCheck[] {
  const sent = flow.requests.flatMap((request) => request.values('state'));
  const isOtherConstant = (side: Node): boolean => Boolean(constantOf(side)) && !sent.includes(constantOf(side)!);
  const checksIn = (files: SourceFile[]): StateCheck[] =>
    files
      .flatMap(comparisonsNearStateIn)
      .filter(({ left, right }) => !isOtherConstant(right) && !isOtherConstant(left))
      .flatMap((comparison) => stateCheckAt(comparison) ?? []);
  // Half of an app's files speak of some state, so they are parsed only if the login's own hold no check.
  const own = checksIn(flow.siteFiles);
  return own.length ? own : checksIn(filesWithState(flow));
}

/** A state that is the app's own data may be a storage key too, without that being a check. */
function looksStateUp(flow: Flow): boolean {
  const sent = flow.requests.flatMap((request) => request.parameters('state'));
  const mayBeRandom = !sent.length || sent.some(({ value }) => value && isRandom(value));
  return mayBeRandom && filesWithState(flow).some((file) => stateLookUpsIn(file).length);
}

function detectIn(flow: Flow): Detection<StateCheck>[] {
  const own = flow.requests.filter((request) => !goesThroughHelper(request));
  const sendsState = own.some((request) => request.isImplicit && request.values('state').length);
  const callback = flow.exchanges[0]?.place ?? (sendsState && flow.reads[0] ? placeOf(flow.reads[0].node) : undefined);
  if (!callback) return [];
  const checks = checksOf(flow);
  if (!checks.length && !looksStateUp(flow)) {
    const advice = 'Compare it with the state that this tab sent, and stop if they differ or either is missing.';
    return [
      {
        place: callback,
        message: 'The callback never compares state.',
        advice,
        inMigration: flow.exchanges.length ? undefined : 'cured',
      },
    ];
  }
  const usesHelperOnly = flow.requests.some(goesThroughHelper) || flow.sdkLogins.some(({ kind }) => kind === 'helper');
  return checks
    .filter(({ passesWhenAbsent }) => passesWhenAbsent && !usesHelperOnly)
    .map((check) => ({
      place: placeOf(check.node),
      message: check.isSkippedWhenAbsent
        ? 'This check is skipped when the state is missing.'
        : 'This check passes when the callback has no state and none is stored.',
      advice: 'Also stop when the state is missing.',
      ...(flow.exchanges.length ? { site: check } : { inMigration: 'cured' }),
    }));
}

export const unverifiedState = defineRule({
  id: 'unverified-state',
  title: 'Callback does not check state',
  severity: 'error',
  items: [5],
  detect: ({ flows }) => flows.flatMap(detectIn),
  evidence({ flows }) {
    const sendsRandomState = ({ siteFiles }: Flow): boolean =>
      siteFiles.flatMap((file) => parametersNamed(file, 'state')).some(({ value }) => value && cryptoSourceOf(value));
    const check = flows
      .filter((flow) => flow.exchanges.length && sendsRandomState(flow))
      .flatMap(checksOf)
      .find(({ passesWhenAbsent }) => !passesWhenAbsent);
    return check ? { 5: placeOf(check.node) } : {};
  },
  repair: { apply: ([check], rewrite) => requireState(check, rewrite) },
});
