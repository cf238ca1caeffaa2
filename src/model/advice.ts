/** Ends advice that names one of the helper's functions, as in `call loginReply() from ${THE_HELPER}`. */
export const THE_HELPER = 'the helper that "pkce-migrate helper" writes';
