import type { Flow } from '../flows.js';
import { erasedQuery, movingRedirectUri, ownCode, replyInFragment } from './address.js';
import { forgottenVerifier, noStorage, oldVersion } from './environment.js';
import type { PkceLogin } from './fault.js';
import { calledTwice } from './order.js';

const FAULTS = [
  oldVersion,
  movingRedirectUri,
  replyInFragment,
  erasedQuery,
  calledTwice,
  ownCode,
  forgottenVerifier,
  noStorage,
];

/** Each way in which loginPKCEGrant is shown to fail with this call's arguments. */
export const faultsOf = (login: PkceLogin, flow: Flow): string[] => FAULTS.flatMap((fault) => fault(login, flow) ?? []);
