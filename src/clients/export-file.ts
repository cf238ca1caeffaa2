import { buffer } from 'node:stream/consumers';
import { UserError } from '../model/errors.js';
import { decode, readUserFile } from '../source/encoding.js';
import { parseListing } from './listing.js';
import type { OAuthClient } from './types.js';

const EXPORT_COMMAND = 'gc oauth clients list --autopaginate --outputformat json';

/** `gc … --stream` prints one document a page. Inside one document, a comma always parts `}` from `{`. */
const BETWEEN_DOCUMENTS = /(?<=[}\]])[ \t]*[\r\n]+(?=[{[])/;

/** Reads what `gc oauth clients list` printed, from a file or, for `-`, from standard input. */
export async function readExport(file: string): Promise<OAuthClient[]> {
  const origin = file === '-' ? 'Standard input' : file;
  const text = (file === '-' ? decode(await buffer(process.stdin)).text : readUserFile(file)).trim();
  if (!/^[{[]/.test(text)) {
    throw new UserError(`${origin} is ${text ? 'not JSON' : 'empty'}. Export the clients with: ${EXPORT_COMMAND}`);
  }
  const pages = text.split(BETWEEN_DOCUMENTS).map((page) => parseListing(page, origin));
  if (pages.at(-1)?.nextUri) {
    throw new UserError(`${origin} lacks the last page of clients. Export them all with: ${EXPORT_COMMAND}`);
  }
  return pages.flatMap((page) => page.clients);
}
