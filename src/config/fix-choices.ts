import { parseRuleChoices } from '../../rules/catalog.js';
import { UserError } from '../model/errors.js';
import { STRATEGIES, type FixChoices } from '../model/plan.js';
import { secureUrl } from '../model/urls.js';
import { checkedClientIds } from './client-ids.js';

/** The choices of a caller of the library, checked, and without whatever else the object holds. */
export function checkedChoices(choices: FixChoices): FixChoices {
  const { framedLogin, tokenEndpoint, clientConfig, strategy, clientIds } = choices;
  if (tokenEndpoint !== undefined) secureUrl(tokenEndpoint, 'tokenEndpoint');
  if (strategy !== undefined && !STRATEGIES.includes(strategy))
    throw new UserError(`Unknown strategy "${strategy}". Use ${STRATEGIES.join(' or ')}.`);
  return {
    ...parseRuleChoices(choices),
    ...{ framedLogin, tokenEndpoint, clientConfig, strategy },
    clientIds: clientIds && checkedClientIds(Object.entries(clientIds)),
  };
}
