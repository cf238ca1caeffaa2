// What is said of each sign, and the rule that it belongs to where the file's language leaves no doubt.
import { TOKEN_CLIENT } from '../../providers/genesys.js';
import type { SignKind } from './signs.js';
import type { TextSite } from './text-site.js';

type Wording = Omit<TextSite, 'place'>;

const BY_HAND = 'fix does not rewrite code in this place.';
const SEND_CODE = 'Send response_type=code with an S256 code challenge, then exchange the code at the token endpoint.';
const CHECK_GRANT =
  'Find out what it sends. If that is token, move the login to Authorization Code + PKCE; if it is code, write that here or suppress this finding.';

export const WORDING: Record<SignKind, Wording> = {
  'sdk-login': {
    ruleId: 'implicit-sdk-login',
    provider: 'genesys',
    message: 'This call signs in with the implicit grant.',
    advice: `${BY_HAND} Sign in with Authorization Code + PKCE in place of this call.`,
  },
  request: {
    ruleId: 'implicit-request',
    message: 'This authorize request asks for a token, which is the implicit grant.',
    advice: `${BY_HAND} ${SEND_CODE}`,
  },
  'type-setting': {
    ruleId: 'implicit-request',
    message: 'This setting asks for a token in the authorize request, which is the implicit grant.',
    advice: 'Move the code that reads this setting to Authorization Code + PKCE, then set the response type to code.',
  },
  'grant-setting': {
    ruleId: 'implicit-unexplained',
    message: 'This setting chooses the implicit grant.',
    advice: 'Choose Authorization Code with PKCE here, and use an OAuth client that has that grant.',
  },
  fragment: {
    ruleId: 'fragment-token',
    message: 'The access token is read from the URL fragment.',
    advice: `${BY_HAND} Read code and state from the query, check the state, then exchange the code.`,
  },
  client: { ruleId: 'implicit-client-config', ...TOKEN_CLIENT },
  'unknown-type': {
    ruleId: 'implicit-unexplained',
    message: "This authorize request's response_type cannot be worked out, so it may be the implicit grant.",
    advice: CHECK_GRANT,
  },
  endpoint: {
    ruleId: 'implicit-unexplained',
    message:
      'The response_type that is sent to this authorize endpoint cannot be worked out, so it may be the implicit grant.',
    advice: CHECK_GRANT,
  },
};

export const IN_BROKEN_SCRIPT = {
  message: 'This script does not parse, but its text holds an implicit login.',
  advice: 'Correct the syntax error, then run fix again.',
};

export const CHECKS_OFF: Wording = {
  ruleId: 'insecure-transport',
  message: 'Certificate checks are turned off in a file that makes OAuth requests.',
  advice: 'Turn the checks back on. For a private certificate authority, add its certificate to the trust store.',
};
