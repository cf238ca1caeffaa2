// `fix` copies these files into apps with old build tools, so they keep to ES2015 and import only each other.
import './callback.js';

export { forwardLoginReply, withLoginReply, withoutLoginReply } from './address.js';
export { createChallenge, createVerifier, randomState } from './crypto.js';
export { fakeLogin } from './fake.js';
export { holdPage } from './hold.js';
export { linkWithPkce, submitWithPkce } from './links.js';
export { openWithPkce, redirectWithPkce } from './redirect.js';
export { clearLoginReply, hasLoginReply, loginParams, loginReply } from './reply.js';
export { loginWithPkce } from './sdk.js';
export { logoutWithPkce } from './sdk-session.js';
export { clearPersistedSession, persistInSession } from './sdk-storage.js';
export { tokenStorage } from './token-storage.js';
export type { PkceError } from './errors.js';
export type { LoginOptions, LoginReply } from './login.js';
export type { AuthData, SdkClient, SdkLoginOptions } from './sdk-client.js';
