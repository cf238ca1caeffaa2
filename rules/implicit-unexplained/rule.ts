import type { Analysis } from '../../src/analysis/analysis.js';
import { filesOfFlow, filesRunningWith } from '../../src/analysis/app-files.js';
import { foldersHolding, homeOf } from '../../src/analysis/app-folders.js';
import type { Flow } from '../../src/analysis/flows.js';
import { isForLibrary } from '../../src/analysis/text-sites/explained.js';
import { isDocument, isRecord } from '../../src/analysis/text-sites/prose.js';
import { API_COLLECTION, API_DESCRIPTION } from '../../src/analysis/text-sites/search.js';
import { AUTHORIZE_URL } from '../../src/analysis/text-sites/signs.js';
import type { TextSite } from '../../src/analysis/text-sites/text-site.js';
import { memo } from '../../src/model/memo.js';
import { isWebSource, kindOf } from '../../src/source/kinds.js';
import { defineRule, type Detection } from '../rule.js';

/** `possible`: the sign may as well be dead or harmless. `explained`: what else is known accounts for it. */
type Weight = 'plain' | 'possible' | 'explained';

const CODE_GRANT = /code_?challenge|authorization_?code|oauth2?\/token|response[_.-]?type\W{1,9}code\b/i;
const TEST_FOLDER = /(?:^|\/)(?:tests?|specs?|e2e|cypress|fixtures|mocks?|__\w+__)\//i;

const surroundingsOf = memo(({ project, flows, textSites, unexplained }: Analysis) => {
  const pathsOf = (some: Flow[]): string[] => some.flatMap(({ siteFiles }) => siteFiles.map(({ path }) => path));
  const settings = [...textSites, ...unexplained].filter(({ sign }) => sign === 'type-setting');
  const showsCodeGrant = (path: string): boolean =>
    !isDocument(path) && !isRecord(path) && CODE_GRANT.test(project.text(path));
  return {
    flowRunning: new Map(flows.flatMap((flow) => filesOfFlow(flow).map((path) => [path, flow] as const))),
    withLogin: foldersHolding(pathsOf(flows)),
    withImplicitLogin: foldersHolding(pathsOf(flows.filter(({ isImplicit }) => isImplicit))),
    withTokenSetting: foldersHolding(settings.map(({ place }) => place.path)),
    withCodeGrant: foldersHolding(project.textPaths.filter(showsCodeGrant)),
  };
});

/** An app's own setting is a part of the login beside it, or is left over from one. */
function weightOfSetting({ place }: TextSite, analysis: Analysis): Weight {
  const { project } = analysis;
  const { flowRunning, withLogin, withImplicitLogin } = surroundingsOf(analysis);
  const text = project.text(place.path);
  if (API_DESCRIPTION.test(text)) return /authorizationCode|accessCode/.test(text) ? 'possible' : 'plain';
  if (API_COLLECTION.test(text)) return 'plain';
  if (kindOf(place.path) === 'settings') {
    const home = homeOf(project, [place.path]);
    if (withImplicitLogin.has(home)) return 'explained';
    return withLogin.has(home) ? 'possible' : 'plain';
  }
  const file = isWebSource(place.path) ? project.file(place.path) : undefined;
  const flow = flowRunning.get(place.path) ?? analysis.flowOf(place.path);
  if (!file || !flow || isForLibrary(file, place)) return 'plain';
  return flow.isImplicit ? 'explained' : 'possible';
}

function weightOfUnknownGrant({ sign, place: { path } }: TextSite, analysis: Analysis): Weight {
  const { project } = analysis;
  const { flowRunning, withLogin, withTokenSetting, withCodeGrant } = surroundingsOf(analysis);
  const home = homeOf(project, [path]);
  if (withTokenSetting.has(home)) return 'explained';
  if (sign === 'endpoint') return withLogin.has(home) || withCodeGrant.has(home) ? 'explained' : 'possible';
  if (flowRunning.has(path) && /code_challenge/.test(project.text(path))) return 'explained';
  const isRequest = filesRunningWith(project, path).some((file) => AUTHORIZE_URL.test(project.text(file)));
  return isRequest && !withCodeGrant.has(home) ? 'plain' : 'possible';
}

function detectionOf(site: TextSite, analysis: Analysis): Detection | undefined {
  const isUnknown = site.sign === 'unknown-type' || site.sign === 'endpoint';
  const isSetting = site.sign === 'type-setting' || site.sign === 'grant-setting';
  let weight: Weight = 'plain';
  if (isUnknown) weight = weightOfUnknownGrant(site, analysis);
  else if (isSetting) weight = weightOfSetting(site, analysis);
  if (weight === 'explained') return undefined;
  if (weight === 'possible' || TEST_FOLDER.test(site.place.path))
    return { ...site, severity: 'warning', uncertain: true };
  return { ...site, uncertain: isUnknown };
}

export const implicitUnexplained = defineRule({
  id: 'implicit-unexplained',
  title: 'Sign of an implicit login that the analysis cannot follow',
  severity: 'error',
  items: [],
  showsImplicitGrant: true,
  detect: (analysis) => analysis.unexplained.flatMap((site) => detectionOf(site, analysis) ?? []),
});
