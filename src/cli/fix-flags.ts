import type { Argv } from 'yargs';
import { parseRuleChoices } from '../../rules/catalog.js';
import { STRATEGIES, type FixOptions } from '../model/plan.js';
import { ONE_VALUE, MANY_VALUES } from './flags.js';

export interface FixFlags {
  only: string[] | undefined;
  skip: string[] | undefined;
  'framed-login': 'redirect' | 'popup' | undefined;
  'token-endpoint': string | undefined;
  'client-config': boolean | undefined;
  strategy: FixOptions['strategy'];
  'client-id': string[] | undefined;
  config: string | undefined;
}

/** The flags that `fix` and `pr` share. */
export function withFixFlags<T>(parser: Argv<T>): Argv<T & FixFlags> {
  return parser.options({
    only: { ...MANY_VALUES, describe: 'Fix only this rule (repeat it, or separate with commas)' },
    skip: { ...MANY_VALUES, describe: 'Leave this rule alone (repeat it, or separate with commas)' },
    'framed-login': {
      ...ONE_VALUE,
      choices: ['redirect', 'popup'],
      describe: 'How an app in a frame signs in: redirect or popup',
    },
    'token-endpoint': { ...ONE_VALUE, describe: 'Token endpoint URL, for a provider that is not built in' },
    'client-config': { type: 'boolean', describe: "Also turn Terraform's TOKEN clients into CODE" },
    strategy: {
      ...ONE_VALUE,
      choices: STRATEGIES,
      describe: 'helper (default), or sdk: loginPKCEGrant where it is safe, and no helper',
    },
    'client-id': {
      ...MANY_VALUES,
      describe: 'OLD=NEW: move to this OAuth client (repeat it, or name a file of such lines)',
    },
    config: { ...ONE_VALUE, describe: 'Config file to use' },
  }) as Argv<T & FixFlags>;
}

/** The options that the flags themselves set, checked. */
export async function fixChoicesFrom(args: FixFlags): Promise<FixOptions> {
  const tokenEndpoint = args['token-endpoint'];
  if (tokenEndpoint !== undefined) {
    const { secureUrl } = await import('../model/urls.js');
    secureUrl(tokenEndpoint, '--token-endpoint');
  }
  const pairs = args['client-id'];
  return {
    ...parseRuleChoices(args),
    framedLogin: args['framed-login'],
    tokenEndpoint,
    clientConfig: args['client-config'],
    strategy: args.strategy,
    clientIds: pairs && (await import('../config/client-ids.js')).readClientIds(pairs),
  };
}

/** The flags' options, with the providers and silenced findings that are configured for `path`. */
export async function fixOptionsFrom(args: FixFlags, path: string): Promise<FixOptions> {
  const choices = await fixChoicesFrom(args);
  const { configuredOptions } = await import('../config/scan-options.js');
  return { ...(await configuredOptions(path, args.config)), ...choices };
}
