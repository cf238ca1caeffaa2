import { UserError } from '../model/errors.js';
import { GENESYS_DOMAINS } from '../providers/genesys.js';

/** The region names that `gc` and Terraform take, with the part of the domain that sets each apart. */
const REGION_LABELS: Record<string, string> = {
  'us-east-1': 'com',
  'eu-west-1': 'ie',
  'ap-southeast-2': 'au',
  'ap-northeast-1': 'jp',
  'eu-central-1': 'de',
  'us-west-2': 'usw2',
  'ca-central-1': 'cac1',
  'ap-northeast-2': 'apne2',
  'eu-west-2': 'euw2',
  'ap-south-1': 'aps1',
  'us-east-2': 'use2',
  'sa-east-1': 'sae1',
  'me-central-1': 'mec1',
  'ap-northeast-3': 'apne3',
  'eu-central-2': 'euc2',
  'mx-central-1': 'mxc1',
  'ap-southeast-1': 'apse1',
  'eusc-de-east-1': 'edee1',
};

/** The API's address for a region's name, its domain, or an address copied from the browser. */
export function apiUrlOf(region: string): string {
  const wanted = region
    .trim()
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/^(https:\/\/)?((api|apps|login)\.)?/, '')
    .replace(/\/.*/, '');
  const label = REGION_LABELS[wanted];
  const domain = GENESYS_DOMAINS.find(
    (known) => known === wanted || (label && (known.startsWith(`${label}.`) || known.endsWith(`.${label}`))),
  );
  if (!domain) throw new UserError(`Unknown region "${region}". Use one of: ${GENESYS_DOMAINS.join(', ')}.`);
  return `https://api.${domain}`;
}
