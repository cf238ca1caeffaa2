/** In the first line of every copy of the helper, followed by its version and a checksum of the rest. */
export const HELPER_MARK = 'pkce-migrate runtime helper';
export const HELPER_FOOTER = '// End of the pkce-migrate helper.';

/** A file that is the helper and nothing else. */
export const isHelperFile = ({ text }: { text: string }): boolean =>
  text.startsWith(`// ${HELPER_MARK}`) && text.trimEnd().endsWith(HELPER_FOOTER);

/** Where the copy that begins at `start` ends. One that has lost its last line runs to the end of the text. */
export function endOfHelper(text: string, start: number): number {
  const footer = text.indexOf(HELPER_FOOTER, start);
  return footer < 0 ? text.length : footer + HELPER_FOOTER.length;
}
