import type { Call } from '../ast.js';
import type { Flow } from '../flows.js';
import type { SdkLogin } from '../sites/sdk.js';

export type PkceLogin = SdkLogin & { call: Call };

/** Says why a call fails, if it fails in this way. */
export type Fault = (login: PkceLogin, flow: Flow) => string | undefined;

export const pkceLoginsOf = ({ sdkLogins }: Flow): PkceLogin[] =>
  sdkLogins.filter((login): login is PkceLogin => login.kind === 'pkce');
