import type { Flow } from '../flows.js';
import { erasedQuery, lostState, movingRedirectUri, ownCode, replyInFragment } from './address.js';
import { forgottenVerifier, missingBuffer, missingPopup, noStorage, oldVersion } from './environment.js';
import type { Fault, PkceLogin } from './fault.js';
import { calledTwice } from './order.js';

const STOP_THE_LOGIN = [
  oldVersion,
  missingBuffer,
  movingRedirectUri,
  replyInFragment,
  calledTwice,
  ownCode,
  forgottenVerifier,
  noStorage,
];
/** The user is signed in, but the app does not get all that it expects. */
const UPSET_THE_APP = [lostState, erasedQuery, missingPopup];

const shownBy = (faults: Fault[], login: PkceLogin, flow: Flow): string[] =>
  faults.flatMap((fault) => fault(login, flow) ?? []);

export const fatalFaultsOf = (login: PkceLogin, flow: Flow): string[] => shownBy(STOP_THE_LOGIN, login, flow);
export const lesserFaultsOf = (login: PkceLogin, flow: Flow): string[] => shownBy(UPSET_THE_APP, login, flow);

/** Each way in which loginPKCEGrant is shown to go wrong with this call's arguments. */
export const faultsOf = (login: PkceLogin, flow: Flow): string[] => [
  ...fatalFaultsOf(login, flow),
  ...lesserFaultsOf(login, flow),
];
